package knowledge

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"
	"github.com/tidwall/gjson"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

// A file is zstd around JSON lines: the header, then the runs of each workload.
// An estimate needs only the header, which keeps --quick quick.
const (
	formatName    = "cacheadvisor-knowledge"
	formatVersion = 1
	maxFileBytes  = 4 << 30 // decompressed
)

type header struct {
	Format    string     `json:"format"`
	Version   int        `json:"version"`
	Sweeps    []Sweep    `json:"sweeps"`
	Cells     int        `json:"cells"`
	Policies  []string   `json:"policies"`
	Workloads []Workload `json:"workloads"`
	// Names has those of the workloads that have one of their own, by their places.
	Names      map[int]string `json:"names,omitempty"`
	Regression regression     `json:"regression"`
}

// A run is one seed of a workload at one cache size.
type run struct {
	Seed uint64 `json:"seed"`
	// Sample is the share of the videos that were simulated; 0 means all.
	Sample  float64         `json:"sample,omitempty"`
	Cache   model.CacheSize `json:"cache"`
	Ceiling values          `json:"ceiling"`
	// Values has a place for each of the header's policies, null if it was not run.
	Values []*values `json:"values"`
}

// values are the ratios that all metrics follow from, indexed by the constants below.
type values [4]float64

const (
	hits = iota
	delays
	offload
	misses
)

func (v values) scores(requests int64) model.Scores {
	// With no delayed start at all, half of one keeps the balance factor finite.
	balance := v[hits] / max(v[delays], 0.5/float64(requests))
	return model.Scores{BHR: v[hits], DS: v[delays], BF: balance, Offload: v[offload]}
}

func (r run) of(policy int) *values {
	if policy < 0 || policy >= len(r.Values) {
		return nil
	}
	return r.Values[policy]
}

// share is the cache's share of the catalogue.
func (w Workload) share(cache model.CacheSize) float64 {
	if cache.Bytes > 0 {
		return float64(cache.Bytes) / w.CatalogueBytes()
	}
	return cache.Share
}

func sameShare(a, b float64) bool { return math.Abs(a-b) <= 1e-9*a }

func encode(h header, runs [][]run) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	h.Format, h.Version = formatName, formatVersion
	if err := encoder.Encode(h); err != nil {
		return nil, err
	}
	for _, line := range runs {
		if err := encoder.Encode(line); err != nil {
			return nil, err
		}
	}
	compressor, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBestCompression))
	if err != nil {
		return nil, err
	}
	return compressor.EncodeAll(text.Bytes(), nil), nil
}

func decode(name string, file []byte) (*Base, error) {
	b := &Base{name: name, file: file}
	// Without concurrency it starts no goroutine, and so needs no Close.
	decompressor, err := zstd.NewReader(bytes.NewReader(file), zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, b.damaged(err)
	}
	text := bufio.NewReaderSize(io.LimitReader(decompressor, maxFileBytes), 1<<16)
	first, err := text.ReadBytes('\n')
	if err != nil {
		return nil, b.damaged(err)
	}
	if gjson.GetBytes(first, "format").Str != formatName {
		return nil, b.damaged(errors.New("it does not start as one"))
	}
	if version := gjson.GetBytes(first, "version").Int(); version > formatVersion {
		return nil, badinput.Errorf("the knowledge base %s has format version %d, "+
			"and this cacheadvisor reads up to %d; upgrade it, or use --knowledge %s",
			name, version, formatVersion, BuiltinName)
	}
	if err := json.Unmarshal(first, &b.head); err != nil {
		return nil, b.damaged(err)
	}
	b.lines = sync.OnceValues(func() ([][]byte, error) {
		rest, err := io.ReadAll(text)
		lines := slices.Collect(bytes.Lines(rest))
		if err == nil && len(lines) != len(b.head.Workloads) {
			err = fmt.Errorf("it lists %d workloads and holds %d", len(b.head.Workloads), len(lines))
		}
		return lines, err
	})
	if name != BuiltinName { // only the end of a file shows that it is whole
		if _, err := b.lines(); err != nil {
			return nil, b.damaged(err)
		}
	}
	// The results are the record; a regression on other features is fitted anew.
	if !b.head.Regression.usable() {
		runs, err := b.allRuns()
		if err != nil {
			return nil, err
		}
		b.head.Regression = fit(b.head.Workloads, b.head.Policies, runs)
	}
	return b, nil
}

func (b *Base) damaged(cause error) error {
	return badinput.Errorf("%s is damaged or is not a knowledge base (%w); "+
		"write it again with `knowledge rebuild --fresh`, or use --knowledge %s", b.name, cause, BuiltinName)
}

func (b *Base) runs(workload int) (runs []run, err error) {
	lines, err := b.lines()
	if err == nil {
		err = json.Unmarshal(lines[workload], &runs)
	}
	if err != nil {
		return nil, b.damaged(err)
	}
	return runs, nil
}

func (b *Base) allRuns() (all [][]run, err error) {
	all = make([][]run, len(b.head.Workloads))
	for i, w := range b.head.Workloads {
		if err := w.check(); err != nil {
			return nil, b.damaged(err)
		}
		all[i], err = b.runs(i)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}
