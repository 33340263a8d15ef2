package sim

import (
	"context"
	"errors"
	"slices"
	"sync"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

// DefaultStartup is the playback, in seconds, that a prompt start needs.
const DefaultStartup = 2

// Options are the conditions that all policies in a comparison share.
type Options struct {
	// Warmup is the share of views that fill the cache before counting begins.
	Warmup float64
	// Startup is in seconds; DiskBandwidth in bits a second, 0 for no limit.
	Startup       float64
	DiskBandwidth float64
	// Parts splits the counted views into this many equal runs; at least one.
	Parts int
}

// A Plan is a trace under given options, ready for any number of concurrent runs.
type Plan struct {
	Trace       *model.Trace
	options     Options
	views, warm int32
	sites       int
	feeds       *sync.Map // feedKey → func() feed
}

// NewPlan prepares a trace that has at least one read.
func NewPlan(trace *model.Trace, options Options) (Plan, error) {
	if options.Startup == 0 {
		options.Startup = DefaultStartup
	}
	plan := Plan{Trace: trace, options: options, views: int32(trace.Views()), sites: 1, feeds: new(sync.Map)}
	plan.warm = min(int32(options.Warmup*float64(plan.views)), plan.views-1)
	plan.options.Parts = max(1, min(options.Parts, int(plan.views-plan.warm)))
	if trace.Site != nil {
		plan.sites = int(slices.Max(trace.Site)) + 1
	}
	var bytes float64
	if float64(slices.Max(trace.Size))*float64(len(trace.Video)) > 4e18 { // or the sum is not worth its time
		for _, video := range trace.Video {
			bytes += float64(trace.Size[video])
		}
	}
	if bytes > 4e18 {
		return plan, badinput.Errorf("the videos requested add up to more than 4 exabytes, which cannot be counted; check the unit of their sizes")
	}
	return plan, nil
}

// Sites is the number of caches that share the capacity.
func (p Plan) Sites() int { return p.sites }

// isPlain reports whether each read is a view, and nothing keeps it from the one cache.
func (p Plan) isPlain() bool {
	t := p.Trace
	return t.View == nil && t.NoStore == nil && t.Site == nil && p.options.DiskBandwidth == 0
}

// partEnd is the first view after this one that is counted in another part.
func (p Plan) partEnd(view int) int {
	warm, counted := int(p.warm), int(p.views-p.warm)
	switch {
	case view < warm:
		return warm
	case p.options.Parts == 1:
		return int(p.views)
	}
	part := (view - warm) * p.options.Parts / counted
	return warm + ((part+1)*counted+p.options.Parts-1)/p.options.Parts
}

// Capacity resolves a cache size, shrinking it in step if the trace is a sample.
func (p Plan) Capacity(cache model.CacheSize) int64 {
	if cache.Bytes > 0 && p.Trace.Sample > 0 {
		return max(1, int64(float64(cache.Bytes)*p.Trace.Sample))
	}
	return cache.Of(float64(p.Trace.CatalogueBytes()))
}

// Run replays the trace against a policy and returns the outcome of each part.
func (p Plan) Run(ctx context.Context, factory Factory, capacity int64) ([]model.Outcome, error) {
	parts, err := p.RunSizes(ctx, factory, []int64{capacity})
	if err != nil {
		return nil, err
	}
	return parts[0], nil
}

// RunSizes is Run for each of one or more capacities.
func (p Plan) RunSizes(ctx context.Context, factory Factory, capacities []int64) (parts [][]model.Outcome, err error) {
	if p.Trace.Time == nil && (!factory.Clockless || p.options.DiskBandwidth > 0) {
		return nil, errors.New("this replay needs the time of each read, and the trace has none")
	}
	if p.InOnePass(factory) {
		return p.runStack(ctx, factory, capacities)
	}
	parts = make([][]model.Outcome, len(capacities))
	for size := 0; size < len(capacities) && err == nil; size++ {
		parts[size], err = p.runAlone(ctx, factory, capacities[size])
	}
	return parts, err
}

func (p Plan) runAlone(ctx context.Context, factory Factory, capacity int64) ([]model.Outcome, error) {
	feed := p.feedFor(factory)
	trace := feed.trace
	caches := p.sites
	if factory.AllSites {
		caches = 1
	}
	parts := make([]model.Outcome, p.options.Parts)
	for site := range caches {
		r := &replay{plan: p, parts: parts, ledger: feed.newLedger()}
		r.ledger.outcomeOf = r.outcomeOf
		r.env = Env{Trace: trace, Ledger: &r.ledger, Capacity: capacity / int64(caches), Startup: p.options.Startup,
			DiskRate: p.options.DiskBandwidth / 8 * trace.Kept() / float64(caches)}
		r.disk.free = r.env.DiskRate
		if trace.View != nil {
			r.views = make([]viewState, p.views)
		}
		var err error
		if r.policy, err = factory.New(r.env); err != nil {
			return nil, err
		}
		if caches == 1 {
			site = -1
		}
		if err := r.run(ctx, site); err != nil {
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
