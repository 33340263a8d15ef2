package knowledge

import (
	"fmt"
	"maps"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
	"cacheadvisor/sweep"
)

// RebuildOptions allow what Rebuild refuses by default. Either is recorded in
// the Base, which then warns of it.
type RebuildOptions struct {
	// Partial takes sweeps that have jobs left.
	Partial bool
	// MixEngines takes results of engines that computed differently.
	MixEngines bool
}

// Rebuild adds sweeps to a Base, or to nothing if old is nil, and fits the
// regression anew. A cell that is already known is replaced, not counted twice.
func Rebuild(old *Base, sweeps []*sweep.Results, options RebuildOptions) (*Base, error) {
	m, err := newMerger(old)
	if err != nil {
		return nil, err
	}
	for _, s := range sweeps {
		if err := m.add(s, options); err != nil {
			return nil, err
		}
	}
	m.Cells = m.countCells()
	if m.Cells == 0 {
		return nil, badinput.Errorf("there are no results to build from; finish a sweep first")
	}
	m.Regression = fit(m.Workloads, m.Policies, m.runs)
	file, err := encode(m.header, m.runs)
	if err != nil {
		return nil, err
	}
	return decode("rebuilt", file)
}

// A merger is the content of a Base while sweeps are added to it.
type merger struct {
	header
	// runs goes with the header's workloads, and index finds a workload's place among them.
	runs  [][]run
	index map[Workload]int
}

// newMerger starts from a copy of old, which may be nil.
func newMerger(old *Base) (*merger, error) {
	m := &merger{header: header{Names: map[int]string{}}, index: map[Workload]int{}}
	if old == nil {
		return m, nil
	}
	runs, err := old.allRuns()
	if err != nil {
		return nil, err
	}
	m.runs = runs
	m.Sweeps = slices.Clone(old.head.Sweeps)
	m.Policies = slices.Clone(old.head.Policies)
	m.Workloads = slices.Clone(old.head.Workloads)
	maps.Copy(m.Names, old.head.Names)
	for i, w := range m.Workloads {
		m.index[w] = i
	}
	return m, nil
}

// countCells counts the combinations of workload, cache size and policy that have a result.
func (m *merger) countCells() (count int) {
	for i, w := range m.Workloads {
		for _, c := range cellsOf(w, m.runs[i]) {
			for policy := range m.Policies {
				if len(c.seeds(policy)) > 0 {
					count++
				}
			}
		}
	}
	return count
}

func (m *merger) add(s *sweep.Results, options RebuildOptions) error {
	if len(s.Runs) < s.Jobs && !options.Partial {
		return incomplete(s)
	}
	for _, other := range m.Sweeps {
		if other.Engine != s.Engine && !options.MixEngines {
			return badinput.Errorf("the sweep %q comes from engine %d and %q from engine %d, "+
				"which computed differently; sweep again, use --fresh to keep one engine's results alone, "+
				"or --mix-engines to accept the difference", s.Name, s.Engine, other.Name, other.Engine)
		}
	}
	// A sweep that is added again, with at least as much done, takes the place of its earlier entry.
	m.Sweeps = slices.DeleteFunc(m.Sweeps, func(other Sweep) bool {
		return other.Name == s.Name && other.Engine == s.Engine && other.Jobs == s.Jobs && other.Done <= len(s.Runs)
	})
	m.Sweeps = append(m.Sweeps, Sweep{s.Name, s.Engine, len(s.Runs), s.Jobs})
	for _, result := range s.Runs {
		w := Workload{result.Traits, result.Startup, result.DiskBandwidth, result.Warmup}
		if err := w.check(); err != nil {
			return badinput.Errorf("the sweep %q holds an impossible workload (%w); "+
				"run it again in a new folder", s.Name, err)
		}
		if _, known := m.index[w]; !known {
			m.index[w] = len(m.Workloads)
			m.Workloads = append(m.Workloads, w)
			m.runs = append(m.runs, nil)
		}
		if result.Name != "" && result.Name != "sample" {
			m.Names[m.index[w]] = result.Name
		}
		for _, c := range result.Cells {
			m.addCell(&m.runs[m.index[w]], result, c)
		}
	}
	return nil
}

func incomplete(s *sweep.Results) error {
	state := fmt.Sprintf("the sweep %q is incomplete: %d of %d jobs are done", s.Name, len(s.Runs), s.Jobs)
	if s.Shards > 1 && len(s.MissingShards) > 0 {
		return badinput.Errorf("%s, and shards %v of %d have jobs left; "+
			"run those or add their folders, or pass --partial to use what there is", state, s.MissingShards, s.Shards)
	}
	return badinput.Errorf("%s; run it again to finish it, or pass --partial to use what there is", state)
}

func (m *merger) addCell(runs *[]run, result sweep.Result, c sweep.Cell) {
	policy := slices.Index(m.Policies, c.Policy)
	if policy < 0 {
		policy = len(m.Policies)
		m.Policies = append(m.Policies, c.Policy)
	}
	at := slices.IndexFunc(*runs, func(r run) bool {
		return r.Seed == result.Seed && r.Cache == c.Cache && r.Sample == result.Sample
	})
	if at < 0 {
		at = len(*runs)
		*runs = append(*runs, run{Seed: result.Seed, Sample: result.Sample, Cache: c.Cache})
	}
	r := &(*runs)[at]
	for len(r.Values) <= policy {
		r.Values = append(r.Values, nil)
	}
	r.Ceiling = stored(result.Ceiling, result.Ceiling.DS)
	r.Values[policy] = new(valuesOf(c.Outcome))
}

func valuesOf(o model.Outcome) values {
	return stored(o.Scores(), float64(o.Misses)/float64(max(o.Requests, 1)))
}

// stored keeps four digits, which is far finer than one seed differs from the next.
func stored(s model.Scores, missed float64) values {
	return values{
		hits:    units.Round(s.BHR, 4),
		delays:  units.Round(s.DS, 4),
		offload: units.Round(s.Offload, 4),
		misses:  units.Round(missed, 4),
	}
}
