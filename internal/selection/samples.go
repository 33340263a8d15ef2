package selection

import (
	"context"
	"math"
	"slices"
	"sync"

	"cacheadvisor/internal/policy"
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

// joining returns a trace on which a policy gets the requests of a view as one read, if that
// changes little with the given cache on the rough sample.
func (s *samples) joining(t *Trace, cacheBytes int64, isAlike func(a, b model.Outcome) bool) *Trace {
	if s.log.View == nil || s.rough() == 1 {
		return t
	}
	cache := model.CacheSize{Bytes: max(1, cacheBytes)}
	return &Trace{Reads: t.Reads, plan: t.plan, mayJoin: func(ctx context.Context, spec policy.Spec) (bool, error) {
		plan, err := s.joined.plan()
		if err != nil || !plan.JoiningPays() {
			return false, err
		}
		apart, err := s.exact(s.rough()).run(ctx, spec, cache)
		if err != nil {
			return false, err
		}
		joined, err := s.joined.run(ctx, spec, cache)
		return isAlike(sim.Total(apart), sim.Total(joined)), err
	}}
}

// forReport is the whole of a log that is a sample already.
func (s *samples) forReport() *Trace {
	const tolerance = 0.01
	return s.joining(s.exact(1), s.cacheBytes, func(a, b model.Outcome) bool {
		return scoreAlike(a, b, tolerance) && isNear(a.ProxyBHR(), b.ProxyBHR(), tolerance)
	})
}

// joinedForCurve can allow more, since a curve is moved to pass through the reported
// figure. It tries a smaller cache, in which joining does more harm.
func (s *samples) joinedForCurve(step int) *Trace {
	const tolerance = 0.02
	return s.joining(s.exact(step), s.cacheBytes/4, func(a, b model.Outcome) bool {
		return scoreAlike(a, b, tolerance)
	})
}

func scoreAlike(a, b model.Outcome, tolerance float64) bool {
	x, y := a.Scores(), b.Scores()
	return isNear(x.BHR, y.BHR, tolerance) && isNear(x.DS, y.DS, tolerance) && isNear(x.Offload, y.Offload, tolerance)
}

// isNear compares two shares. For small ones the tolerance shrinks in step.
func isNear(a, b, tolerance float64) bool {
	const small = 0.2
	return math.Abs(a-b) <= tolerance*min(1, max(math.Abs(a), math.Abs(b))/small)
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
	const worthSampling, wantedReads, wantedCached, fewestViews = 3_000_000, 1_000_000, 200, 25_000
	if len(s.log.Video) < worthSampling {
		return 1
	}
	return max(1, min(len(s.log.Video)/wantedReads, s.cached(s.cacheBytes)/wantedCached, s.views/fewestViews))
}
