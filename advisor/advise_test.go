package advisor

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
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

// small is a workload of 3,000 views, with any flags changed.
func small(flags ...string) model.Traits {
	answers := trait.Answers{"objects": "300", "session": "short"}
	for pair := range slices.Chunk(flags, 2) {
		answers[pair[0]] = pair[1]
	}
	return must(answers.Resolve()).Traits
}

var tenth = model.CacheSize{Share: 0.1}

func replay(trace *model.Trace, options sim.Options, name string, cache model.CacheSize) model.Scores {
	plan := must(sim.NewPlan(trace, options))
	parts := must(plan.Run(context.Background(), policy.MustParse(name).Factory(), plan.Capacity(cache)))
	return sim.Total(parts).Scores()
}

func hasWarning(a *Advice, code string) bool {
	return slices.ContainsFunc(a.Warnings, func(w model.Warning) bool { return w.Code == code })
}

func TestAdviceFollowsFromItsOwnTable(t *testing.T) {
	for i, among := range []string{"all", "study", "nginx", "squid", "lru,belady,lfu:admit=2,arc"} {
		for _, r := range []Request{{Quick: true}, {}, {Trace: workload.Generate(small(), 7)}} {
			r.Traits, r.Cache, r.Among, r.Metric = small(), tenth, among, model.Metrics()[i%4]
			a := must(Advise(t.Context(), r))
			best := a.Leader(r.Metric).Get(r.Metric)
			var suited []string
			for _, result := range a.Results {
				if !result.Bound && result.Basis == a.Basis && r.Metric.Suited(result.Get(r.Metric), best) {
					suited = append(suited, result.Policy)
				}
			}
			if !slices.Equal(suited, a.Suited) || !slices.Contains(suited, a.Recommended) || len(a.Why) < 2 {
				t.Errorf("%s, %s: recommended %s of %v, and the table has %v",
					among, a.Basis, a.Recommended, a.Suited, suited)
			}
			beatsCeiling := r.Metric.Better(best, a.Ceiling.Get(r.Metric))
			beatsBound := a.UpperBound != nil && a.Result(a.Recommended).BHR > *a.UpperBound
			if beatsCeiling || beatsBound {
				t.Errorf("%s, %s: %g is beyond the limits %+v", among, a.Basis, best, a.Ceiling)
			}
			if !policy.IsProxy(among) {
				continue
			}
			if a.Deployment.Plain.Policy != among || a.Deployment.Best.Policy != a.Recommended {
				t.Errorf("%s, %s: %+v", among, a.Basis, a.Deployment)
			}
		}
	}
}

func TestFiguresAreThoseOfAPlainSimulation(t *testing.T) {
	r := Request{Traits: small(), Cache: tenth, Among: "study", Metric: model.Offload}
	a := must(Advise(t.Context(), r))
	var want float64
	for seed := range a.Seeds {
		trace := workload.Generate(small(), uint64(seed+1))
		want += replay(trace, sim.Options{}, a.Recommended, tenth).Offload / float64(a.Seeds)
	}
	got := a.Result(a.Recommended)
	if math.Abs(got.Offload-want) > 1e-12 || a.Basis != Simulated || !got.Tuned {
		t.Errorf("%+v, want a tuned setting with an offload of %g", got, want)
	}
	if again := must(Advise(t.Context(), r)); !reflect.DeepEqual(a, again) {
		t.Error("the same request got other advice")
	}

	trace := workload.Generate(small(), 3)
	r = Request{Trace: trace, Cache: tenth, Among: "lru,lfu", Metric: model.BHR, DiskBandwidth: 2e7}
	a = must(Advise(t.Context(), r))
	advised := a.Result("lru").Scores
	replayed := replay(trace, sim.Options{Warmup: 0.2, DiskBandwidth: 2e7}, "lru", tenth)
	if advised != replayed || a.Basis != Replayed {
		t.Errorf("%+v, want %+v", advised, replayed)
	}
}

func TestAStudyCellIsMeasuredAndShowsItsPublishedVerdict(t *testing.T) {
	cache := model.CacheSize{Share: 0.05}
	r := Request{Traits: trait.ScenarioTraits(1), Cache: cache, Among: "study", Metric: model.BHR, Quick: true}
	a := must(Advise(t.Context(), r))
	showsVerdict := slices.Equal(a.Published, []string{"pcma", "pcaa"})
	if a.Basis != Measured || a.Seeds != 3 || !showsVerdict || len(a.Results) != 5 {
		t.Errorf("%+v", a)
	}
}

func TestAListOfProxiesSearchesTheirSettings(t *testing.T) {
	r := Request{Traits: small(), Cache: tenth, Among: "varnish,nginx", Metric: model.Offload}
	a := must(Advise(t.Context(), r))
	hasSettings := strings.Contains(a.Recommended, ":")
	triedPassing := a.Result("varnish:range=pass").Policy != ""
	if !hasSettings || a.Deployment.Best.Offload <= a.Deployment.Plain.Offload || !triedPassing {
		t.Errorf("%s, %+v", a.Recommended, a.Deployment)
	}
}

func TestSizing(t *testing.T) {
	r := Request{Traits: small(), Cache: tenth, Among: "lfu", Metric: model.BHR, Target: new(0.7), OriginPrice: 0.5}
	a := must(Advise(t.Context(), r))
	at := func(name string, bytes float64) (bhr float64) {
		cache := model.CacheSize{Share: bytes / small().CatalogueBytes()}
		for seed := range uint64(3) {
			bhr += replay(workload.Generate(small(), seed+1), sim.Options{}, name, cache).BHR / 3
		}
		return bhr
	}
	bytes := float64(a.Sizing.Target.CacheBytes)
	if at("lfu", 1.001*bytes) < 0.699 || at("lfu", 0.9*bytes) >= 0.7 {
		t.Errorf("%+v is not the smallest cache for the target", a.Sizing.Target)
	}
	got, want := at("lru", float64(a.Sizing.LRUBytes)), at("lfu", float64(a.CacheBytes))
	if math.Abs(got-want) > 0.02 || a.Sizing.LRUBytes <= a.CacheBytes {
		t.Errorf("LRU has %g with %d bytes, want %g", got, a.Sizing.LRUBytes, want)
	}
	// A view every 4 s for 30 days, of 36% of 600 MB.
	noCache := 0.5 * 648_000 * 0.36 * 0.6
	withCache := noCache * (1 - a.Result("lfu").Offload)
	if math.Abs(a.Money.NoCache-noCache) > 0.1 || math.Abs(a.Money.Recommended-withCache) > 1 {
		t.Errorf("%+v, want %g with no cache", a.Money, noCache)
	}
	r.Target = new(0.95)
	target := must(Advise(t.Context(), r)).Sizing.Target
	if target.Reachable || !target.BeyondCeiling {
		t.Errorf("%+v, but a tenth of all views are first views", target)
	}
}

func TestRobustnessNamesTheTraitThatMatters(t *testing.T) {
	// Keeping prefixes wins on offload only while viewers leave early.
	for session, shaky := range map[string]bool{"full": false, "long": false, "50%": true} {
		traits := small("session", session)
		r := Request{Traits: traits, Cache: tenth, Among: "prefix,lfu", Metric: model.Offload, Quick: true}
		a := must(Advise(t.Context(), r))
		blamesSession := slices.ContainsFunc(a.Robustness, func(s Sensitivity) bool {
			return s.Trait == "session" && !s.Holds && s.Better != a.Recommended
		})
		if blamesSession != shaky || len(a.Robustness) < 10 {
			t.Errorf("%s: %+v", session, a.Robustness)
		}
	}
}

func TestSitesAreComparedWithATree(t *testing.T) {
	a := must(Advise(t.Context(), Request{Traits: small("sites", "4"), Cache: tenth, Among: "lrlfu"}))
	if !strings.HasPrefix(a.Tree.Policy, "tree") || a.Tree.BHR <= a.Result("lrlfu").BHR {
		t.Errorf("sites with the same tastes should gain by sharing: %+v against %+v", a.Tree, a.Result("lrlfu"))
	}
}

func TestWarnings(t *testing.T) {
	glimpses := small("session", "5%")
	sparseLog := traces.Pace(workload.Generate(small("period", "30d"), 1), 10)
	for code, r := range map[string]Request{
		"no-gain": {Traits: glimpses, Cache: tenth, Among: "lru,fifo"},
		"negative-offload": {
			Traits: glimpses, Cache: model.CacheSize{Share: 0.3}, Among: "lfu,prefix:size=0.1%", Metric: model.BHR,
		},
		"short-log":     {Trace: workload.Generate(small(), 1), Cache: model.CacheSize{Share: 0.9}, Among: "lru"},
		"outside-sweep": {Traits: small("zipf", "2"), Cache: tenth, Quick: true},
		"not-swept":     {Traits: small(), Cache: tenth, Quick: true, Among: "lru,lru:admit=7"},
		"shortened":     {Traits: small("requests", "1e9"), Cache: tenth, Among: "lru"},
		"tiny-cache":    {Traits: small(), Cache: model.CacheSize{Bytes: 500}, Among: "lru"},
		"slow-disk":     {Traits: small(), Cache: tenth, Among: "lru", DiskBandwidth: 1e6},
		"traits-only":   {Trace: workload.Generate(small(), 1), Cache: tenth, Quick: true},
		"own-hits":      {Trace: sparseLog, Cache: tenth, Among: "lru", Metric: model.BHR},
		"coarse":        {Traits: small("objects", "200k"), Cache: model.CacheSize{Share: 0.0003}, Among: "lru"},
		"holds-all":     {Traits: small(), Cache: model.CacheSize{Bytes: 1e15}, Among: "lru"},
	} {
		if a := must(Advise(t.Context(), r)); !hasWarning(a, code) {
			t.Errorf("no %s in %v", code, a.Warnings)
		}
	}
}

func TestTinyWorkloadsGetAdvice(t *testing.T) {
	one := small("objects", "1", "requests", "1", "cacheable", "0%")
	for _, metric := range model.Metrics() {
		requests := []Request{
			{Traits: one},
			{Traits: one, Quick: true},
			{Trace: workload.Generate(one, 1)},
			{Trace: workload.Generate(small("objects", "2"), 1)},
		}
		for _, r := range requests {
			r.Cache, r.Metric, r.Target = model.CacheSize{Bytes: 1}, metric, new(0.5)
			if a := must(Advise(t.Context(), r)); !slices.Contains(a.Suited, a.Recommended) {
				t.Errorf("%+v", a)
			}
		}
	}
}

func TestBadRequests(t *testing.T) {
	for want, r := range map[string]Request{
		"--cache":          {Traits: small()},
		"objects":          {Cache: tenth},
		"no metric":        {Traits: small(), Cache: tenth, Metric: "speed"},
		"knows the future": {Traits: small(), Cache: tenth, Among: "belady"},
		"out of range":     {Traits: small(), Cache: tenth, Target: new(math.NaN())},
		"no results":       {Traits: small(), Cache: tenth, Among: "lru:admit=7", Quick: true},
		"no reads":         {Trace: &model.Trace{}, Cache: tenth},
	} {
		_, err := Advise(t.Context(), r)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Advise(ctx, Request{Traits: small(), Cache: tenth}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestHarmIsAvoidedUnlessTheMetricWasChosen(t *testing.T) {
	r := Request{Traits: small("session", "10%"), Cache: model.CacheSize{Share: 0.6}, Among: "nginx"}
	a := must(Advise(t.Context(), r))
	if a.Metric != model.Offload || a.Result(a.Recommended).Offload <= 0 || a.Result(a.SetAside).Offload >= 0 {
		t.Errorf("by %s, %s in place of %q", a.Metric, a.Recommended, a.SetAside)
	}
	r.Metric = model.BHR
	a = must(Advise(t.Context(), r))
	if a.Metric != model.BHR || a.Result(a.Recommended).Offload >= 0 || a.Result(a.Harmless).Offload <= 0 {
		t.Errorf("by %s, %s beside %q", a.Metric, a.Recommended, a.Harmless)
	}
	if a.Deployment.Harmless == nil || a.Deployment.Harmless.Policy != a.Harmless {
		t.Errorf("%+v", a.Deployment)
	}
}

func TestATargetDoesNotDependOnTheCacheThatWasGiven(t *testing.T) {
	// Slices lead with a small cache, and only whole files reach the target.
	lectures := small("objects", "800", "requests", "5000", "cacheable", "90%", "zipf", "0.498", "session", "35%")
	var sizes []float64
	for _, share := range []float64{0.02, 0.28, 0.97} {
		r := Request{Traits: lectures, Cache: model.CacheSize{Share: share}, Among: "nginx", Target: new(0.8)}
		target := must(Advise(t.Context(), r)).Sizing.Target
		if !target.Reachable || target.Policy != "nginx" {
			t.Fatalf("with %g: %+v", share, target)
		}
		sizes = append(sizes, float64(target.CacheBytes))
	}
	if slices.Max(sizes) > 1.02*slices.Min(sizes) {
		t.Errorf("sizes of %v", sizes)
	}
}

func TestEachSiteHasItsShareOfTheCache(t *testing.T) {
	traits := small("sites", "10", "requests", "30k")
	cache := model.CacheSize{Bytes: int64(1.5 * traits.CatalogueBytes())}
	a := must(Advise(t.Context(), Request{Traits: traits, Cache: cache, Among: "lru,lfu", Metric: model.BHR}))
	if hasWarning(a, "holds-all") || a.SiteCacheBytes != cache.Bytes/10 || a.Sizing.LRUBytes <= cache.Bytes {
		t.Errorf("%d bytes at a site, LRU needs %d; %v", a.SiteCacheBytes, a.Sizing.LRUBytes, a.Warnings)
	}
}

func TestQuickAdviceSplitsTheViewsOverSitesAndRenditions(t *testing.T) {
	traits := small("objects", "2000", "requests", "40k", "sites", "6", "delivery", "hls", "ladder", "1,3Mbps")
	r := Request{Traits: traits, Cache: model.CacheSize{Share: 0.3}, Among: "lru", Metric: model.BHR}
	want := must(Advise(t.Context(), r)).Result("lru").BHR
	r.Quick = true
	if got := must(Advise(t.Context(), r)).Result("lru").BHR; math.Abs(got-want) > 0.06 {
		t.Errorf("estimated at %g, and simulated at %g", got, want)
	}
}
