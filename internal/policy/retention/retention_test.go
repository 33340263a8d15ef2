package retention

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/policy/segment"
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// viewsOf is a trace of full views of 1 MB videos, a minute apart.
func viewsOf(videos, views int, pick func(view int) int) *model.Trace {
	trace := &model.Trace{Bitrate: 1e6, Size: slices.Repeat([]int64{1e6}, videos)}
	for view := range views {
		trace.Time, trace.Video = append(trace.Time, int64(view)*60_000), append(trace.Video, int32(pick(view)))
	}
	return trace
}

// skewed draws from 0 below n, mostly low numbers.
func skewed(random *rand.Rand, n int) int { return int(float64(n) * math.Pow(random.Float64(), 3)) }

func bhr(t *testing.T, trace *model.Trace, factory sim.Factory, capacity int64) float64 {
	return policytest.Replay(t, trace, factory, capacity, sim.Options{}).Scores().BHR
}

// afterReplay returns the policy as a trace leaves it.
func afterReplay[P sim.Policy](t *testing.T, factory sim.Factory, trace *model.Trace, capacity int64) (policy P) {
	policytest.Replay(t, trace, policytest.Audited(t, sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
		built, err := factory.New(env)
		policy = built.(P)
		return built, err
	}}), capacity, sim.Options{})
	return policy
}

func TestRetentionForgetsOnlyWhenTastesChange(t *testing.T) {
	for name, c := range map[string]struct {
		viewsPerTaste int
		rival         func(wholefile.Storage) sim.Factory
	}{"steady": {math.MaxInt, wholefile.LFU}, "changing": {2000, wholefile.LRU}} {
		random := rand.New(rand.NewPCG(1, 2))
		trace := viewsOf(1000, 30_000, func(view int) int {
			return (skewed(random, 1000) + view/c.viewsPerTaste*300) % 1000
		})
		got := bhr(t, trace, Retention(0, false), 50e6)
		rival := bhr(t, trace, c.rival(wholefile.Storage{}), 50e6)
		if got <= rival {
			t.Errorf("%s tastes: bhr %.3f does not beat the rival's %.3f", name, got, rival)
		}
	}
}

func TestRetentionKeepsItsBooksAndBoundsItsHistory(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	trace := viewsOf(30_000, 30_000, func(int) int { return skewed(random, 30_000) })
	p := afterReplay[*retention](t, Retention(0.2, false), trace, 10e6)
	// The cache holds at most 40 starts, and one part of a start.
	most := rings + spareGhosts + (ghostsPerCached+1)*41
	if len(p.nodes) > most || len(p.nodes) < spareGhosts {
		t.Errorf("%d videos are remembered; want %d to %d", len(p.nodes), spareGhosts, most)
	}
	checkBooks(t, p)
}

func TestRetentionKeepsItsBooksOverSeveralPages(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	trace := viewsOf(100_000, 60_000, func(int) int { return skewed(random, 100_000) })
	p := afterReplay[*retention](t, Retention(0.2, false), trace, 10e9)
	if len(p.pages) < 3 {
		t.Errorf("the tracks fill %d pages; want 3 or more", len(p.pages))
	}
	for video, slot := range p.slots {
		if slot != 0 && p.track(slot).video != int32(video) {
			t.Fatalf("video %d has the track of %d", video, p.track(slot).video)
		}
	}
	checkBooks(t, p)
}

func checkBooks(t *testing.T, p *retention) {
	t.Helper()
	var totals counts
	var inRing [rings]int
	cached := 0
	for slot := rings; slot < len(p.nodes); slot++ {
		inRing[p.nodes[slot].Queue]++
		cached += min(1, p.track(int32(slot)).held.count)
		for i, count := range p.forecast.countsOf(&p.track(int32(slot)).evidence) {
			totals[i] += count
		}
	}
	if inRing != p.inRing || cached != p.order.Len() {
		t.Errorf("the rings hold %v, are counted as %v, and %d tracks are in order", inRing, p.inRing, p.order.Len())
	}
	for i, total := range totals {
		if math.Abs(total-p.forecast.totals[i]) > 1e-4*total {
			t.Errorf("guess %d: the videos add up to %v, not %v", i, total, p.forecast.totals[i])
		}
	}
}

func TestOwnPoliciesDoNotAllocateForEachView(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	trace := viewsOf(500, 20_000, func(int) int { return skewed(random, 500) })
	lrlfu := Candidate{segment.LRLFU(segment.Layout{Block: 32 << 10, KMin: 6, Reserve: 0.1}), true}
	for name, factory := range map[string]sim.Factory{
		"retention": Retention(0.2, false),
		"adaptive":  Adaptive(model.BHR, []Candidate{pcma, lazy, lrlfu}),
	} {
		allocations := testing.AllocsPerRun(1, func() { policytest.Replay(t, trace, factory, 50e6, sim.Options{}) })
		if allocations > 400 {
			t.Errorf("%s allocates %v times in 20,000 views", name, allocations)
		}
	}
}
