package sweep

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"
	"github.com/tidwall/gjson"

	"cacheadvisor/internal/badinput"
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

func seal(run []byte) []byte {
	return fmt.Appendf(nil, `{"crc32":"%08x","run":%s}`+"\n", crc32.ChecksumIEEE(run), run)
}

func unseal(line []byte) (run []byte, ok bool) {
	_, run, _ = bytes.Cut(line, []byte(`"run":`))
	run = bytes.TrimSuffix(bytes.TrimRight(run, "\r\n"), []byte("}"))
	return run, bytes.HasPrefix(line, fmt.Appendf(nil, `{"crc32":"%08x"`, crc32.ChecksumIEEE(run)))
}

// A census follows which jobs a folder holds, while shards may be adding more.
type census struct {
	dir  string
	of   manifest
	done map[int]bool
	// whole is the length of each file up to the end of its last whole line.
	whole map[string]int64
	// shards is the largest number of shards that a file's name speaks of.
	shards int
}

func newCensus(dir string, of manifest) *census {
	return &census{dir: dir, of: of, done: map[int]bool{}, whole: map[string]int64{}}
}

// update reads what was added since the last call, and passes each job that it
// sees for the first time to visit, which may be nil.
func (c *census) update(visit func(job int, run []byte) error) error {
	files, err := os.ReadDir(c.dir)
	if err != nil {
		return err
	}
	for _, file := range files {
		var shard, shards int
		if _, err := fmt.Sscanf(file.Name(), shardFile, &shard, &shards); err != nil || filepath.Ext(file.Name()) != ".jsonl" {
			continue
		}
		c.shards = max(c.shards, min(shards, maxShards))
		if err := c.read(file.Name(), visit); err != nil {
			return err
		}
	}
	return nil
}

func (c *census) read(name string, visit func(job int, run []byte) error) error {
	file, err := os.Open(filepath.Join(c.dir, name))
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := file.Seek(c.whole[name], io.SeekStart); err != nil {
		return err
	}
	for lines := bufio.NewReaderSize(file, 1<<16); ; {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		c.whole[name] += int64(len(line))
		run, ok := unseal(line)
		if !ok {
			continue
		}
		job := int(gjson.GetBytes(run, "job").Int())
		if gjson.GetBytes(run, "sweep").Str != c.of.id() || job < 0 || job >= c.of.Jobs {
			return badinput.Errorf("%s holds results of another grid or engine; move it out of the folder", file.Name())
		}
		if !c.done[job] && visit != nil {
			if err := visit(job, run); err != nil {
				return badinput.Errorf("%s, job %d: %w", file.Name(), job, err)
			}
		}
		c.done[job] = true
	}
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
	err := found.update(nil)
	if err == nil {
		j.file, err = os.OpenFile(filepath.Join(found.dir, name), os.O_WRONLY|os.O_CREATE, 0o644)
	}
	if err == nil {
		err = j.file.Truncate(found.whole[name])
	}
	if err == nil {
		_, err = j.file.Seek(0, io.SeekEnd)
	}
	if err != nil {
		j.close()
		return nil, err
	}
	return j, nil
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
