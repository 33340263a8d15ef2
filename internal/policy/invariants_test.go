package policy

import (
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// small brings sizes meant for video down to the test traces' few kilobytes.
var small = map[string][]string{
	"block": {"100"}, "slice": {"4096", "16KiB", "7%"}, "prefix": {"20000"}, "segment": {"3000", "20%"},
	"reserve": {"0%"}, "pattern": {"vertical", "horizontal", "combined"}, "in": {"memory"}, "known": {"true"},
	"cooperate": {"true"}, "value": {"exponential"}, "among": {"pcaa+uniform+exponential"}, "p2": {"2"},
}

// settingsOf lists an entry's settings, and each of them with one parameter changed.
func settingsOf(entry *Entry) []Spec {
	specs := []Spec{MustParse(entry.Name)}
	for _, setting := range entry.Also {
		specs = append(specs, MustParse(entry.Name+":"+setting))
	}
	for _, spec := range slices.Clone(specs) {
		for _, key := range []string{"block", "slice"} {
			for _, text := range small[key] {
				if changed, err := spec.With(key, text); err == nil {
					specs = append(specs, changed)
				}
			}
		}
	}
	for _, spec := range slices.Clone(specs) {
		for _, param := range entry.Params {
			for _, text := range slices.Concat(param.Try, small[param.Name]) {
				if changed, err := spec.With(param.Name, text); err == nil {
					specs = append(specs, changed)
				}
			}
		}
	}
	return Distinct(specs)
}

func TestInvariants(t *testing.T) {
	for _, entry := range Table() {
		for _, spec := range settingsOf(entry) {
			t.Run(spec.Key(), func(t *testing.T) {
				t.Parallel()
				for seed := range uint64(18) {
					policytest.CheckInvariants(t, spec.Factory(), seed)
				}
			})
		}
	}
}

// An on-line policy must do the same on the first half of a trace whatever follows.
func TestOnlinePoliciesIgnoreTheFuture(t *testing.T) {
	for _, spec := range Members(All) {
		if spec.Factory().Chunks > 1 {
			continue // its views play on into the second half; package retention tests its own policy
		}
		trace := policytest.RandomTrace(3, policytest.Shape{})
		other := *trace
		other.Video, other.To = slices.Clone(trace.Video), slices.Clone(trace.To)
		slices.Reverse(other.Video[200:])
		slices.Reverse(other.To[200:])
		var firstHalves [2]int64
		for i, trace := range []*model.Trace{trace, &other} {
			plan, _ := sim.NewPlan(trace, sim.Options{Parts: 4})
			parts, _ := plan.Run(t.Context(), spec.Factory(), trace.CatalogueBytes()/4)
			firstHalves[i] = parts[0].HitBytes
		}
		if firstHalves[0] != firstHalves[1] {
			t.Errorf("%s: early hits depend on later reads: %v", spec.Text, firstHalves)
		}
	}
}

func TestOnlyClocklessPoliciesRunWithoutTimes(t *testing.T) {
	timeless := policytest.Story("a b a")
	timeless.Time = nil
	plan, _ := sim.NewPlan(timeless, sim.Options{})
	if _, err := plan.Run(t.Context(), MustParse("pcma").Factory(), 100); err == nil {
		t.Error("pcma ran without times")
	}
	for _, entry := range Table() {
		for _, spec := range settingsOf(entry) {
			for seed := uint64(0); seed < 4 && spec.Factory().Clockless; seed++ {
				kind := policytest.Shape{Seeks: true, Views: seed%2 == 1, Segments: seed > 1}
				trace := policytest.RandomTrace(seed, kind)
				capacity := policytest.RandomCapacity(seed+1, trace)
				want := policytest.Replay(t, trace, spec.Factory(), capacity, sim.Options{})
				trace.Time = nil
				got := policytest.Replay(t, trace, spec.Factory(), capacity, sim.Options{})
				if got != want {
					t.Errorf("%s, seed %d:\n got %+v\nwant %+v", spec.Text, seed, got, want)
				}
			}
		}
	}
}

// An audit makes the engine serve reads one at a time, through the ledger.
func TestBatchesCountAsTheLedgerDoes(t *testing.T) {
	for _, entry := range Table() {
		for seed := range uint64(6) {
			trace := policytest.RandomTrace(seed, policytest.Shape{Seeks: true})
			if seed%2 == 0 {
				trace.From, trace.To = nil, nil
			}
			factory, capacity := MustParse(entry.Name).Factory(), policytest.RandomCapacity(seed, trace)
			plan, _ := sim.NewPlan(trace, sim.Options{Warmup: 0.13, Parts: 7})
			got, _ := plan.Run(t.Context(), factory, capacity)
			want, err := plan.Run(t.Context(), policytest.Audited(t, factory), capacity)
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%s, seed %d, %v:\n got %+v\nwant %+v", entry.Name, seed, err, got, want)
			}
		}
	}
}

func TestAdaptiveWithOnePolicyIsThatPolicy(t *testing.T) {
	for _, name := range followable {
		for seed := range uint64(12) {
			kind := policytest.Shape{Seeks: seed%2 == 1, Views: seed%3 == 2, Segments: seed%4 == 3}
			trace := policytest.RandomTrace(seed, kind)
			capacity := policytest.RandomCapacity(seed, trace)
			got := policytest.Replay(t, trace, MustParse("adaptive:among="+name).Factory(), capacity, sim.Options{})
			want := policytest.Replay(t, trace, MustParse(name).Factory(), capacity, sim.Options{})
			// What the shadow has dropped stays until its space is needed, and may still hit.
			if got.HitBytes < want.HitBytes || got.OriginBytes > want.OriginBytes {
				t.Errorf("%s, seed %d: %+v is worse than %+v", name, seed, got, want)
			}
		}
	}
}

func TestAdaptiveKeepsTheInvariantsAmongAllItCanFollow(t *testing.T) {
	for _, metric := range model.Metrics() {
		spec := MustParse("adaptive:metric=" + string(metric) + ":among=" + strings.Join(followable, "+"))
		for seed := range uint64(18) {
			policytest.CheckInvariants(t, spec.Factory(), seed)
		}
	}
}
