package advisor

import (
	"math"
	"math/rand/v2"
	"testing"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

func TestCheckCountsEverySetAndMetric(t *testing.T) {
	trials := [][]trial{
		{{confirmed: 0.02, quick: 0.1, quickError: 0.01, fixed: []float64{0.5, 0, 0.5, 0.5, 0}}},
		{{confirmed: 0, quick: 0, quickError: 0.03, fixed: []float64{0, 0.01, 0.5, 0.5, 0.3}}},
	}
	want := Accuracy{
		Among: "study", Metric: model.DS, Workloads: 2,
		Confirmed: Record{1, 0.02},
		Quick:     Record{0.5, 0.1}, QuickError: 0.02,
		Fixed: Record{1, 0.01}, FixedPolicy: "pcaa",
	}
	if got := summarise("study", model.DS, trials, 0); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
	tried := must(try(t.Context(), Request{Traits: small("objects", "100"), Cache: tenth}))
	if len(tried) != 8 {
		t.Fatalf("%+v", tried)
	}
	first := tried[0]
	if len(first.fixed) != 5 || first.confirmed > 0.05 || first.fixed[4] < first.confirmed {
		t.Errorf("%+v", tried)
	}
}

func benchmarkAdvise(b *testing.B, r Request) {
	r.Knowledge = must(knowledge.Open(knowledge.BuiltinName))
	b.ReportAllocs()
	for b.Loop() {
		must(Advise(b.Context(), r))
	}
}

func BenchmarkAdvise(b *testing.B) {
	huge := small("objects", "5M", "requests", "100M")
	requests := map[string]Request{
		"quick":      {Traits: huge, Quick: true},
		"5M-objects": {Traits: huge},
		"S46":        {Traits: trait.ScenarioTraits(46)},
	}
	for name, r := range requests {
		r.Cache = model.CacheSize{Share: 0.05}
		b.Run(name, func(b *testing.B) { benchmarkAdvise(b, r) })
	}
}

// BenchmarkIntervals advises on 30 workloads of one to two million views, and counts
// how often an interval holds the figure of one run at full size: on the first seed,
// which `simulate` uses, and on one that the advice knows nothing of.
func BenchmarkIntervals(b *testing.B) {
	const workloads, rows = 30, 6
	random := rand.New(rand.NewPCG(3, 4))
	held, seeds := map[string]float64{}, map[string]uint64{"first": 1, "unseen": 0}
	var drawn, cells, width, gap float64
	for _, traits := range trait.SampleToday(1200, 77) {
		if traits.Requests < 1e6 || traits.Requests > 2e6 || drawn == workloads {
			continue
		}
		drawn++
		seeds["unseen"] = 7000 + uint64(drawn)
		cache := model.CacheSize{Share: 0.005 * math.Pow(80, random.Float64())}
		advice := must(Advise(b.Context(), Request{Traits: traits, Cache: cache, Metric: model.BHR}))
		shown := []Result{*advice.Baseline, advice.Deployment.Best}
		for _, r := range advice.Results {
			if r.Interval != nil && r.Basis == Simulated && len(shown) < rows {
				shown = append(shown, r)
			}
		}
		for name, seed := range seeds {
			trace := workload.Generate(traits, seed)
			full := must(parallel.Map(shown, func(r Result) (model.Scores, error) {
				return replay(trace, sim.Options{}, r.Policy, cache), nil
			}))
			for i, r := range shown {
				for _, m := range model.Metrics() {
					if r.Interval.Low.Get(m) <= full[i].Get(m) && full[i].Get(m) <= r.Interval.High.Get(m) {
						held[string(m)+"-"+name]++
					}
				}
				cells += 0.5
				width += (r.Interval.High.BHR - r.Interval.Low.BHR) / 2
				if name == "unseen" {
					gap += math.Abs(r.BHR - full[i].BHR)
				}
			}
		}
	}
	for name, count := range held {
		b.ReportMetric(count/cells, name)
	}
	b.ReportMetric(width/cells, "bhr-width")
	b.ReportMetric(gap/cells, "bhr-error")
	b.ReportMetric(cells, "cells")
}
