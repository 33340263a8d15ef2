//go:build !unix

package safefile

import (
	"os"
	"time"
)

// claim has nothing to do, since Windows refuses to remove a file that a writer has open.
func claim(*os.File) (release func(), err error) { return func() {}, nil }

// removeIfAbandoned spares a recent file, whose writer may have closed it and be about to rename it.
func removeIfAbandoned(path string) {
	info, err := os.Lstat(path)
	if err == nil && time.Since(info.ModTime()) > time.Hour {
		_ = os.Remove(path)
	}
}
