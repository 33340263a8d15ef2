package selection

import (
	"math"
	"slices"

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
	logCurveBudget       = 2_000_000
)

// FromLog prepares a workload that was recorded. If the log is very long, even the reported figures are a sample's.
func FromLog(log *model.Trace, cacheBytes int64, options sim.Options) *Workload {
	return fromLog(log, cacheBytes, options, false)
}

// FromWholeLog is FromLog for candidates that are each to be replayed on all of the log, however long that takes.
func FromWholeLog(log *model.Trace, cacheBytes int64, options sim.Options) *Workload {
	return fromLog(log, cacheBytes, options, true)
}

func fromLog(log *model.Trace, cacheBytes int64, options sim.Options, replaysAll bool) *Workload {
	options.Warmup, options.Parts = workload.Warmup, logParts
	s := newSamples(log, cacheBytes, options)
	counted := s.views - min(int(workload.Warmup*float64(s.views)), s.views-1)
	w := &Workload{
		basis: Replayed, budget: logBudget, CurveBudget: logCurveBudget, replaysAll: replaysAll,
		Requests: int64(float64(counted) / log.Kept()), startBytes: startBytesOf(log, options),
	}
	step := s.withinMemory()
	if !replaysAll && s.decisive() > step {
		step, w.IsShortened = s.decisive(), true
	}
	if step > 1 {
		s = newSamples(s.thin(step), cacheBytes, options)
		w.Kept = s.log.Sample
	}

	w.sifting, w.Traces = s.exact(s.rough()), []*Trace{s.exact(1)}
	if w.IsShortened {
		w.Traces[0] = s.forReport()
	}
	w.forSize = func(bytes int64) (*Trace, bool) { return s.forCurve(s.faithful(bytes)), true }
	options.Warmup = 2 * workload.Warmup // the same views, of a trace half as long
	w.tuning = newTrace(options, max(1, w.sifting.Reads/2), func() *model.Trace {
		small, middle := s.thin(s.rough()), s.log.Time[len(s.log.Time)/2]
		return traces.Filter(small, func(read int) bool { return read == 0 || small.Time[read] <= middle })
	})
	return w
}

// startBytesOf are the lengths of a prompt start: at the log's bit rate, or at a usual and a high one.
func startBytesOf(log *model.Trace, options sim.Options) []int64 {
	if log.Bitrates == nil {
		return []int64{startBytes(options, log.Bitrate)}
	}
	rates := slices.Sorted(slices.Values(log.Bitrates))
	return []int64{startBytes(options, rates[len(rates)/2]), startBytes(options, rates[len(rates)*9/10])}
}

func startBytes(options sim.Options, bitrate float64) int64 {
	return int64(math.Ceil(options.Startup * bitrate / 8))
}
