package sim

import (
	"slices"
	"sync"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/traces"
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
	Trace *model.Trace
	// Progress, if set, hears now and then what share of a replay is done.
	Progress    func(share float64)
	options     Options
	views, warm int32
	sites       int
	shared      *sync.Map
	// joinsAll is set by Joining.
	joinsAll bool
	// joined joins the trace's requests once, for all the runs that need it.
	joined func() (*model.Trace, []int64)
}

// NewPlan prepares a trace that has at least one read.
func NewPlan(trace *model.Trace, options Options) (Plan, error) {
	if options.Startup == 0 {
		options.Startup = DefaultStartup
	}
	plan := Plan{Trace: trace, options: options, views: int32(trace.Views()), sites: 1, shared: new(sync.Map)}
	plan.joined = sync.OnceValues(func() (*model.Trace, []int64) { return traces.Join(trace) })
	plan.warm = min(int32(options.Warmup*float64(plan.views)), plan.views-1)
	plan.options.Parts = max(1, min(options.Parts, int(plan.views-plan.warm)))
	if trace.Site != nil {
		plan.sites = int(slices.Max(trace.Site)) + 1
	}
	if overflows(trace) {
		return plan, badinput.Errorf("the videos requested add up to more than 4 exabytes, which cannot be counted; " +
			"check the unit of their sizes")
	}
	return plan, nil
}

// overflows reports whether a replay's counts of bytes could pass what an int64 holds.
func overflows(trace *model.Trace) bool {
	const limit = 4e18
	atMost := float64(slices.Max(trace.Size)) * float64(len(trace.Video))
	if atMost <= limit {
		return false
	}
	var bytes float64
	for _, video := range trace.Video {
		bytes += float64(trace.Size[video])
	}
	return bytes > limit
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
