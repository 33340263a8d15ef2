package sim

import (
	"context"
	"errors"

	"cacheadvisor/model"
)

// Run replays the trace against a policy and returns the outcome of each part.
func (p Plan) Run(ctx context.Context, factory Factory, capacity int64) ([]model.Outcome, error) {
	parts, err := p.RunSizes(ctx, factory, []int64{capacity})
	if err != nil {
		return nil, err
	}
	return parts[0], nil
}

// RunSizes is Run for each of one or more capacities.
func (p Plan) RunSizes(ctx context.Context, factory Factory, capacities []int64) ([][]model.Outcome, error) {
	needsTimes := !factory.Clockless || p.options.DiskBandwidth > 0
	if needsTimes && p.Trace.Time == nil {
		return nil, errors.New("this replay needs the time of each read, and the trace has none")
	}
	if p.InOnePass(factory) {
		return p.runStack(ctx, factory, capacities)
	}
	runs := make([][]model.Outcome, len(capacities))
	for size, capacity := range capacities {
		parts, err := p.runAlone(ctx, factory, capacity)
		if err != nil {
			return runs, err
		}
		runs[size] = parts
	}
	return runs, nil
}

// runAlone replays one capacity: a cache for each site in turn, with all their counts added up.
func (p Plan) runAlone(ctx context.Context, factory Factory, capacity int64) ([]model.Outcome, error) {
	feed := p.feedFor(factory)
	trace := feed.trace
	caches := p.sites
	if factory.AllSites {
		caches = 1
	}
	parts := make([]model.Outcome, p.options.Parts)
	for site := range caches {
		r := &replay{plan: p, parts: parts, ledger: Ledger{sizes: trace.Size, firstTo: feed.firstTo}}
		r.ledger.outcomeOf = r.outcomeOf
		r.env = Env{Trace: trace, Ledger: &r.ledger, Capacity: capacity / int64(caches), Startup: p.options.Startup,
			DiskRate: p.options.DiskBandwidth / 8 * trace.Kept() / float64(caches), shared: p.shared}
		r.disk.free = r.env.DiskRate
		if trace.View != nil || factory.Chunks > 1 {
			r.views = make([]viewState, p.views)
			r.ledger.prefetches = newPrefetches(readsOfViews(trace, p.views), len(trace.Size))
		}
		policy, err := factory.New(r.env)
		if err != nil {
			return nil, err
		}
		r.policy = policy
		if caches == 1 {
			site = everySite
		}
		if factory.Chunks > 1 {
			err = r.runPaced(ctx, site, factory.Chunks)
		} else {
			err = r.run(ctx, site)
		}
		if err != nil {
			return nil, err
		}
	}
	return parts, nil
}

// Total pools the parts of a run.
func Total(parts []model.Outcome) (total model.Outcome) {
	for _, part := range parts {
		total.Add(part)
	}
	return total
}
