package sizing

import (
	"context"
	"math"

	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/selection"
	"cacheadvisor/model"
)

// A Point is a candidate's scores with one cache size.
type Point struct {
	CacheBytes int64
	model.Scores
}

// sizes spans seven doublings around the user's cache, or up to the first that holds
// everything. It leaves out those too small to simulate truly, or far below and costly.
func (s Sizer) sizes() (sizes []int64) {
	own := float64(s.cacheBytes())
	top := min(3, math.Ceil(math.Log2(s.holdingAll()/own)-1e-6))
	for power := top - 6; power <= top; power++ {
		bytes := int64(own * math.Exp2(power))
		if power >= 0 || bytes > 0 && s.canSimulate(bytes) && (power >= -2 || s.isCheap(bytes)) {
			sizes = append(sizes, bytes)
		}
	}
	if top < 0 {
		sizes = append(sizes, s.cacheBytes())
	}
	return sizes
}

func (s Sizer) canSimulate(bytes int64) bool {
	if s.Comparison.Workload == nil {
		return true
	}
	_, isTrue := s.Comparison.Workload.TraceFor(bytes)
	return isTrue
}

// isCheap reports whether a size needs no longer a trace than the user's own does.
func (s Sizer) isCheap(bytes int64) bool {
	w := s.Comparison.Workload
	if w == nil {
		return true
	}
	needed, _ := w.TraceFor(bytes)
	own, _ := w.TraceFor(s.cacheBytes())
	return needed == own
}

// Rivals is the number of curves that can be afforded besides the pick's and the baseline's.
func (s Sizer) Rivals() int {
	const most = 2
	w := s.Comparison.Workload
	if w == nil {
		return most
	}
	reads := 0
	for _, bytes := range s.sizes() {
		trace, _ := w.TraceFor(min(bytes, s.cacheBytes()))
		reads += trace.Reads
	}
	return min(most, w.CurveBudget/max(reads, 1))
}

// Curve gives a candidate's scores at several sizes, from the smallest.
func (s Sizer) Curve(ctx context.Context, c *selection.Candidate) ([]Point, error) {
	return progress.Map(ctx, s.sizes(), func(ctx context.Context, bytes int64) (Point, error) {
		scores, err := s.scoresAt(ctx, c, bytes)
		return Point{bytes, scores}, err
	})
}

// Matching is, to within 3%, the size at which a candidate's curve reaches a value, or 0 if it never does.
func (s Sizer) Matching(ctx context.Context, c *selection.Candidate, value float64) (int64, error) {
	metric := s.Comparison.Metric
	return s.smallest(s.cacheBytes(), 1.03, func(bytes int64) (bool, error) {
		scores, err := s.scoresAt(ctx, c, bytes)
		return !metric.Better(value, scores.Get(metric)), err
	})
}
