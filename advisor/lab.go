package advisor

import (
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A lab is the traces on which one workload's policies are compared.
type lab struct {
	basis Basis
	// judges give the figures that are reported: one for each seed, or the log.
	judges []*bench
	// search is all that tuning may see. sketch is small, for sifting and for curves.
	search, sketch *bench
	// reads is the length of a judge's trace, and searchReads of the search's.
	reads, searchReads int
	// budget is the reads that a race may replay. Work is counted in reads and not
	// in seconds, so that advice is the same on every machine.
	budget int
	// requests is the number of views that a result stands for.
	requests int64
	// thinnedTo is the share of a log's videos that the judge has, or 0 if it has all that were read.
	thinnedTo float64
}

const (
	mostSeeds   = 24
	searchSeed  = 1000
	traceViews  = 40_000
	traitBudget = 60 * traceViews

	logWarmup = 0.2
	// The counted 80% of a log is judged in parts of 10%. The search sees the
	// first half of the log, which ends with the third.
	logParts, partsSearched = 8, 3
	sketchReads             = 200_000
	logBudget               = 30_000_000
	// mostPacedReads bounds the memory of policies that take a log chunk by chunk.
	mostPacedReads = 8_000_000
	// mostVideos bounds the memory of those that remember much of each video.
	mostVideos = 1_100_000
)

// A scale is how a workload is cut down to a trace that replays quickly.
type scale struct {
	traits model.Traits
	videos int64
}

// scaleDown keeps as few videos as give about the wanted views, but enough that
// neither the catalogue nor the cache is a handful. Only when each video has
// very many views does it also shorten the period.
func scaleDown(t model.Traits, share float64, views int) scale {
	const fewestVideos, fewestCached, mostViewsEach = 300, 15, 500
	each := float64(t.Requests) / float64(t.Objects)
	if limit := max(mostViewsEach, 3*float64(views)/float64(t.Objects)); each > limit {
		t.Period, t.Requests, each = t.Period*limit/each, int64(limit*float64(t.Objects)), limit
	}
	videos := float64(views) / each
	videos = max(videos, fewestVideos, min(fewestCached/share, 4*videos))
	if videos > 0.75*float64(t.Objects) {
		return scale{t, t.Objects}
	}
	return scale{t, int64(videos)}
}

// views is 0 for the zero scale, which a log has.
func (s scale) views() int {
	return int(float64(s.traits.Requests) * float64(s.videos) / float64(max(s.traits.Objects, 1)))
}

func (s scale) bench(options sim.Options, seed uint64) *bench {
	return newBench(options, func() *model.Trace { return workload.GenerateScaled(s.traits, s.videos, seed) })
}

// traitLab has judges with seeds from firstSeed on.
func traitLab(s scale, requests int64, options sim.Options, firstSeed uint64) *lab {
	l := &lab{basis: Simulated, reads: s.views(), searchReads: s.views(), budget: traitBudget, requests: requests, search: s.bench(options, searchSeed)}
	for seed := range uint64(mostSeeds) {
		l.judges = append(l.judges, s.bench(options, firstSeed+seed))
	}
	l.sketch = l.judges[0]
	return l
}

func logLab(trace *model.Trace, options sim.Options) *lab {
	options.Warmup, options.Parts = logWarmup, logParts
	views := trace.Views()
	l := &lab{basis: Replayed, budget: logBudget, requests: int64(float64(views-min(int(logWarmup*float64(views)), views-1)) / trace.Kept())}
	if videos := len(trace.Size); videos > mostVideos {
		trace = thin(trace, (videos+mostVideos-1)/mostVideos)
		l.thinnedTo = trace.Sample
	}
	l.reads, l.searchReads = len(trace.Video), min(len(trace.Video), sketchReads)/2
	l.judges = []*bench{newBench(options, func() *model.Trace { return trace })}
	small := trace
	if l.sketch = l.judges[0]; l.reads > sketchReads {
		small = thin(trace, (l.reads+sketchReads-1)/sketchReads)
		l.sketch = newBench(options, func() *model.Trace { return small })
	}
	options.Warmup = 2 * logWarmup // the same views
	l.search = newBench(options, func() *model.Trace {
		half := trace.Time[len(trace.Time)/2]
		first := traces.Filter(small, func(read int) bool { return read == 0 || small.Time[read] <= half })
		first.Sample = small.Kept()
		return first
	})
	return l
}

// affords reports whether the judges can replay a policy in bounded memory.
func (l *lab) affords(spec policy.Spec) bool {
	chunks := spec.Factory().Chunks
	return chunks <= 1 || chunks*l.reads <= mostPacedReads
}
