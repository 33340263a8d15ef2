package sweep

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/tidwall/gjson"

	"cacheadvisor/internal/badinput"
)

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
		_, err := fmt.Sscanf(file.Name(), shardFile, &shard, &shards)
		if err != nil || filepath.Ext(file.Name()) != ".jsonl" {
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
	lines := bufio.NewReaderSize(file, 1<<16)
	for {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil // a line without its end is torn, or still being written
		}
		if err != nil {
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
