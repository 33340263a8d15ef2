package policy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// In a story the start-up piece is 2 bytes and the others end at 5, 10, … 100.
// After full views, a byte of a start weighs 1 + 0.2·100/2 = 11 others.
func init() {
	examples = append(examples, []example{
		// Only what is watched is stored.
		{spec: "retention", capacity: 250, story: "a:40 a=40 a=100"},
		{spec: "retention:fill=ahead", capacity: 250, story: "a:40 a=100"},
		// b cannot outweigh a, but its start takes the place of a's last piece.
		{spec: "retention", capacity: 100, story: "a a=100 a=100 a=100 b:2 a=95 b=2"},
		{spec: "retention:start=0", capacity: 100, story: "a a=100 a=100 a=100 b:2 a=100 b"},
		// Most viewers leave at 20, so after two views the first 20 of b replace
		// the end of a, which has five.
		{spec: "retention:start=0", capacity: 100, story: "a a:20=20 a:20=20 a:20=20 a:20=20 b:20 b:20 b:20=20 a=80"},
		// Viewers who join at 50, as at a change of rendition, need no start cached.
		{spec: "retention", capacity: 250, story: "a:70 a=20 a=50 a=50 a=100", change: readFrom(50, 50, 50, 0, 0)},
		// Two seeks leave two stretches, and a full view fills in around them.
		{spec: "retention", capacity: 250, story: "a:20 a:80 a=30 a=100", change: readFrom(10, 60, 0, 0)},
	}...)
}

func readFrom(offsets ...int64) func(*model.Trace, *sim.Options) {
	return func(trace *model.Trace, _ *sim.Options) { trace.From = offsets }
}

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

// afterReplay returns the policy as a trace leaves it.
func afterReplay[P sim.Policy](t *testing.T, spec string, trace *model.Trace, capacity int64) (policy P) {
	replay(t, trace, audited(t, sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
		built, err := MustParse(spec).Factory().New(env)
		policy = built.(P)
		return built, err
	}}), capacity, sim.Options{})
	return policy
}

func TestRetentionForgetsOnlyWhenTastesChange(t *testing.T) {
	for name, c := range map[string]struct {
		viewsPerTaste int
		rival         string
	}{"steady": {math.MaxInt, "lfu"}, "changing": {2000, "lru"}} {
		random := rand.New(rand.NewPCG(1, 2))
		trace := viewsOf(1000, 30_000, func(view int) int { return (skewed(random, 1000) + view/c.viewsPerTaste*300) % 1000 })
		got := replay(t, trace, MustParse("retention:start=0").Factory(), 50e6, sim.Options{}).Scores().BHR
		if rival := replay(t, trace, MustParse(c.rival).Factory(), 50e6, sim.Options{}).Scores().BHR; got <= rival {
			t.Errorf("%s tastes: bhr %.3f does not beat %s's %.3f", name, got, c.rival, rival)
		}
	}
}

func TestRetentionKeepsItsBooksAndBoundsItsHistory(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	trace := viewsOf(30_000, 30_000, func(int) int { return skewed(random, 30_000) })
	p := afterReplay[*retention](t, "retention", trace, 10e6)
	// The cache holds at most 40 starts, and one part of a start.
	if most := rings + spareGhosts + (ghostsPerCached+1)*41; len(p.nodes) > most || len(p.nodes) < spareGhosts {
		t.Errorf("%d videos are remembered; want %d to %d", len(p.nodes), spareGhosts, most)
	}
	checkBooks(t, p)
}

func TestRetentionKeepsItsBooksOverSeveralPages(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	trace := viewsOf(100_000, 60_000, func(int) int { return skewed(random, 100_000) })
	p := afterReplay[*retention](t, "retention", trace, 10e9)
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
	for slot := rings; slot < len(p.nodes); slot++ {
		inRing[p.nodes[slot].queue]++
		for i, count := range p.forecast.countsOf(&p.track(int32(slot)).evidence) {
			totals[i] += count
		}
	}
	if inRing != p.inRing || inRing[starts]+inRing[bodies] != p.order.Len() {
		t.Errorf("the rings hold %v, are counted as %v, and %d tracks are in order", inRing, p.inRing, p.order.Len())
	}
	for i, total := range totals {
		if math.Abs(total-p.forecast.totals[i]) > 1e-4*total {
			t.Errorf("guess %d: the videos add up to %v, not %v", i, total, p.forecast.totals[i])
		}
	}
}

func TestStretchesAgreeWithAMapOfBytes(t *testing.T) {
	const size, piece = 120, 6
	random := rand.New(rand.NewPCG(5, 6))
	var held stretches
	var plain [size]bool
	mark := func(s stretch, present bool) {
		for at := s.from; at < s.to; at++ {
			if plain[at] == present {
				t.Fatalf("byte %d of %v was in that state already", at, s)
			}
			plain[at] = present
		}
	}
	fullest := 0
	for range 20_000 {
		from := random.Int64N(size)
		if gap := held.gapIn(from, min(size, from+1+random.Int64N(8))); gap.from < gap.to && held.accepts(gap) {
			held.add(gap)
			mark(gap, true)
		} else if held.count > 0 {
			s := held.items[random.IntN(held.count)]
			edge := s.to - 1
			if s.from > 0 && random.IntN(2) == 0 {
				edge = s.from
			}
			mark(held.trim(edge, stretch{edge / piece * piece, edge/piece*piece + piece}), false)
		}
		var want []stretch
		for at := range int64(size) {
			if plain[at] && (at == 0 || !plain[at-1]) {
				want = append(want, stretch{from: at})
			}
			if plain[at] {
				want[len(want)-1].to = at + 1
			}
		}
		if !slices.Equal(held.list(), want) {
			t.Fatalf("got %v, want %v", held.list(), want)
		}
		fullest = max(fullest, held.count)
	}
	if fullest != len(held.items) {
		t.Errorf("at most %d places were ever used", fullest)
	}
}

func TestOwnPoliciesDoNotAllocateForEachView(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	trace := viewsOf(500, 20_000, func(int) int { return skewed(random, 500) })
	for _, name := range []string{"retention", "adaptive"} {
		factory := MustParse(name).Factory()
		if allocations := testing.AllocsPerRun(1, func() { replay(t, trace, factory, 50e6, sim.Options{}) }); allocations > 400 {
			t.Errorf("%s allocates %v times in 20,000 views", name, allocations)
		}
	}
}
