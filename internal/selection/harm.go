package selection

import (
	"context"

	"cacheadvisor/model"
)

// A cache can have the best hit ratio and still do harm: one that fetches whole
// files for viewers who leave early takes more from the origin than no cache would.

// Recommend is Decide with an eye on harm. If the best candidates do harm, the best
// for offload is looked for too. It then takes their place, unless the user chose
// the metric; in that case it is there to be named beside them.
func (c Comparison) Recommend(ctx context.Context, search Search, metricChosen bool) (Decision, error) {
	first, err := c.Decide(ctx, search)
	if err != nil || first.Pick == nil || c.Metric == model.Offload {
		return first, err
	}
	leaderHarms := first.Ranked[0].Harms() && !metricChosen
	if !first.Pick.Harms() && !leaderHarms {
		return first, nil
	}

	forOffload := c
	forOffload.Metric = model.Offload
	if !metricChosen {
		return forOffload.Decide(ctx, search.showing(first.Ranked[0], first.Pick))
	}
	thrifty, err := forOffload.Decide(ctx, Search{Candidates: search.Candidates, Effort: search.Effort})
	if err != nil {
		return thrifty, err
	}
	return c.Decide(ctx, search.showing(first.Pick, thrifty.Pick))
}

// showing adds candidates from another decision, and has them run in full.
func (s Search) showing(others ...*Candidate) Search {
	shown := s.Shown
	s.Candidates = s.Candidates.With(others...)
	s.Shown = func(d Decision) (candidates Candidates) {
		if shown != nil {
			candidates = shown(d)
		}
		for _, other := range others {
			candidates = append(candidates, d.All.Find(other.Spec))
		}
		return candidates
	}
	return s
}

// Harmless is the best of the candidates that lower the traffic from the origin, or nil.
func (cs Candidates) Harmless(m model.Metric) *Candidate {
	return cs.Where((*Candidate).Saves).Choose(m)
}
