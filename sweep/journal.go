package sweep

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"
)

// Each shard appends to its own file, one line for each finished job:
//
//	{"crc32":"…","run":{"sweep":"…","job":7,…}}
//
// A line counts only if it is whole and its checksum holds, so a kill, a full
// disk or damage costs the jobs concerned and nothing else.
const shardFile = "shard-%d-of-%d.jsonl"

type record struct {
	Sweep string `json:"sweep"`
	Job   int    `json:"job"`
	Result
}

// seal wraps a record in a line with its checksum.
func seal(run []byte) []byte {
	return fmt.Appendf(nil, `{"crc32":"%08x","run":%s}`+"\n", crc32.ChecksumIEEE(run), run)
}

// unseal takes the record out of a line, and reports whether its checksum holds.
func unseal(line []byte) (run []byte, ok bool) {
	_, run, _ = bytes.Cut(line, []byte(`"run":`))
	run = bytes.TrimSuffix(bytes.TrimRight(run, "\r\n"), []byte("}"))
	return run, bytes.HasPrefix(line, fmt.Appendf(nil, `{"crc32":"%08x"`, crc32.ChecksumIEEE(run)))
}

// A journal is a shard's file, held by one run at a time.
type journal struct {
	lock *flock.Flock
	mu   sync.Mutex
	file *os.File
	// failed is set by the first error, so that nothing follows a torn line.
	failed error
}

// openJournal brings the census up to date, and cuts off a torn last line.
func openJournal(found *census, shard, shards int) (*journal, error) {
	name := fmt.Sprintf(shardFile, shard, shards)
	j := &journal{lock: flock.New(lockPath(found.dir, name))}
	if err := tryLock(j.lock, filepath.Join(found.dir, name)); err != nil {
		return nil, err
	}
	if err := j.resume(found, name); err != nil {
		j.close()
		return nil, err
	}
	return j, nil
}

// resume opens the shard's file for writing after its last whole line.
func (j *journal) resume(found *census, name string) error {
	if err := found.update(nil); err != nil {
		return err
	}
	file, err := os.OpenFile(filepath.Join(found.dir, name), os.O_WRONLY|os.O_CREATE, 0o644)
	if err != nil {
		return err
	}
	j.file = file
	if err := file.Truncate(found.whole[name]); err != nil {
		return err
	}
	_, err = file.Seek(0, io.SeekEnd)
	return err
}

func (j *journal) add(r record) error {
	run, err := json.Marshal(r)
	if err != nil {
		return err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.failed == nil {
		_, j.failed = j.file.Write(seal(run))
	}
	if j.failed == nil {
		j.failed = j.file.Sync()
	}
	if j.failed != nil {
		return fmt.Errorf("%w; finished jobs are kept, so make room and run the same command again", j.failed)
	}
	return nil
}

// close has nothing to report: every line was synced as it was written.
func (j *journal) close() {
	_ = j.file.Close()
	_ = j.lock.Close()
}
