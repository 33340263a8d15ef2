package advisor

import (
	"context"
	"fmt"

	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// An Optimum is the range of offload in which the choice of a policy lies, for this cache.
type Optimum struct {
	// Offload is that of a cache that knows the future and keeps any bytes it likes.
	Offload float64 `json:"offload"`
	// SlicedLRU is the offload of LRU on slices of 1 MiB.
	SlicedLRU float64 `json:"sliced_lru_offload"`
}

// optimum is nil for advice that was only estimated.
func optimum(ctx context.Context, q question, r recommendation, ceiling model.Scores) (*Optimum, error) {
	if q.workload == nil {
		return nil, nil
	}
	lru, best, err := q.workload.Gap(ctx, r.Pick, q.Cache)
	// It is worked out on less than the candidates were, and must hold for them all.
	for _, c := range r.Ranked {
		best = max(best, c.Scores.Offload)
	}
	best = min(best, ceiling.Offload)
	return &Optimum{Offload: best, SlicedLRU: min(lru, best)}, err
}

// shareTheGap gives each result that was run its share of the way from sliced LRU to the optimum.
func (a *Advice) shareTheGap() {
	const narrowest = 0.01 // of a smaller gap, a share is mostly noise
	o := a.Optimum
	if o == nil || o.Offload-o.SlicedLRU < narrowest {
		return
	}
	for i, r := range a.Results {
		if !a.Tentative(r) {
			a.Results[i].GapClosed = new((r.Offload - o.SlicedLRU) / (o.Offload - o.SlicedLRU))
		}
	}
}

// againstOptimum says how much is left for a better policy to gain.
func (a *Advice) againstOptimum(pick Result) string {
	isAboutBytes := a.Metric == model.BHR || a.Metric == model.Offload
	if !isAboutBytes || pick.GapClosed == nil {
		return ""
	}
	sentence := fmt.Sprintf("A cache of this size that knew the future would have an origin offload of %s, "+
		"and sliced LRU has %s", units.ShowScore(model.Offload, a.Optimum.Offload),
		units.ShowScore(model.Offload, a.Optimum.SlicedLRU))
	if *pick.GapClosed > 0 {
		sentence += fmt.Sprintf("; %s closes %.0f%% of that gap", pick.Policy, 100**pick.GapClosed)
	}
	return sentence + "."
}
