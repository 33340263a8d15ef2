package selection

import (
	"math"
	"slices"
	"sync"

	"cacheadvisor/internal/sample"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

const (
	// The counted 80% of a log is judged in parts of 10%. Tuning sees the first half
	// of the log, which ends with the third.
	logParts, partsTuned = 8, 3
	logBudget            = 30_000_000
	// sampleReads is the length that a sample need not go below.
	sampleReads = 200_000
	// mostVideos bounds the memory of policies that remember much of each video.
	mostVideos = 1_100_000
)

// FromLog prepares a workload that was recorded.
func FromLog(log *model.Trace, cacheBytes int64, options sim.Options) *Workload {
	options.Warmup, options.Parts = workload.Warmup, logParts
	views := log.Views()
	counted := views - min(int(workload.Warmup*float64(views)), views-1)
	w := &Workload{basis: Replayed, budget: logBudget, Requests: int64(float64(counted) / log.Kept())}
	if len(log.Size) > mostVideos {
		log = sample.Thin(log, ceilDiv(len(log.Size), mostVideos))
		w.Kept = log.Sample
	}
	w.startBytes = []int64{startBytes(options, log.Bitrate)}
	if log.Bitrates != nil {
		rates := slices.Sorted(slices.Values(log.Bitrates))
		w.startBytes = []int64{startBytes(options, rates[len(rates)/2]), startBytes(options, rates[len(rates)*9/10])}
	}

	s := newSamples(log, options)
	w.Traces = []*Trace{s.trace(1)}
	w.forSize = func(bytes int64) (*Trace, bool) { return s.trace(s.faithful(bytes)), true }
	rough := s.rough(cacheBytes)
	w.sifting = s.trace(rough)
	options.Warmup = 2 * workload.Warmup // the same views, of a trace half as long
	w.tuning = newTrace(options, max(1, w.sifting.Reads/2), func() *model.Trace {
		small, middle := s.thinned(rough)(), log.Time[len(log.Time)/2]
		return traces.Filter(small, func(read int) bool { return read == 0 || small.Time[read] <= middle })
	})
	return w
}

func startBytes(options sim.Options, bitrate float64) int64 {
	return int64(math.Ceil(options.Startup * bitrate / 8))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// samples makes a log's samples on demand. Each is named by its step: it keeps one
// title in so many.
type samples struct {
	log     *model.Trace
	options sim.Options
	views   int
	// titles counts them, and titleBytes is their mean size.
	titles     int
	titleBytes float64
	sites      int
	made, run  sync.Map // step → func() *model.Trace, and step → *Trace
}

func newSamples(log *model.Trace, options sim.Options) *samples {
	s := &samples{log: log, options: options, views: log.Views(), titles: len(log.Size), sites: traces.Sites(log)}
	if log.Title != nil {
		s.titles = int(slices.Max(log.Title)) + 1
	}
	s.titleBytes = float64(log.CatalogueBytes()) / float64(s.titles)
	return s
}

func (s *samples) thinned(step int) func() *model.Trace {
	once, _ := s.made.LoadOrStore(step, sync.OnceValue(func() *model.Trace { return sample.Thin(s.log, step) }))
	return once.(func() *model.Trace)
}

func (s *samples) trace(step int) *Trace {
	trace, _ := s.run.LoadOrStore(step, newTrace(s.options, len(s.log.Video)/step, s.thinned(step)))
	return trace.(*Trace)
}

// cached is the number of titles that a site's cache holds.
func (s *samples) cached(cacheBytes int64) int {
	return int(min(float64(cacheBytes)*s.log.Kept()/float64(s.sites)/s.titleBytes, float64(s.titles)))
}

// longest is the step beyond which a sample saves little time, or has too few titles.
func (s *samples) longest() int {
	const fewestTitles = 100
	return min(ceilDiv(len(s.log.Video), sampleReads), s.titles/fewestTitles)
}

// rough is the step of a sample that is good enough to order candidates.
func (s *samples) rough(cacheBytes int64) int {
	const wantedCached, mostReads = 16, 4 * sampleReads
	step := max(s.cached(cacheBytes)/wantedCached, len(s.log.Video)/mostReads)
	return max(1, min(step, s.longest()))
}

// faithful is the step of a sample that is good enough to report.
func (s *samples) faithful(cacheBytes int64) int {
	const wantedCached, fewestViews = 64, 12_000
	limit := min(s.cached(cacheBytes)/wantedCached, s.views/fewestViews)
	step := s.longest()
	for step > max(1, limit) {
		step /= 2 // so that neighbouring sizes share a sample
	}
	return max(1, step)
}
