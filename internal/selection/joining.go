package selection

import (
	"context"
	"math"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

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

// joinedForCurve can allow more, since a curve is moved to pass through the reported figure.
func (s *samples) joinedForCurve(step int) *Trace {
	const tolerance = 0.02
	tried := s.cacheBytes
	if !s.playsFromStart() {
		tried /= 4 // joining does more harm at the curve's smaller sizes
	}
	return s.joining(s.exact(step), tried, func(a, b model.Outcome) bool { return scoreAlike(a, b, tolerance) })
}

// playsFromStart reports whether nearly all views begin at their video's start, unlike those of a live stream.
// Joining then brings a segment forward by the same time for all its viewers, which a cache hardly notices.
func (s *samples) playsFromStart() bool {
	const nearlyAll = 0.9
	t, views, fromStart := s.thin(s.rough()), 0, 0
	for read, view := range t.View {
		if int(view) < views {
			continue
		}
		views++
		if from, _ := t.Range(read); from == 0 {
			fromStart++
		}
	}
	return float64(fromStart) >= nearlyAll*float64(views)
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
