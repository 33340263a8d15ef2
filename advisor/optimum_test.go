package advisor

import (
	"math"
	"strings"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func TestEachPolicyHasItsShareOfTheGapToTheOptimum(t *testing.T) {
	trace := workload.Generate(small(), 7)
	among := "retention,lru,belady:slice=5%," + policy.SlicedBaseline
	a := must(Advise(t.Context(), Request{Trace: trace, Cache: tenth, Among: among}))
	plan := must(sim.NewPlan(trace, sim.Options{Warmup: workload.Warmup}))
	want := plan.Optimum(plan.Capacity(tenth))
	if math.Abs(a.Optimum.Offload-want) > 0.005 || want >= a.Ceiling.Offload {
		t.Errorf("the optimum is %+v; want %v, below the ceiling %v", a.Optimum, want, a.Ceiling.Offload)
	}
	for name, within := range map[string][2]float64{
		"lru": {math.Inf(-1), -0.5}, policy.SlicedBaseline: {-0.02, 0.02}, "retention": {0.2, 0.9},
		"belady:slice=5%": {0, 1},
	} {
		got := *a.Result(name).GapClosed
		if got < within[0] || got > within[1] {
			t.Errorf("%s closes %v of the gap; want within %v", name, got, within)
		}
	}
	if !strings.Contains(strings.Join(a.Why, " "), "knew the future") {
		t.Errorf("the reasons leave the optimum out: %q", a.Why)
	}
	quick := must(Advise(t.Context(), Request{Traits: small(), Cache: tenth, Quick: true}))
	if quick.Optimum != nil || quick.Results[0].GapClosed != nil {
		t.Errorf("an estimate has the optimum %+v", quick.Optimum)
	}
}

func TestAMovedStartShowsItsTradeOff(t *testing.T) {
	usual := Result{Policy: "retention", Scores: model.Scores{BHR: 0.5, DS: 0.1}}
	a := &Advice{Results: []Result{usual}}
	got := a.startTradeOff(Result{Policy: "retention:start=0", Scores: model.Scores{BHR: 0.52, DS: 0.19}})
	for _, figure := range []string{"52.0%", "19.0%", "50.0%", "10.0%"} {
		if !strings.Contains(got, figure) {
			t.Errorf("%q lacks %s", got, figure)
		}
	}
	for _, pick := range []Result{usual, {Policy: "lru"}, {Policy: "retention:start=0", Scores: usual.Scores}} {
		got := a.startTradeOff(pick)
		if got != "" {
			t.Errorf("%s gives nothing up by its start, but: %s", pick.Policy, got)
		}
	}
}
