package selection

import (
	"math"
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	small   = must(trait.Answers{"objects": "300", "session": "short"}.Resolve()).Traits
	options = sim.Options{Startup: sim.DefaultStartup}
	tenth   = model.CacheSize{Share: 0.1}
)

func comparisonOf(t model.Traits, m model.Metric) Comparison {
	return Comparison{Workload: FromTraits(t, tenth.Of(t.CatalogueBytes()), options), Cache: tenth, Metric: m}
}

func measured(name string, ds float64, bhrs ...float64) *Candidate {
	c := &Candidate{Spec: policy.MustParse(name), Figures: Figures{Basis: Simulated}}
	for _, bhr := range bhrs {
		c.Samples = append(c.Samples, model.Scores{BHR: bhr, DS: ds, BF: bhr / ds, Offload: bhr})
	}
	c.Scores = Average(c.Samples)
	return c
}

func TestOtherMetricsDecideOnlyAmongTheSafe(t *testing.T) {
	leader := measured("lru", 0.5, 0.50, 0.60, 0.70)
	for name, c := range map[string]struct {
		rival *Candidate
		wins  bool
	}{
		"steadily close, and starts faster": {measured("lfu", 0.1, 0.497, 0.597, 0.697), true},
		"as close on average, but noisy":    {measured("lfu", 0.1, 0.52, 0.57, 0.701), false},
		"outside the band":                  {measured("lfu", 0.1, 0.48, 0.58, 0.68), false},
		"close, with nothing to offer":      {measured("lfu", 0.499, 0.497, 0.597, 0.697), false},
		"close on a single seed":            {measured("lfu", 0.1, 0.499), false},
	} {
		if pick := (Candidates{leader, c.rival}).Choose(model.BHR); (pick == c.rival) != c.wins {
			t.Errorf("%s: chose %s", name, pick.Spec.Text)
		}
	}
}

func TestRaceAgreesWithRunningEverySeed(t *testing.T) {
	for _, metric := range model.Metrics() {
		c := comparisonOf(small, metric)
		full := Of(must(policy.List("study,lru,lfu,arc,s3fifo,lfu:slice=10%"))...)
		if err := c.Run(t.Context(), full, 1); err != nil {
			t.Fatal(err)
		}
		raced := must(c.runRace(t.Context(), full, traitBudget, nil))
		if worst := raced.Ranked[len(raced.Ranked)-1]; worst.Runs > 2 {
			t.Errorf("%s: %s was run %d times though it is last", metric, worst.Spec.Text, worst.Runs)
		}
		if err := c.Run(t.Context(), full, mostSeeds); err != nil {
			t.Fatal(err)
		}
		pick, best := raced.Pick, full.Ranked(metric)[0]
		if !metric.Suited(pick.Scores.Get(metric), best.Scores.Get(metric)) {
			t.Errorf("%s: picked %s, and the best is %s", metric, pick.Spec.Text, best.Spec.Text)
		}
	}
}

func TestAWrongEstimateCannotStand(t *testing.T) {
	c, candidates := comparisonOf(small, model.BHR), Of(must(policy.List("fifo,lfu"))...)
	lfu := candidates[1]
	lfu.Basis, lfu.Scores.BHR = Estimated, 0.99
	if err := c.Run(t.Context(), candidates[:1], 1); err != nil {
		t.Fatal(err)
	}
	decision := must(c.runRace(t.Context(), candidates, traitBudget, nil))
	if decision.Pick != lfu || lfu.Basis != Simulated || lfu.Scores.BHR > 0.9 {
		t.Errorf("%+v", lfu)
	}
}

func TestTuningTellsRivalsHowLongAStartIs(t *testing.T) {
	c := comparisonOf(small, model.DS)
	c.Cache = model.CacheSize{Share: 0.002}
	lrlfu := Of(policy.MustParse("lrlfu"))
	if err := c.Run(t.Context(), lrlfu, 1); err != nil {
		t.Fatal(err)
	}
	tuned := must(c.tune(t.Context(), lrlfu, lrlfu, traitBudget))
	// Only first views must wait, and they are a tenth.
	if len(tuned) != 1 || tuned[0].Scores.DS > 0.25 || lrlfu[0].Scores.DS < 0.5 {
		t.Errorf("from %+v to %+v", lrlfu[0], tuned)
	}
}

func TestTuningSeesOnlyTheFirstHalfOfALog(t *testing.T) {
	log := workload.Generate(small, 1)
	seen := must(FromLog(log, 1e9, options).tuning.plan()).Trace
	half, n := len(log.Time)/2, len(seen.Time)
	if n > half+1 || n < half || seen.Time[n-1] > log.Time[half] {
		t.Errorf("it sees %d of %d reads", n, len(log.Time))
	}
}

func TestALogOfManyVideosIsReplayedAsASample(t *testing.T) {
	const videos = mostVideos + 2
	log := &model.Trace{
		Size:    slices.Repeat([]int64{1000}, videos),
		Time:    make([]int64, videos),
		Video:   make([]int32, videos),
		Bitrate: 8000,
	}
	for i := range log.Video {
		log.Video[i] = int32(i)
	}
	w := FromLog(log, 1e6, options)
	plan := must(w.Traces[0].plan())
	if len(plan.Trace.Size) != videos/2 || plan.Capacity(model.CacheSize{Bytes: 1e6}) != 5e5 {
		t.Errorf("%d videos", len(plan.Trace.Size))
	}
	if w.Kept != 0.5 || w.Requests != videos-videos/5 {
		t.Errorf("a share of %g stands for %d requests", w.Kept, w.Requests)
	}
}

func TestAnIntervalHoldsTheLuckOfTheMostViewedVideos(t *testing.T) {
	traits := must(trait.Answers{"objects": "20k", "zipf": "1.15", "size-spread": "70%"}.Resolve()).Traits
	c, lru := comparisonOf(traits, model.BHR), Of(policy.MustParse("lru"))
	if err := c.Run(t.Context(), lru, 8); err != nil {
		t.Fatal(err)
	}
	doubt := NewDoubt(traits, c.Workload.Scale, tenth.Of(traits.CatalogueBytes()))
	narrow, wide := *lru[0].Interval, doubt.Widen(lru[0].Scores, *lru[0].Interval)
	var outsideNarrow int
	for seed := range uint64(6) {
		full := must(Scale{traits, traits.Objects}.Trace(options, seed+1).Scores(t.Context(), lru[0].Spec, tenth))
		for _, m := range model.Metrics() {
			if full.Get(m) < wide.Low.Get(m) || full.Get(m) > wide.High.Get(m) {
				t.Errorf("seed %d: %s of %g is outside %+v", seed+1, m, full.Get(m), wide)
			}
		}
		if math.Abs(full.BHR-lru[0].Scores.BHR) > narrow.High.BHR-lru[0].Scores.BHR {
			outsideNarrow++
		}
	}
	if outsideNarrow == 0 {
		t.Error("the seeds' own interval was enough, so this workload tests nothing")
	}
}

func TestOnASampleASmallGainMayNotCostOffload(t *testing.T) {
	listed := &Candidate{Figures: Figures{Scores: model.Scores{BHR: 0.7, Offload: 0.7}}}
	for scores, want := range map[model.Scores]bool{
		{BHR: 0.71, Offload: 0.5}:  false,
		{BHR: 0.71, Offload: 0.69}: true,
		{BHR: 0.73, Offload: 0.5}:  true,
	} {
		tuned := &Candidate{TunedFrom: listed, Figures: Figures{Scores: scores}}
		if got := (Comparison{Metric: model.BHR}).isWorthItsWaste(tuned); got != want {
			t.Errorf("%+v is kept: %v", scores, got)
		}
	}
}

func TestATunedLeaderIsReplayedBesideItsListedSetting(t *testing.T) {
	listed, leader := measured("retention", 0.1, 0.7), measured("retention:fill=ahead", 0.1, 0.71)
	leader.TunedFrom = listed
	other := measured("retention:start=1", 0.1, 0.705)
	kept := Comparison{Metric: model.BHR}.hopeful(Candidates{leader, other, listed}, 3)
	if !slices.Equal(kept, Candidates{leader, listed}) {
		t.Errorf("%d of the three are kept", len(kept))
	}
}

func TestTheGapDoesNotMoveWithWhatTheAnchorWastes(t *testing.T) {
	c := Comparison{Workload: FromLog(workload.Generate(small, 1), 1e9, options), Cache: tenth}
	anchors := Of(policy.MustParse("lru"), policy.MustParse(policy.SlicedBaseline))
	if err := c.Run(t.Context(), anchors, 1); err != nil {
		t.Fatal(err)
	}
	// As if the reported figures were of a larger sample.
	anchors[0].Scores.BHR += 0.02
	anchors[0].Scores.Offload -= 0.5
	lru, best, err := c.Workload.Gap(t.Context(), anchors[0], tenth)
	want := anchors[1].Scores.Offload + 0.02
	if err != nil || math.Abs(lru-want) > 1e-9 || best <= lru {
		t.Errorf("from %v to %v, %v; want from %v", lru, best, err, want)
	}
}
