package selection

import (
	"slices"
	"sync"

	"cacheadvisor/internal/sample"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// mostVideos bounds the memory of policies that remember much of each video.
const mostVideos = 1_100_000

// samples makes a log's samples on demand, for caches near one size. Each is named by
// its step: it keeps one title in so many.
type samples struct {
	log        *model.Trace
	cacheBytes int64
	options    sim.Options
	views      int
	// titles counts them, and titleBytes is their mean size.
	titles     int
	titleBytes float64
	sites      int

	thin            func(step int) *model.Trace
	exact, forCurve func(step int) *Trace
	// joined is the rough sample with the requests of each view as one read.
	joined *Trace
}

func newSamples(log *model.Trace, cacheBytes int64, options sim.Options) *samples {
	s := &samples{
		log: log, cacheBytes: cacheBytes, options: options,
		views: log.Views(), titles: len(log.Size), sites: traces.Sites(log),
	}
	if log.Title != nil {
		s.titles = int(slices.Max(log.Title)) + 1
	}
	s.titleBytes = float64(log.CatalogueBytes()) / float64(s.titles)
	s.thin = oncePerStep(sample.Thinner(log))
	s.exact = oncePerStep(func(step int) *Trace {
		return newTrace(options, len(log.Video)/step, func() *model.Trace { return s.thin(step) })
	})
	s.forCurve = oncePerStep(s.joinedForCurve)
	s.joined = &Trace{plan: func() (sim.Plan, error) {
		plan, err := s.exact(s.rough()).plan()
		return plan.Joining(), err
	}}
	return s
}

func oncePerStep[T any](build func(step int) T) func(step int) T {
	var built sync.Map
	return func(step int) T {
		once, _ := built.LoadOrStore(step, sync.OnceValue(func() T { return build(step) }))
		return once.(func() T)()
	}
}

// cached is the number of titles that a site's cache holds.
func (s *samples) cached(cacheBytes int64) int {
	return int(min(float64(cacheBytes)*s.log.Kept()/float64(s.sites)/s.titleBytes, float64(s.titles)))
}

// longest is the step beyond which a sample has fewer reads than wanted, or too few titles.
func (s *samples) longest(wantedReads int) int {
	const fewestTitles = 100
	return min(len(s.log.Video)/wantedReads, s.titles/fewestTitles)
}

// withinMemory is the least step with which every policy can be replayed.
func (s *samples) withinMemory() int { return (len(s.log.Size) + mostVideos - 1) / mostVideos }

// rough is the step of a sample that is good enough to order candidates.
func (s *samples) rough() int {
	const wantedCached, wantedReads, mostReads = 16, 100_000, 800_000
	step := max(s.cached(s.cacheBytes)/wantedCached, len(s.log.Video)/mostReads)
	return max(1, min(step, s.longest(wantedReads)))
}

// faithful is the step of a sample that is good enough for a curve.
func (s *samples) faithful(cacheBytes int64) int {
	const wantedCached, wantedReads, fewestViews = 64, 200_000, 12_000
	limit := min(s.cached(cacheBytes)/wantedCached, s.views/fewestViews)
	step := s.longest(wantedReads)
	for step > max(1, limit) {
		step /= 2 // so that neighbouring sizes share a sample
	}
	return max(1, step)
}

// decisive is the step of a sample that is good enough to decide on and to report.
func (s *samples) decisive() int {
	const worthSampling, wantedReads, wantedCached, fewestViews = 3_000_000, 1_000_000, 64, 25_000
	if len(s.log.Video) < worthSampling {
		return 1
	}
	return max(1, min(len(s.log.Video)/wantedReads, s.cached(s.cacheBytes)/wantedCached, s.views/fewestViews))
}
