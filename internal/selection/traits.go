package selection

import (
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

const (
	mostSeeds  = 24
	tuningSeed = 1000
	// TraceViews is the usual length of a generated trace.
	TraceViews  = 40_000
	traitBudget = 60 * TraceViews

	// A cache that holds fewer videos than wantedCached is worth a longer trace, and
	// one that holds fewer than fewestCached says little of a larger one.
	wantedCached, fewestCached = 30, 5
)

// A Scale is how a workload is cut down to a trace that replays quickly.
type Scale struct {
	// Traits may have a shorter period than the workload's.
	Traits model.Traits
	Videos int64
}

// ScaleDown keeps as few videos as give about TraceViews views, but enough that
// neither the catalogue nor a site's cache is a handful. Only when each video has
// very many views does it also shorten the period.
func ScaleDown(t model.Traits, cacheBytes int64) Scale {
	const fewestVideos, mostViewsEach, mostGrowth = 300, 500, 4
	viewsEach := float64(t.Requests) / float64(t.Objects)
	limit := max(mostViewsEach, 3*TraceViews/float64(t.Objects))
	if viewsEach > limit {
		t.Period *= limit / viewsEach
		t.Requests, viewsEach = int64(limit*float64(t.Objects)), limit
	}
	usual := TraceViews / viewsEach
	forCache := wantedCached / siteShare(t, cacheBytes)
	videos := max(usual, fewestVideos, min(forCache, mostGrowth*usual))
	if videos > 0.75*float64(t.Objects) {
		return Scale{t, t.Objects}
	}
	return Scale{t, int64(videos)}
}

// siteShare is the share of the catalogue that the cache of one site can hold.
func siteShare(t model.Traits, cacheBytes int64) float64 {
	return float64(cacheBytes) / float64(max(1, t.Sites)) / t.CatalogueBytes()
}

// IsFull reports whether every video is kept.
func (s Scale) IsFull() bool { return s.Videos == s.Traits.Objects }

// Cached is the number of videos that a site's cache holds when it is scaled down in step.
func (s Scale) Cached(cacheBytes int64) float64 {
	return siteShare(s.Traits, cacheBytes) * float64(s.Videos)
}

// Trace is the trace of one seed.
func (s Scale) Trace(options sim.Options, seed uint64) *Trace {
	options.Warmup = workload.WarmupOf(s.Traits)
	views := float64(s.Traits.Requests) * float64(s.Videos) / float64(s.Traits.Objects)
	return newTrace(options, max(1, int(views)), func() *model.Trace {
		return workload.GenerateScaled(s.Traits, s.Videos, seed)
	})
}

// Workload has the traces of the seeds from firstSeed on.
func (s Scale) Workload(options sim.Options, firstSeed uint64) *Workload {
	w := &Workload{
		basis: Simulated, Scale: s, Requests: s.Traits.Requests, budget: traitBudget, CurveBudget: traitBudget / 2,
		tuning:     s.Trace(options, tuningSeed),
		startBytes: []int64{startBytes(options, workload.ViewRate(s.Traits))},
	}
	for seed := range uint64(mostSeeds) {
		w.Traces = append(w.Traces, s.Trace(options, firstSeed+seed))
	}
	if !s.IsFull() {
		w.Kept = float64(s.Videos) / float64(s.Traits.Objects)
	}
	return w
}

// FromTraits prepares a workload that is only described.
func FromTraits(t model.Traits, cacheBytes int64, options sim.Options) *Workload {
	usual := ScaleDown(t, cacheBytes)
	w := usual.Workload(options, 1)
	w.Requests = t.Requests - int64(workload.WarmupOf(t)*float64(t.Requests))
	isMuchFiner := func(s Scale) bool { return s.Videos > usual.Videos*3/2 }

	finest := ScaleDown(t, 1)
	fineTrace := finest.Trace(options, 1)
	w.forSize = func(bytes int64) (*Trace, bool) {
		scale, trace := usual, w.Traces[0]
		if usual.Cached(bytes) < wantedCached/2 && isMuchFiner(finest) {
			scale, trace = finest, fineTrace
		}
		return trace, scale.IsFull() || scale.Cached(bytes) >= fewestCached
	}
	w.resized = func(bytes int64) *Workload {
		if isMuchFiner(ScaleDown(t, bytes)) {
			return FromTraits(t, bytes, options)
		}
		return w
	}
	return w
}
