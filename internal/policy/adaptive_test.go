package policy

import (
	"math/rand/v2"
	"strings"
	"testing"

	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// Lazy stores each new video whole and drops the end of the other, while PCMA
// gives a new video its first 10 bytes.
func init() {
	examples = append(examples, []example{
		// Until an election it is its first policy.
		{spec: "adaptive:among=pcma+lazy", capacity: 100, story: "a b b=10"},
		{spec: "adaptive:among=lazy+pcma", capacity: 100, story: "a b b=100"},
		// Videos are viewed twice each. Following PCMA, a second view gets 10 bytes;
		// the 25th view ends the term, and from the next new video it gets them all.
		{spec: "adaptive:among=pcma+lazy", capacity: 100,
			story: "a a=100 b b=10 c c=10 d d=10 e e=10 f f=10 g g=10 h h=10 i i=10 j j=10 k k=10 l l=10 m m=10 n n=100"},
	}...)
}

func TestAdaptiveWithOnePolicyIsThatPolicy(t *testing.T) {
	for _, name := range followable {
		for seed := range uint64(12) {
			trace := randomTrace(seed, shape{seeks: seed%2 == 1, views: seed%3 == 2, segments: seed%4 == 3})
			capacity := randomCapacity(seed, trace)
			got := replay(t, trace, MustParse("adaptive:among="+name).Factory(), capacity, sim.Options{})
			// What the shadow has dropped stays until its space is needed, and may still hit.
			if want := replay(t, trace, MustParse(name).Factory(), capacity, sim.Options{}); got.HitBytes < want.HitBytes || got.OriginBytes > want.OriginBytes {
				t.Errorf("%s, seed %d: %+v is worse than %+v", name, seed, got, want)
			}
		}
	}
}

func TestAdaptiveKeepsTheInvariantsAmongAllItCanFollow(t *testing.T) {
	for _, metric := range model.Metrics() {
		for seed := range uint64(18) {
			checkInvariants(t, MustParse("adaptive:metric="+string(metric)+":among="+strings.Join(followable, "+")), seed)
		}
	}
}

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
		const spec = "adaptive:among=pcma+lazy"
		got := replay(t, trace, MustParse(spec).Factory(), c.capacity, sim.Options{}).Scores().BHR
		for _, fixed := range []string{"pcma", "lazy"} {
			if rival := replay(t, trace, MustParse(fixed).Factory(), c.capacity, sim.Options{}).Scores().BHR; got <= rival {
				t.Errorf("%s: bhr %.3f does not beat %s's %.3f", name, got, fixed, rival)
			}
		}
		a := afterReplay[*adaptive](t, spec, trace, c.capacity)
		if sampled := a.guide != a.leader; sampled != c.sampled || a.leader != a.experts[1] {
			t.Errorf("%s: sampled is %v, and following lazy at the end is %v", name, sampled, a.leader == a.experts[1])
		}
	}
}

func TestAdaptiveRefusesWhatItCannotFollow(t *testing.T) {
	for among, want := range map[string]string{"retention": "cannot follow", "pcma+": "cannot follow", "lazy+LAZY": "twice"} {
		if _, err := Parse("adaptive:among=" + among); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", among, err, want)
		}
	}
}
