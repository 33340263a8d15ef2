package sizing

import (
	"context"
	"slices"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/selection"
	"cacheadvisor/model"
)

// A Fit is a policy with the least cache that brings it to a target. CacheBytes is 0 if none does.
type Fit struct {
	Spec policy.Spec
	Point
}

// Target finds the smallest cache with which any of the search's candidates, or a
// setting tuned from one, reaches a value of the comparison's metric. The leader is
// the best at the user's size.
//
// The best policy depends on the size, so the two are sought in turn: the least
// cache for the best policy so far, then the best policy for a little less than that.
func (s Sizer) Target(
	ctx context.Context, search selection.Search, leader *selection.Candidate, value float64,
) (Fit, error) {
	const mostTurns, clearlyLess = 4, 0.97
	best, err := s.Fit(ctx, leader.Spec, value, s.cacheBytes())
	if err != nil {
		return best, err
	}
	// The ranking's figure is a mean over more seeds, and must not be contradicted.
	metric := s.Comparison.Metric
	reachedAlready := !metric.Better(value, leader.Scores.Get(metric))
	if reachedAlready && (best.CacheBytes == 0 || best.CacheBytes > s.cacheBytes()) {
		best = Fit{leader.Spec, Point{s.cacheBytes(), leader.Scores}}
	}
	for turn := range mostTurns {
		bytes := s.largest()
		if best.CacheBytes > 0 {
			bytes = max(1, rounded(clearlyLess*float64(best.CacheBytes)))
		}
		decision, err := s.comparisonAt(bytes).Decide(progress.Round(ctx, turn), search)
		if err != nil || decision.Pick == nil {
			return best, err
		}
		rival := decision.Ranked[0]
		if rival.Spec.Key() == best.Spec.Key() {
			break
		}
		found, err := s.Fit(ctx, rival.Spec, value, bytes)
		if err != nil || found.CacheBytes == 0 || found.CacheBytes > bytes {
			return best, err
		}
		best = found
	}
	return best, nil
}

func (s Sizer) comparisonAt(bytes int64) selection.Comparison {
	c := s.Comparison
	c.Cache, c.Workload = model.CacheSize{Bytes: bytes}, c.Workload.Resized(bytes)
	return c
}

// Fit finds the least cache for one policy, on traces that are fine enough for that size.
func (s Sizer) Fit(ctx context.Context, spec policy.Spec, value float64, guess int64) (Fit, error) {
	w := s.Comparison.Workload
	found, err := s.fitOn(ctx, w, spec, value, guess)
	if err != nil || found.CacheBytes == 0 {
		return found, err
	}
	if finer := w.Resized(found.CacheBytes); finer != w {
		return s.fitOn(ctx, finer, spec, value, found.CacheBytes)
	}
	return found, nil
}

// fitOn wants the value on each of three seeds, so that `simulate` bears the size out.
// Their mean will do close to the ceiling, where some seed never gets there, and for an
// audience with recency, where the seeds' luck is the generator's and not the audience's.
func (s Sizer) fitOn(
	ctx context.Context, w *selection.Workload, spec policy.Spec, value float64, guess int64,
) (Fit, error) {
	const seeds, precision = 3, 1.01
	metric := s.Comparison.Metric
	fallsShort := func(scores model.Scores) bool { return metric.Better(value, scores.Get(metric)) }
	onSeeds := func(bytes int64) ([]model.Scores, error) {
		cache := model.CacheSize{Bytes: bytes}
		if w == nil {
			return []model.Scores{s.estimate(spec, cache)}, nil
		}
		return parallel.Map(w.Traces[:min(seeds, len(w.Traces))], func(t *selection.Trace) (model.Scores, error) {
			return t.Scores(ctx, spec, cache)
		})
	}
	if !s.CanResize(&selection.Candidate{Spec: spec}) {
		return Fit{Spec: spec}, nil
	}
	var bytes int64
	var err error
	if w != nil && w.Scale.Traits.Recency == "" {
		bytes, err = s.smallest(guess, precision, func(bytes int64) (bool, error) {
			each, err := onSeeds(bytes)
			return !slices.ContainsFunc(each, fallsShort), err
		})
	}
	if err == nil && bytes == 0 {
		bytes, err = s.smallest(guess, precision, func(bytes int64) (bool, error) {
			each, err := onSeeds(bytes)
			return !fallsShort(selection.Average(each)), err
		})
	}
	if err != nil || bytes == 0 {
		return Fit{Spec: spec}, err
	}
	each, err := onSeeds(bytes)
	return Fit{spec, Point{bytes, selection.Average(each)}}, err
}
