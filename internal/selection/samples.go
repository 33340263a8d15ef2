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

const (
	// sampleReads is the length that a sample need not go below.
	sampleReads = 100_000
	// mostVideos bounds the memory of policies that remember much of each video.
	mostVideos = 1_100_000
)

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

	thin         func(step int) *model.Trace
	exact, quick func(step int) *Trace
	mayJoin      func() bool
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
	s.quick = oncePerStep(func(step int) *Trace { return s.joining(s.exact(step)) })
	s.mayJoin = sync.OnceValue(s.joinsAlike)
	return s
}

func oncePerStep[T any](build func(step int) T) func(step int) T {
	var built sync.Map
	return func(step int) T {
		once, _ := built.LoadOrStore(step, sync.OnceValue(func() T { return build(step) }))
		return once.(func() T)()
	}
}

// joining returns the trace with the requests of a view as one read, if the log is long and that does no harm.
func (s *samples) joining(t *Trace) *Trace {
	if s.log.View == nil || len(s.log.Video) < 2*sampleReads {
		return t
	}
	return &Trace{Reads: t.Reads, plan: sync.OnceValues(func() (sim.Plan, error) {
		plan, err := t.plan()
		if err != nil || !s.mayJoin() {
			return plan, err
		}
		return plan.Joining(), nil
	})}
}

// joinsAlike tries joining on LRU, with the smallest cache that a curve has. It fails where
// timing is everything, as on a live stream or with a disk that is the limit.
func (s *samples) joinsAlike() bool {
	const harmless = 0.01
	plan, err := s.exact(s.rough()).plan()
	if err != nil || s.options.DiskBandwidth > 0 {
		return false
	}
	capacity := plan.Capacity(model.CacheSize{Bytes: max(1, s.cacheBytes/8)})
	hitRatio := func(p sim.Plan) float64 {
		// A sample is short, and its first real run reports any error.
		parts, _ := p.Run(context.Background(), policy.MustParse(policy.Baseline).Factory(), capacity)
		return sim.Total(parts).Scores().BHR
	}
	return math.Abs(hitRatio(plan)-hitRatio(plan.Joining())) <= harmless
}

// cached is the number of titles that a site's cache holds.
func (s *samples) cached(cacheBytes int64) int {
	return int(min(float64(cacheBytes)*s.log.Kept()/float64(s.sites)/s.titleBytes, float64(s.titles)))
}

// longest is the step beyond which a sample saves little time, or has too few titles.
func (s *samples) longest() int {
	const fewestTitles = 100
	return min(len(s.log.Video)/sampleReads, s.titles/fewestTitles)
}

// withinMemory is the least step with which every policy can be replayed.
func (s *samples) withinMemory() int { return (len(s.log.Size) + mostVideos - 1) / mostVideos }

// rough is the step of a sample that is good enough to order candidates.
func (s *samples) rough() int {
	const wantedCached, mostReads = 16, 800_000
	step := max(s.cached(s.cacheBytes)/wantedCached, len(s.log.Video)/mostReads)
	return max(1, min(step, s.longest()))
}

// faithful is the step of a sample that is good enough for a curve.
func (s *samples) faithful(cacheBytes int64) int {
	const wantedCached, fewestViews = 64, 10_000
	limit := min(s.cached(cacheBytes)/wantedCached, s.views/fewestViews)
	step := s.longest()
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
