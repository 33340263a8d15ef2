package report

import (
	"fmt"
	"slices"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Simulation is the result of the simulate command.
type Simulation struct {
	Results        []Simulated     `json:"results"`
	Ceiling        *model.Scores   `json:"ceiling,omitempty"`
	Workload       string          `json:"workload"`
	CatalogueBytes int64           `json:"catalogue_bytes"`
	Sites          int             `json:"sites,omitempty"`
	Seed           *uint64         `json:"seed,omitempty"`
	Warmup         float64         `json:"warmup"`
	Sample         float64         `json:"sample,omitempty"`
	Assumptions    []string        `json:"assumptions,omitempty"`
	Warnings       []model.Warning `json:"warnings"`
}

// Simulated is one policy at one size.
type Simulated struct {
	Policy     string `json:"policy"`
	CacheBytes int64  `json:"cache_bytes"`
	model.Scores
	model.Outcome
	ProxyBHR         float64 `json:"proxy_bhr"`
	MeanVideosCached float64 `json:"mean_videos_cached"`
	Quality          float64 `json:"quality"`
	Bound            bool    `json:"bound"`
}

// NewSimulated derives the figures from an outcome.
func NewSimulated(spec policy.Spec, cacheBytes int64, outcome model.Outcome) Simulated {
	return Simulated{
		Policy: spec.Text, CacheBytes: cacheBytes, Scores: outcome.Scores(), Outcome: outcome,
		ProxyBHR: outcome.ProxyBHR(), MeanVideosCached: outcome.MeanVideosCached(),
		Quality: outcome.Quality(), Bound: spec.KnowsFuture(),
	}
}

// Report lays the simulation out as one table for each cache size.
func (s Simulation) Report() Report {
	s.Warnings = orEmpty(s.Warnings)
	r := Report{title: "Simulation of " + s.Workload, data: s}
	r.records = [][]any{{"policy", "cache_bytes", "requests", "misses", "bhr", "ds", "bf", "offload",
		"segment_replacements", "written_bytes", "mean_videos_cached", "quality", "bound", "proxy_bhr"}}
	start := "from a cold cache"
	if s.Warmup > 0 {
		start = "after a warm-up on the first " + units.ShowShare(s.Warmup)
	}
	if s.Seed != nil {
		start += fmt.Sprintf(", seed %d", *s.Seed)
	}
	r.add(say("%s of %s, %s.", counted(s.Results[0].Requests, "view"), s.Workload, start))
	notes := list(slices.Clone(s.Assumptions))
	var rows [][]string
	for i, result := range s.Results {
		r.records = append(r.records, result.record())
		rows = append(rows, result.row())
		note := result.Policy + " knows the future, so no cache can run it."
		if result.Bound && !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
		if result.WithheldBytes > 0 {
			notes = append(notes, fmt.Sprintf("%s at %s delivered %s of full quality; the rest counts as missed.",
				result.Policy, units.ShowBytes(result.CacheBytes), units.ShowShare(result.Quality)))
		}
		isLastOfSize := i+1 == len(s.Results) || s.Results[i+1].CacheBytes != result.CacheBytes
		if isLastOfSize {
			share := ofCatalogue(result.CacheBytes, s.CatalogueBytes, s.Sites)
			header := slices.Concat([]string{"policy"}, metricNames(), []string{"replaced", "written", "videos"})
			r.add(say("Cache of %s, %s:", units.ShowBytes(result.CacheBytes), share), table{header: header, rows: rows})
			rows = nil
		}
	}
	if s.Ceiling != nil {
		r.add(ceilingLine("a cache of any size", *s.Ceiling))
	}
	notes = append(notes, messages(s.Warnings)...)
	if len(notes) > 0 {
		r.add(notes)
	}
	return r
}

// record is the result's line of the CSV.
func (s Simulated) record() []any {
	return []any{s.Policy, s.CacheBytes, s.Requests, s.Misses, s.BHR, s.DS, s.BF, s.Offload,
		s.Replacements, s.WrittenBytes, s.MeanVideosCached, s.Quality, s.Bound, s.ProxyBHR}
}

// row is the result's line of the table.
func (s Simulated) row() []string {
	disk := []string{units.ShowCount(s.Replacements), units.ShowBytes(s.WrittenBytes), showCount(s.MeanVideosCached)}
	return slices.Concat([]string{s.Policy}, figures(s.Scores), disk)
}

func ceilingLine(cache string, ceiling model.Scores) paragraph {
	cells := figures(ceiling)
	return say("Ceiling, for %s: bhr %s, ds %s, bf %s, offload %s.", cache, cells[0], cells[1], cells[2], cells[3])
}
