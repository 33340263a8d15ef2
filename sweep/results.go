package sweep

import (
	"encoding/json"
	"maps"
	"slices"

	"cacheadvisor/model"
)

// Results is what a sweep has computed so far.
type Results struct {
	Name string
	// Engine numbers the way the results were computed. Results of different
	// engines must not be mixed.
	Engine int
	// Jobs counts the whole grid; the sweep is incomplete if Runs has fewer.
	Jobs int
	// Shards is the number of parts that the sweep was run in, and
	// MissingShards lists those, from 1, that have jobs left.
	Shards        int
	MissingShards []int
	// Runs holds each finished job once, in the order of the grid.
	Runs []Result
}

// A Result is one workload with one seed, under every policy and cache size.
type Result struct {
	// Name is the scenario, "sample", the name that the grid gives, or empty.
	Name   string       `json:"name,omitempty"`
	Traits model.Traits `json:"traits"`
	// Startup is in seconds; DiskBandwidth in bits a second, 0 for no limit;
	// Warmup is the share of views that were not counted.
	Startup       float64 `json:"startup_seconds"`
	DiskBandwidth float64 `json:"disk_bandwidth,omitempty"`
	Warmup        float64 `json:"warmup,omitempty"`
	Seed          uint64  `json:"seed"`
	// Sample is the share of the videos that were simulated; 0 means all.
	Sample  float64      `json:"sample,omitempty"`
	Ceiling model.Scores `json:"ceiling"`
	Cells   []Cell       `json:"cells"`
}

// A Cell is one policy with one cache size.
type Cell struct {
	// Policy is in the one spelling that all equal settings share.
	Policy string          `json:"policy"`
	Cache  model.CacheSize `json:"cache"`
	// CacheBytes is for the whole workload, and Outcome for its Sample.
	CacheBytes int64         `json:"cache_bytes"`
	Outcome    model.Outcome `json:"outcome"`
}

// Read returns the results in a folder, whichever shards and engine wrote them.
func Read(dir string) (*Results, error) {
	sweeps, err := ReadAll(dir)
	if err != nil {
		return nil, err
	}
	return sweeps[0], nil
}

// ReadAll reads several folders. Those that hold shards of the same sweep
// become one Results.
func ReadAll(dirs ...string) ([]*Results, error) {
	var ids []string
	sweeps := map[string]*gathered{}
	for _, dir := range dirs {
		m, err := readManifest(dir)
		if err != nil {
			return nil, err
		}
		if sweeps[m.id()] == nil {
			ids = append(ids, m.id())
			sweeps[m.id()] = &gathered{manifest: m, shards: 1, runs: map[int]Result{}}
		}
		if err := sweeps[m.id()].add(dir); err != nil {
			return nil, err
		}
	}
	all := make([]*Results, len(ids))
	for i, id := range ids {
		all[i] = sweeps[id].results()
	}
	return all, nil
}

// gathered is one sweep, read from any number of folders.
type gathered struct {
	manifest
	shards int
	runs   map[int]Result
}

func (g *gathered) add(dir string) error {
	found := newCensus(dir, g.manifest)
	err := found.update(func(job int, run []byte) error {
		var r record
		err := json.Unmarshal(run, &r)
		g.runs[job] = r.Result
		return err
	})
	g.shards = max(g.shards, found.shards)
	return err
}

func (g *gathered) results() *Results {
	results := &Results{Name: g.Name, Engine: g.Engine, Jobs: g.Jobs, Shards: g.shards}
	for _, job := range slices.Sorted(maps.Keys(g.runs)) {
		results.Runs = append(results.Runs, g.runs[job])
	}
	if len(g.runs) != g.Jobs {
		results.MissingShards = g.missingShards()
	}
	return results
}

// missingShards deals the jobs out again to see whose are missing. A grid from
// another engine may expand differently, and then no shard is named.
func (g *gathered) missingShards() []int {
	grid, err := parseGrid(g.Name, g.Name, g.Source)
	expandsAlike := err == nil && grid.manifest().Hash == g.Hash && len(grid.jobs) == g.Jobs
	if !expandsAlike {
		return nil
	}
	return unfinished(shardOf(grid.jobs, g.shards), func(job int) bool {
		_, done := g.runs[job]
		return done
	})
}
