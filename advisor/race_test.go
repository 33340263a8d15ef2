package advisor

import (
	"math"
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

func measured(name string, ds float64, bhrs ...float64) *entrant {
	e := &entrant{spec: policy.MustParse(name), basis: Simulated}
	for _, bhr := range bhrs {
		e.samples = append(e.samples, model.Scores{BHR: bhr, DS: ds, BF: bhr / ds, Offload: bhr})
	}
	e.scores = average(e.samples)
	return e
}

func TestOtherMetricsDecideOnlyAmongTheSafe(t *testing.T) {
	leader := measured("lru", 0.5, 0.50, 0.60, 0.70)
	for name, c := range map[string]struct {
		rival *entrant
		wins  bool
	}{
		"steadily close, and starts faster": {measured("lfu", 0.1, 0.497, 0.597, 0.697), true},
		"as close on average, but noisy":    {measured("lfu", 0.1, 0.52, 0.57, 0.701), false},
		"outside the band":                  {measured("lfu", 0.1, 0.48, 0.58, 0.68), false},
		"close, with nothing to offer":      {measured("lfu", 0.499, 0.497, 0.597, 0.697), false},
		"close on a single seed":            {measured("lfu", 0.1, 0.499), false},
	} {
		if pick := (field{leader, c.rival}).choose(model.BHR); (pick == c.rival) != c.wins {
			t.Errorf("%s: chose %s", name, pick.spec.Text)
		}
	}
}

func TestRaceAgreesWithRunningEverySeed(t *testing.T) {
	for _, metric := range model.Metrics() {
		c := contest{ctx: t.Context(), cache: tenth, metric: metric, lab: traitLab(scaleDown(small(), 0.1, traceViews), 0, sim.Options{}, 1)}
		specs := must(policy.List("study,lru,lfu,arc,s3fifo,lfu:slice=10%"))
		raced, full := must(c.decide(fieldOf(specs...), effort{shortlist: 1, race: 1})), fieldOf(specs...)
		if err := c.judge(full, mostSeeds); err != nil {
			t.Fatal(err)
		}
		if got, best := full.find(raced.pick.spec), full.ranked(metric)[0]; !metric.Suited(got.scores.Get(metric), best.scores.Get(metric)) {
			t.Errorf("%s: picked %s with %+v, and the best is %s with %+v", metric, got.spec.Text, got.scores, best.spec.Text, best.scores)
		}
		if worst := raced.ranked[len(raced.ranked)-1]; worst.rounds > 2 {
			t.Errorf("%s: %s was run %d times though it is last", metric, worst.spec.Text, worst.rounds)
		}
	}
}

func TestAWrongEstimateCannotStand(t *testing.T) {
	c := contest{ctx: t.Context(), cache: tenth, metric: model.BHR, lab: traitLab(scaleDown(small(), 0.1, traceViews), 0, sim.Options{}, 1)}
	f := fieldOf(must(policy.List("fifo,lfu"))...)
	f[1].basis, f[1].scores.BHR = Estimated, 0.99
	if err := c.judge(f[:1], 1); err != nil {
		t.Fatal(err)
	}
	if ranked := must(c.race(f, 3, traitBudget)); ranked[0] != f[1] || f[1].basis != Simulated || f[1].scores.BHR > 0.9 {
		t.Errorf("%+v", f[1])
	}
}

func TestTheSearchSeesOnlyTheFirstHalfOfALog(t *testing.T) {
	trace := workload.Generate(small(), 1)
	seen := must(logLab(trace, sim.Options{}).search.plan()).Trace
	if n := len(seen.Time); n > len(trace.Time)/2+1 || n < len(trace.Time)/2 || seen.Time[n-1] > trace.Time[len(trace.Time)/2] {
		t.Errorf("it sees %d of %d reads", n, len(trace.Time))
	}
}

func TestThinningKeepsTheHitRatio(t *testing.T) {
	trace := workload.Generate(small("objects", "20000", "zipf", "0.5"), 1)
	cache := model.CacheSize{Bytes: trace.CatalogueBytes() / 10}
	thinned := thin(trace, 8)
	if got, want := replay(thinned, sim.Options{}, "lru", cache).BHR, replay(trace, sim.Options{}, "lru", cache).BHR; math.Abs(got-want) > 0.02 || len(thinned.Size) != 2500 {
		t.Errorf("%g on %d videos, want about %g", got, len(thinned.Size), want)
	}
}

func TestThinningMakesUpForAVeryPopularVideo(t *testing.T) {
	trace := workload.Generate(small("objects", "5000", "zipf", "1.2"), 1)
	if share := float64(len(thin(trace, 2).Video)) / float64(len(trace.Video)); math.Abs(share-0.5) > 0.001 {
		t.Errorf("half the videos have %g of the reads", share)
	}
}

func TestALogOfManyVideosIsJudgedOnASample(t *testing.T) {
	const videos = mostVideos + 2
	trace := &model.Trace{Size: slices.Repeat([]int64{1000}, videos), Time: make([]int64, videos), Video: make([]int32, videos), Bitrate: 8000}
	for i := range trace.Video {
		trace.Video[i] = int32(i)
	}
	l := logLab(trace, sim.Options{})
	plan := must(l.judges[0].plan())
	if len(plan.Trace.Size) != videos/2 || l.thinnedTo != 0.5 || plan.Capacity(model.CacheSize{Bytes: 1e6}) != 5e5 || l.requests != videos-videos/5 {
		t.Errorf("%d videos, a share of %g, stand for %d requests", len(plan.Trace.Size), l.thinnedTo, l.requests)
	}
}

func TestCheckCountsEverySetAndMetric(t *testing.T) {
	trials := [][]trial{
		{{confirmed: 0.02, quick: 0.1, quickError: 0.01, fixed: []float64{0.5, 0, 0.5, 0.5, 0}}},
		{{confirmed: 0, quick: 0, quickError: 0.03, fixed: []float64{0, 0.01, 0.5, 0.5, 0.3}}},
	}
	want := Accuracy{Among: "study", Metric: model.DS, Workloads: 2, Confirmed: Record{1, 0.02}, Quick: Record{0.5, 0.1}, Fixed: Record{1, 0.01}, FixedPolicy: "pcaa", QuickError: 0.02}
	if got := summarise("study", model.DS, trials, 0); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
	tried := must(try(t.Context(), Request{Traits: small("objects", "100"), Cache: tenth}))
	if len(tried) != 8 || len(tried[0].fixed) != 5 || tried[0].confirmed > 0.05 || tried[0].fixed[4] < tried[0].confirmed {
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
	for name, r := range map[string]Request{"quick": {Traits: huge, Quick: true}, "5M-objects": {Traits: huge}, "S46": {Traits: trait.ScenarioTraits(46)}} {
		r.Cache = model.CacheSize{Share: 0.05}
		b.Run(name, func(b *testing.B) { benchmarkAdvise(b, r) })
	}
}

// BenchmarkScalingError compares the mean of three scaled-down traces with the
// mean of three at full size, on workloads of one to three million views.
func BenchmarkScalingError(b *testing.B) {
	var sum, worst, cells float64
	for _, traits := range trait.SampleToday(120, 11) {
		if traits.Requests < 1e6 || traits.Requests > 3e6 {
			continue
		}
		for _, share := range []float64{0.02, 0.2} {
			gauge := func(s scale) gauge { return gaugeOf(b.Context(), traitLab(s, 0, sim.Options{}, 1).judges[:3]...) }
			scaled, full := gauge(scaleDown(traits, share, traceViews)), gauge(scale{traits, traits.Objects})
			for _, spec := range must(policy.List("lru,lfu,pcma,lrlfu")) {
				gap := math.Abs(must(scaled(spec, model.CacheSize{Share: share})).BHR - must(full(spec, model.CacheSize{Share: share})).BHR)
				sum, worst, cells = sum+gap, max(worst, gap), cells+1
			}
		}
	}
	b.ReportMetric(sum/cells, "mean-bhr-error")
	b.ReportMetric(worst, "worst-bhr-error")
	b.ReportMetric(cells, "cells")
}
