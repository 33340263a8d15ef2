package policy

import (
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/sim"
)

// small brings sizes meant for video down to the test traces' few kilobytes.
var small = map[string][]string{
	"block": {"100"}, "slice": {"4096", "16KiB", "7%"}, "prefix": {"20000"}, "segment": {"3000", "20%"}, "reserve": {"0%"},
	"pattern": {"vertical", "horizontal", "combined"}, "in": {"memory"}, "known": {"true"}, "cooperate": {"true"},
	"value": {"exponential"}, "among": {"pcaa+uniform+exponential"}, "p2": {"2"},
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
					checkInvariants(t, spec, seed)
				}
			})
		}
	}
}

func checkInvariants(t *testing.T, spec Spec, seed uint64) {
	trace := randomTrace(seed, shape{seeks: seed%2 == 1, views: seed%5 > 2, segments: seed%4 == 3, noStore: seed%7 == 6})
	options := sim.Options{Warmup: float64(seed%3) / 5}
	if seed%5 == 1 {
		options.DiskBandwidth = 3 * trace.Bitrate
	}
	if seed%8 == 4 {
		for i := range trace.Video {
			trace.Site = append(trace.Site, uint8(i*i%7%3))
		}
	}
	capacity := randomCapacity(seed, trace)
	got := replay(t, trace, audited(t, spec.Factory()), capacity, options)
	if again := replay(t, trace, spec.Factory(), capacity, options); again != got && options.DiskBandwidth == 0 {
		t.Fatalf("seed %d: two runs differ: %+v and %+v", seed, got, again)
	}
	if got.HitBytes < 0 || got.HitBytes > got.WatchedBytes || got.OriginBytes < got.WatchedBytes-got.HitBytes || got.Delayed > got.Misses || got.Misses > got.Requests {
		t.Fatalf("seed %d: counts that cannot be: %+v", seed, got)
	}
	plan, _ := sim.NewPlan(trace, options)
	ceiling, _ := plan.Ceiling(t.Context())
	scores := got.Scores()
	if scores.BHR > ceiling.BHR || scores.DS < ceiling.DS || scores.BF > ceiling.BF || scores.Offload > ceiling.Offload {
		t.Fatalf("seed %d: %+v beats the ceiling %+v", seed, scores, ceiling)
	}
	if bound := plan.Bound(capacity); scores.BHR > bound+1e-9 {
		t.Fatalf("seed %d: bhr %v beats the bound %v", seed, scores.BHR, bound)
	}
}

// An on-line policy must do the same on the first half of a trace whatever follows.
func TestOnlinePoliciesIgnoreTheFuture(t *testing.T) {
	for _, spec := range Members(All) {
		if spec.Factory().Chunks > 1 {
			continue // its views play on into the second half
		}
		trace := randomTrace(3, shape{})
		other := *trace
		other.Video, other.To = slices.Clone(trace.Video), slices.Clone(trace.To)
		slices.Reverse(other.Video[200:])
		slices.Reverse(other.To[200:])
		var firstHalves [2]int64
		for i, plan := range []func() (sim.Plan, error){
			func() (sim.Plan, error) { return sim.NewPlan(trace, sim.Options{Parts: 4}) },
			func() (sim.Plan, error) { return sim.NewPlan(&other, sim.Options{Parts: 4}) },
		} {
			p, _ := plan()
			parts, _ := p.Run(t.Context(), spec.Factory(), trace.CatalogueBytes()/4)
			firstHalves[i] = parts[0].HitBytes
		}
		if firstHalves[0] != firstHalves[1] {
			t.Errorf("%s: early hits depend on later reads: %v", spec.Text, firstHalves)
		}
	}
}

func TestTableIsComplete(t *testing.T) {
	for _, entry := range Table() {
		if entry.Description == "" || entry.Source == "" {
			t.Errorf("%s lacks a description or a source", entry.Name)
		}
		for _, param := range entry.Params {
			for _, text := range append([]string{param.Default}, param.Try...) {
				if parsed, err := param.parse(text); err != nil || parsed.text != text {
					t.Errorf("%s:%s=%s reads as %q, %v", entry.Name, param.Name, text, parsed.text, err)
				}
			}
		}
	}
	for _, spec := range Members(All) {
		if spec.Key() != spec.Text {
			t.Errorf("%s is listed in another spelling than its key %s", spec.Text, spec.Key())
		}
	}
}

func TestBadSpecsNameTheWayOut(t *testing.T) {
	for text, want := range map[string]string{
		"pmca":                       `did you mean "pcma"`,
		"lru:slise=1MiB":             `did you mean "slice"`,
		"lru:slice=1":                "out of range",
		"lru:admit=2:admit=3":        "twice",
		"pcma:fill=half":             "whole, watched",
		"nginx:prefix=1MiB":          "needs slices",
		"lazy:p1=NaN":                "not a number",
		"adaptive:among=belady+lazy": "cannot follow",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestOnlyClocklessPoliciesRunWithoutTimes(t *testing.T) {
	timeless := story("a b a")
	timeless.Time = nil
	plan, _ := sim.NewPlan(timeless, sim.Options{})
	if _, err := plan.Run(t.Context(), MustParse("pcma").Factory(), 100); err == nil {
		t.Error("pcma ran without times")
	}
	for _, entry := range Table() {
		for _, spec := range settingsOf(entry) {
			for seed := uint64(0); seed < 4 && spec.Factory().Clockless; seed++ {
				trace := randomTrace(seed, shape{seeks: true, views: seed%2 == 1, segments: seed > 1})
				want := replay(t, trace, spec.Factory(), randomCapacity(seed+1, trace), sim.Options{})
				trace.Time = nil
				if got := replay(t, trace, spec.Factory(), randomCapacity(seed+1, trace), sim.Options{}); got != want {
					t.Errorf("%s, seed %d:\n got %+v\nwant %+v", spec.Text, seed, got, want)
				}
			}
		}
	}
}
