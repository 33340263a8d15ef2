package advisor

import (
	"context"
	"math"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/sizing"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A sizeChoice is why a question has the size that it has, if the user gave none.
type sizeChoice struct {
	by SizeReason
	// candidate is the one that the size was chosen for.
	candidate *selection.Candidate
}

// withChosenSize is the question at the smallest size that meets its target, or the
// cheapest, or with both, the cheapest that meets it.
func withChosenSize(ctx context.Context, q question) (question, error) {
	lineup, err := lineupOf(q)
	if err != nil {
		return q, err
	}
	search := lineup.search(selection.SizeEffort)
	chosen := q
	if q.hasPrices() {
		chosen, err = cheapest(ctx, q, search)
		if err != nil || q.Target == nil {
			return chosen, err
		}
	}
	smallest, err := smallestForTarget(ctx, q, search)
	if err != nil || !q.hasPrices() || smallest.cacheBytes > chosen.cacheBytes {
		return smallest, err
	}
	// The target is met with room to spare, on the metric that it was given for.
	chosen.Metric, chosen.metricChosen = smallest.Metric, true
	return chosen, nil
}

// leaderAt is the best candidate with the question's present size.
func leaderAt(ctx context.Context, q question, search selection.Search, m model.Metric) (*selection.Candidate, error) {
	decision, err := q.comparison(m).Decide(ctx, search)
	if err != nil {
		return nil, err
	}
	if decision.Pick == nil {
		return nil, errNotSwept(q)
	}
	return decision.Ranked[0], nil
}

// unbounded is the ceiling to use before the real one is known.
var unbounded = model.Scores{BHR: 1, BF: math.Inf(1), Offload: 1}

// cheapest seeks the policy and the size in turn, until one stays as it is. Money goes by
// offload, so that is the default metric.
func cheapest(ctx context.Context, q question, search selection.Search) (question, error) {
	const mostTurns = 4
	if !q.metricChosen {
		q.Metric = model.Offload
	}
	for turn := range mostTurns {
		ctx := progress.Round(ctx, turn)
		leader, err := leaderAt(progress.Span(ctx, 0, 0.5), q, search, q.Metric)
		if err != nil {
			return q, err
		}
		if q.sizeChoice != nil && leader.Spec.Key() == q.sizeChoice.candidate.Spec.Key() {
			break
		}
		sizer := q.sizer(q.Metric, unbounded)
		if !sizer.CanResize(leader) {
			return q, errNotSwept(q)
		}
		bills, err := sizer.Bills(progress.Span(ctx, 0.5, 1), leader, q.prices())
		if err != nil {
			return q, err
		}
		bytes := sizing.Cheapest(bills).CacheBytes
		isSettled := bytes == q.cacheBytes
		q = q.resized(model.CacheSize{Bytes: bytes})
		q.sizeChoice = &sizeChoice{ByCost, leader}
		search.Candidates = search.Candidates.With(leader)
		if isSettled {
			break
		}
	}
	return q, nil
}

func smallestForTarget(ctx context.Context, q question, search selection.Search) (question, error) {
	fitOn := func(m model.Metric) (sizing.Fit, error) {
		leader, err := leaderAt(progress.Span(ctx, 0, 0.3), q, search, m)
		if err != nil {
			return sizing.Fit{}, err
		}
		return q.sizer(m, unbounded).Target(progress.Span(ctx, 0.3, 1), search, leader, *q.Target)
	}
	fit, err := fitOn(q.Metric)
	if err != nil {
		return q, err
	}
	if fit.CacheBytes == 0 {
		return q, badinput.Errorf("no candidate reaches %s %s with a cache of any size; lower --target, "+
			"or give --cache to see the ceiling", units.ShowScore(q.Metric, *q.Target), q.Metric.Name())
	}
	// A cache that reaches the value on offload does no harm, and has at least that hit ratio too.
	if fit.Offload < 0 && !q.metricChosen {
		harmless, err := fitOn(model.Offload)
		if err != nil {
			return q, err
		}
		if harmless.CacheBytes > 0 {
			fit, q.Metric = harmless, model.Offload
		}
	}
	q.metricChosen, q.sizeChoice = true, &sizeChoice{ByTarget, selection.Of(fit.Spec)[0]}
	return q.resized(model.CacheSize{Bytes: fit.CacheBytes}), nil
}
