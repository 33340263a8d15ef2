// Package sizing says what other cache sizes would give: a policy's curve, the
// size at which one policy matches another, and the smallest cache for a target.
//
// Curves take many runs, so they are drawn on samples. Each is then moved to pass
// through the figure that the ranking gives at the user's size, which rests on
// more. A target is a size that someone will buy, so it is sought on the traces of
// the ranking themselves, and the policy is chosen and tuned again for that size.
package sizing

import (
	"context"
	"math"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/selection"
	"cacheadvisor/model"
)

// A Sizer varies the cache of a comparison.
type Sizer struct {
	Comparison selection.Comparison
	// Catalogue is the bytes of all videos. Sites share a cache's bytes equally.
	Catalogue float64
	Sites     int
	// Ceiling is what an endless cache would score.
	Ceiling model.Scores
}

func (s Sizer) cacheBytes() int64 { return s.Comparison.Cache.Of(s.Catalogue) }

// holdingAll is the size at which every site has room for the whole catalogue.
func (s Sizer) holdingAll() float64 { return s.Catalogue * float64(s.Sites) }

// CanResize reports whether a candidate can be scored at other sizes. The knowledge
// base may have measured it in a few cells only.
func (s Sizer) CanResize(c *selection.Candidate) bool {
	if s.Comparison.Workload != nil {
		return true
	}
	_, isKnown := s.Comparison.Prediction.At(c.Spec.Key(), s.sized(s.cacheBytes()+1+s.cacheBytes()/1000))
	return isKnown
}

// sized writes a size in the unit of the user's, since a share is of each trace's own catalogue.
func (s Sizer) sized(bytes int64) model.CacheSize {
	cache := s.Comparison.Cache
	if cache.Bytes > 0 {
		return model.CacheSize{Bytes: bytes}
	}
	return model.CacheSize{Share: cache.Share * (float64(bytes) / float64(s.cacheBytes()))}
}

// scoresAt is what a candidate, which has its figures for the user's cache, would score with another.
func (s Sizer) scoresAt(ctx context.Context, c *selection.Candidate, bytes int64) (model.Scores, error) {
	if bytes == s.cacheBytes() {
		return c.Scores, nil
	}
	if s.Comparison.Workload == nil {
		return s.estimate(c.Spec, s.sized(bytes)), nil
	}
	trace, _ := s.Comparison.Workload.TraceFor(min(bytes, s.cacheBytes()))
	atOwnSize, err := trace.Scores(ctx, c.Spec, s.Comparison.Cache)
	if err != nil {
		return model.Scores{}, err
	}
	scores, err := trace.Scores(ctx, c.Spec, s.sized(bytes))
	if atOwnSize == c.Scores {
		return scores, err
	}
	return s.corrected(scores, atOwnSize, c.Scores), err
}

func (s Sizer) estimate(spec policy.Spec, cache model.CacheSize) model.Scores {
	estimate, _ := s.Comparison.Prediction.At(spec.Key(), cache)
	return estimate.Scores
}

// corrected moves a sample's scores by the error that the sample has at the user's
// size. The error fades as a score nears either end of its range.
func (s Sizer) corrected(scores, sampled, truth model.Scores) model.Scores {
	moved := model.ScoresOf(func(m model.Metric) float64 {
		value, anchor, ceiling := scores.Get(m), sampled.Get(m), s.Ceiling.Get(m)
		weight := 1.0
		if math.Abs(value) < math.Abs(anchor) {
			weight = math.Abs(value / anchor)
		}
		value += weight * (truth.Get(m) - anchor)
		if m.Better(value, ceiling) {
			return ceiling
		}
		return value
	})
	moved.DS = min(1, moved.DS)
	if moved.DS > 0 {
		moved.BF = moved.BHR / moved.DS
	}
	return moved
}
