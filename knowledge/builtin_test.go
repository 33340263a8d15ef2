package knowledge

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
	"gonum.org/v1/gonum/floats"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func TestBuiltinIsNotStale(t *testing.T) {
	const regenerate = "raise sim.Engine if results changed, and run `go generate ./knowledge`"
	b := must(Open(BuiltinName))
	if warnings := b.Warnings(); len(warnings) > 0 {
		t.Fatalf("%v; %s", warnings, regenerate)
	}
	for _, spec := range policy.Members(policy.All) {
		if b.head.Regression.Fits[spec.Key()] == nil {
			t.Fatalf("%s is missing; %s", spec.Text, regenerate)
		}
	}
	// Processors that fuse multiplications and additions break near ties differently.
	tolerance := 0.02
	if runtime.GOARCH == "amd64" {
		tolerance = 1e-12
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, at := range []int{0, 13, 100, 200, 300, 400, 500, 600} {
		w, runs := b.head.Workloads[at], must(b.runs(at))
		r, videos := runs[random.IntN(len(runs))], w.Objects
		if r.Sample > 0 {
			videos = int64(math.Round(r.Sample * float64(w.Objects)))
		}
		plan := must(sim.NewPlan(workload.GenerateScaled(w.Traits, videos, r.Seed), sim.Options{Startup: w.Startup}))
		for i, name := range b.head.Policies {
			parts := must(plan.Run(t.Context(), policy.MustParse(name).Factory(), plan.Capacity(r.Cache)))
			got := valuesOf(sim.Total(parts))
			if !floats.EqualApprox(got[:], r.of(i)[:], tolerance) {
				t.Errorf("%s on workload %d gives %v, and %v is stored; %s", name, at, got, *r.of(i), regenerate)
			}
		}
	}
}

func TestBuiltinRegressionIsStored(t *testing.T) {
	var stored header
	err := json.NewDecoder(must(zstd.NewReader(bytes.NewReader(builtinFile)))).Decode(&stored)
	if err != nil || !stored.Regression.usable() {
		t.Errorf("every run would fit the regression anew (%v); run `go generate ./knowledge`", err)
	}
}

func TestEstimatesKeepTheirPromises(t *testing.T) {
	b := must(Open(BuiltinName))
	extreme := trait.ScenarioTraits(1)
	extreme.Objects, extreme.Requests, extreme.Zipf, extreme.VideoSize, extreme.NoStore = 2, 1e9, 3, 1e12, 0.5
	unrepeated := trait.ScenarioTraits(1)
	unrepeated.Requests, unrepeated.Cacheable = unrepeated.Objects, 0
	for _, traits := range append(trait.SampleToday(12, 77), extreme, unrepeated) {
		p := must(b.Predict(Workload{Traits: traits}))
		for _, name := range b.head.Policies {
			var smaller *Estimate
			for share := 1e-5; share < 2; share *= 1.7 {
				e, _ := p.At(name, model.CacheSize{Share: share})
				if !(e.BHR >= 0 && e.DS <= 1 && e.Missed >= e.DS && e.Missed <= 1 && e.Offload <= e.BHR) {
					t.Fatalf("%s at %g on %+v is out of range: %+v", name, share, traits, e)
				}
				for _, m := range model.Metrics() {
					value := e.Get(m)
					slack := 1e-9 * (1 + math.Abs(value))
					worsen := -slack
					if m == model.DS {
						worsen = slack
					}
					beyondCeiling := m.Better(value+worsen, p.Ceiling().Get(m))
					worseThanLess := smaller != nil && m.Better(smaller.Get(m)+worsen, value)
					if beyondCeiling || worseThanLess {
						t.Fatalf("%s at %g on %+v: %s is %g, beyond the ceiling %+v or worse than with less: %+v",
							name, share, traits, m, value, p.Ceiling(), smaller)
					}
					if value < e.Interval.Low.Get(m)-slack || value > e.Interval.High.Get(m)+slack {
						t.Fatalf("%s at %g on %+v: %s is %g, outside %+v", name, share, traits, m, value, *e.Interval)
					}
				}
				smaller = &e
			}
		}
	}
}

func TestAnalyticCeilingMatchesTheEngine(t *testing.T) {
	for _, number := range []int{1, 6, 11, 32} {
		traits := trait.ScenarioTraits(number)
		want := must(must(sim.NewPlan(workload.Generate(traits, 9), sim.Options{})).Ceiling(t.Context()))
		got := newPhysics(Workload{Traits: traits}).ceiling.scores(traits.Requests)
		bytesAgree := math.Abs(got.BHR-want.BHR) <= 0.015 && math.Abs(got.Offload-want.Offload) <= 0.015
		if !bytesAgree || math.Abs(got.DS-want.DS) > 1e-9 {
			t.Errorf("S%d: %+v, and the engine finds %+v", number, got, want)
		}
	}
}

func TestOutsideNamesTheTrait(t *testing.T) {
	b, traits := must(Open(BuiltinName)), trait.ScenarioTraits(14)
	if warnings := must(b.Predict(Workload{Traits: traits})).Outside(model.CacheSize{Share: 0.07}); warnings != nil {
		t.Errorf("a scenario is outside the sweep: %v", warnings)
	}
	traits.Zipf = 2
	warnings := must(b.Predict(Workload{Traits: traits, DiskBandwidth: 1e9})).Outside(model.CacheSize{Share: 0.001})
	var named []string
	for _, warning := range warnings {
		named = append(named, warning.Message[5:9])
	}
	if !slices.Equal(named, []string{"cach", "zipf", "disk"}) {
		t.Errorf("warnings: %v", warnings)
	}
}
