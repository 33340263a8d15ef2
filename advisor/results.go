package advisor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/study"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// tabulate starts the advice with all that the recommendation itself says.
func tabulate(q question, r recommendation) *Advice {
	a := &Advice{
		Recommended: r.Pick.Spec.Text, Metric: r.Metric, Basis: Basis(r.Pick.Basis),
		CacheBytes: q.cacheBytes, CatalogueBytes: int64(q.catalogue),
		FirstEstimate: r.firstEstimate, Published: published(q), Knowledge: q.Knowledge.Info(),
		SetAside: nameOf(setAside(q, r.Decision)), Harmless: nameOf(harmless(r.Decision)),
	}
	if q.sizeChoice != nil {
		a.SizedBy = q.sizeChoice.by
	}
	if q.sites > 1 {
		a.Sites, a.SiteCacheBytes = q.sites, q.siteCacheBytes()
	}
	a.Warmup = workload.WarmupOf(q.Traits)
	switch a.Basis {
	case Replayed:
		a.Warmup, a.Sample = workload.Warmup, q.workload.Kept
	case Simulated:
		a.Seeds, a.Sample = len(r.Pick.Samples), q.workload.Kept
	default:
		a.Seeds = len(r.Pick.Samples)
	}

	// Those that were run come before those that were only sifted.
	isFirm := func(c *selection.Candidate) bool { return q.workload == nil || c.Runs > 0 }
	known := r.All.Where((*selection.Candidate).Known).Ranked(r.Metric)
	tentative := known.Where(func(c *selection.Candidate) bool { return !isFirm(c) })
	for _, c := range append(known.Where(isFirm), tentative...) {
		result := resultOf(q, r, c)
		result.Suited = isFirm(c) && c.Runnable() && r.Suits(c)
		if result.Suited {
			a.Suited = append(a.Suited, result.Policy)
		}
		a.Results = append(a.Results, result)
	}
	a.Overturned = a.FirstEstimate != "" && !slices.Contains(a.Suited, a.FirstEstimate)

	if r.spread != nil {
		interval := a.Result(a.Recommended).Interval
		a.Range = &Range{Level: r.spread.level.Name, Hedged: r.hedged, WorstLoss: r.spread.worstLoss(r.Pick, r.Metric)}
		a.Range.Interval = *cmp.Or(interval, &model.Interval{Low: r.Pick.Scores, High: r.Pick.Scores})
	}
	if r.baseline != nil {
		a.Baseline = new(resultOf(q, r, r.baseline))
		a.Baseline.Suited = r.Suits(r.baseline)
	}
	if p := r.proxies; p != nil {
		a.Deployment = &Deployment{
			Plain: resultOf(q, r, p.plain), Best: resultOf(q, r, p.best), Overall: resultOf(q, r, p.overall),
			Metric: p.metric,
		}
		if p.harmless != nil {
			a.Deployment.Harmless = new(resultOf(q, r, p.harmless))
		}
	}
	return a
}

func nameOf(c *selection.Candidate) string {
	if c == nil {
		return ""
	}
	return c.Spec.Text
}

func resultOf(q question, r recommendation, c *selection.Candidate) Result {
	requests := q.Traits.Requests - int64(workload.WarmupOf(q.Traits)*float64(q.Traits.Requests))
	if q.workload != nil {
		requests = q.workload.Requests
	}
	result := Result{
		Policy: c.Spec.Text, CacheBytes: q.cacheBytes, Basis: Basis(c.Basis),
		Requests: requests, Misses: int64(math.Round(c.Missed * float64(requests))),
		Scores: c.Scores, ProxyBHR: c.ProxyBHR, Interval: c.Interval,
		Tuned: c.TunedFrom != nil, Bound: !c.Runnable(), MemoryBytes: q.memoryOf(c.Spec, q.Cache),
	}
	if c.Interval != nil && q.doubt != nil {
		result.Interval = new(q.doubt.Widen(c.Scores, *c.Interval))
	}
	if result.Interval != nil && r.spread != nil {
		result.Interval = new(r.spread.stretch(c, *result.Interval))
	}
	return result
}

// published is the study's verdict, if the question is one of its cells.
func published(q question) []string {
	if q.Trace != nil || q.options() != (sim.Options{Startup: sim.DefaultStartup}) {
		return nil
	}
	cell, _ := study.Lookup(trait.ScenarioNumber(q.Traits), q.Metric, float64(q.cacheBytes)/q.catalogue)
	return slices.Clone(cell.Suited)
}

// limits finds the ceiling and the upper bound, on the traces that the pick was run on.
func limits(ctx context.Context, q question, r recommendation) (ceiling model.Scores, bound *float64, err error) {
	if q.workload == nil {
		return q.prediction.Ceiling(), nil, nil
	}
	type limit struct {
		ceiling model.Scores
		bound   float64
	}
	each, err := parallel.Map(q.workload.Traces[:r.Pick.Runs], func(t *selection.Trace) (l limit, err error) {
		l.ceiling, l.bound, err = t.Limits(ctx, q.Cache)
		return l, err
	})
	var ceilings []model.Scores
	bound = new(0.0)
	for _, l := range each {
		ceilings = append(ceilings, l.ceiling)
		*bound += l.bound / float64(len(each))
	}
	ceiling = selection.Average(ceilings)
	// A candidate that dropped out early has the luck of fewer seeds, and the limits must hold for it too.
	for _, c := range r.Ranked {
		*bound = max(*bound, c.Scores.BHR)
		ceiling = model.ScoresOf(func(m model.Metric) float64 {
			if m.Better(c.Scores.Get(m), ceiling.Get(m)) {
				return c.Scores.Get(m)
			}
			return ceiling.Get(m)
		})
	}
	return ceiling, bound, err
}
