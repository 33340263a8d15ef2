package advisor

import (
	"math"
	"slices"
	"testing"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func TestALevelGivesARangeThatHoldsItsEnds(t *testing.T) {
	level, _ := workload.LevelOf("typical")
	a := must(Advise(t.Context(), Request{Traits: small("recency", level.Name), Cache: tenth, Among: "lru,lfu,gdsf"}))
	if a.Warmup != workload.Warmup || hasWarning(a, "steady-popularity") {
		t.Errorf("a warm-up of %g; %v", a.Warmup, a.Warnings)
	}
	for _, strength := range []string{"0.45", "1.25"} {
		trace := workload.Generate(small("recency", strength), 99)
		got := replay(trace, sim.Options{Warmup: a.Warmup}, a.Recommended, tenth).BHR
		if got < a.Range.Low.BHR || got > a.Range.High.BHR {
			t.Errorf("at %s the bhr is %g, outside %+v", strength, got, a.Range)
		}
	}
	if !slices.ContainsFunc(a.Robustness, func(s Sensitivity) bool { return s.Trait == "recency" }) {
		t.Errorf("recency is not varied: %+v", a.Robustness)
	}
}

func TestSteadyPopularityIsPointedOutExceptInAScenario(t *testing.T) {
	for traits, want := range map[model.Traits]bool{small(): true, trait.ScenarioTraits(3): false} {
		a := must(Advise(t.Context(), Request{Traits: traits, Cache: tenth, Quick: true}))
		if hasWarning(a, "steady-popularity") != want || a.Range != nil || a.Warmup != 0 {
			t.Errorf("%+v: %v", traits, a.Warnings)
		}
	}
}

func TestALongerPeriodOfTheSameTrafficGivesMuchTheSameAdvice(t *testing.T) {
	advise := func(requests, period string) *Advice {
		traits := small("objects", "500", "requests", requests, "period", period,
			"recency", "typical", "session", "long")
		return must(Advise(t.Context(), Request{Traits: traits, Cache: tenth, Among: "lru,lfu,gdsf,s3fifo,fifo"}))
	}
	week, month := advise("14k", "7d"), advise("56k", "28d")
	gap := week.Result(week.Recommended).BHR - month.Result(month.Recommended).BHR
	if !slices.Contains(month.Suited, week.Recommended) || math.Abs(gap) > 0.04 {
		t.Errorf("%s for a week and %v for four, with a bhr %g apart", week.Recommended, month.Suited, gap)
	}
}

func TestCheckLogReplaysEachPickOnTheLog(t *testing.T) {
	if testing.Short() {
		t.Skip("it gives dozens of pieces of advice")
	}
	log := workload.Generate(small("objects", "400", "requests", "5000", "recency", "strong", "session", "full"), 5)
	a := must(CheckLog(t.Context(), nil, log))
	if a.Level != "strong" || len(a.Cases) != 6 || len(a.SizeErrors) != 4 || a.LRUError > 0.05 {
		t.Fatalf("%+v", a)
	}
	c, warm := a.Cases[3], sim.Options{Warmup: workload.Warmup}
	cache := model.CacheSize{Bytes: int64(c.CacheShare * must(Measure(log)).CatalogueBytes())}
	want := min(1, replay(log, warm, c.Answered.Policy, cache).BHR/replay(log, warm, c.Best, cache).BHR)
	if math.Abs(c.Answered.OfBest-want) > 1e-9 {
		t.Errorf("%+v, want %g of the best", c, want)
	}
}
