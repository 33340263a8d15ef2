package retention

import (
	"math/rand/v2"
	"testing"

	"cacheadvisor/internal/policy/segment"
	"cacheadvisor/model"
)

var (
	pcma = Candidate{Factory: segment.PCMA(false)}
	lazy = Candidate{Factory: segment.Lazy(1, 1, 1)}
)

// steadyThenPairs has lasting favourites, which suit PCMA, and then videos that
// are viewed twice in a row and never again, which suit Lazy.
func steadyThenPairs(videos, half int) *model.Trace {
	random := rand.New(rand.NewPCG(9, 10))
	return viewsOf(videos+half/2, 2*half, func(view int) int {
		if view < half {
			return skewed(random, videos)
		}
		return videos + (view-half)/2
	})
}

func TestAdaptiveBeatsItsPoliciesWhenTheWorkloadChanges(t *testing.T) {
	for name, c := range map[string]struct {
		videos, half int
		capacity     int64
		sampled      bool
	}{"full shadows": {1000, 10_000, 50e6, false}, "sampled shadows": {20_000, 60_000, 1700e6, true}} {
		trace := steadyThenPairs(c.videos, c.half)
		factory := Adaptive(model.BHR, []Candidate{pcma, lazy})
		got := bhr(t, trace, factory, c.capacity)
		for fixed, candidate := range map[string]Candidate{"pcma": pcma, "lazy": lazy} {
			rival := bhr(t, trace, candidate.Factory, c.capacity)
			if got <= rival {
				t.Errorf("%s: bhr %.3f does not beat %s's %.3f", name, got, fixed, rival)
			}
		}
		a := afterReplay[*adaptive](t, factory, trace, c.capacity)
		sampled, followsLazy := a.guide != a.leader, a.leader == a.experts[1]
		if sampled != c.sampled || !followsLazy {
			t.Errorf("%s: sampled is %v, and following lazy at the end is %v", name, sampled, followsLazy)
		}
	}
}
