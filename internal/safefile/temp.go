package safefile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

const tempSuffix = ".tmp"

// tempPrefix marks the files of this user on this machine. Those of other
// machines are left alone, since a shared file system may not show us their locks.
func tempPrefix() string {
	host, _ := os.Hostname() // without a name, the user still counts
	return fmt.Sprintf(".cacheadvisor-%.4x-", sha256.Sum256(fmt.Appendf(nil, "%d@%s", os.Getuid(), host)))
}

// createTemp makes a file that removeLeftovers spares until release is called or the process ends.
func createTemp(folder string) (temp *os.File, release func(), err error) {
	for {
		temp, err = os.CreateTemp(folder, tempPrefix()+"*"+tempSuffix)
		if err != nil {
			return nil, nil, err
		}
		release, err = claim(temp)
		if err == nil {
			return temp, release, nil
		}
		_ = errors.Join(temp.Close(), os.Remove(temp.Name())) // it is empty, and may be gone
		if !errors.Is(err, errTaken) {
			return nil, nil, err
		}
	}
}

// errTaken means that another writer took a new file for a leftover before it could be claimed.
var errTaken = errors.New("the temporary file was removed")

// removeLeftovers removes the temporary files of killed writers. A failure here is no reason not to write.
func removeLeftovers(folder string) {
	ours := regexp.MustCompile(`^` + regexp.QuoteMeta(tempPrefix()) + `\d+` + regexp.QuoteMeta(tempSuffix) + `$`)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if entry.Type().IsRegular() && ours.MatchString(entry.Name()) {
			removeIfAbandoned(filepath.Join(folder, entry.Name()))
		}
	}
}
