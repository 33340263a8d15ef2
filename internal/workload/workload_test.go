package workload

import (
	"cmp"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

func usual() model.Traits {
	return model.Traits{Objects: 2000, Requests: 20_000, Period: 80_000, Zipf: 0.8, VideoSize: 100e6, SizeSpread: 0.2,
		Session: "long", Cacheable: 0.5, Bitrate: 1.5e6, Arrivals: "poisson"}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %v, want %v ± %v", what, got, want, tolerance)
	}
}

// viewsOf counts each video's views among some reads.
func viewsOf(trace *model.Trace, keep func(read int) bool) []int64 {
	counts := make([]int64, len(trace.Size))
	for i, video := range trace.Video {
		if keep(i) {
			counts[video]++
		}
	}
	return counts
}

func every(int) bool { return true }

func TestViewsFollowTheModel(t *testing.T) {
	// K = 24 gives 24, 12, 8, 6 and 5 views, and five videos are viewed once.
	traits := usual()
	traits.Objects, traits.Requests, traits.Zipf = 10, 60, 1
	got := viewsOf(Generate(traits, 1), every)
	slices.SortFunc(got, func(a, b int64) int { return cmp.Compare(b, a) })
	if want := []int64{24, 12, 8, 6, 5, 1, 1, 1, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCountsAreExactAtAnyFeasibleTraits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(300) {
		traits := usual()
		traits.Objects, traits.Zipf = 1+random.Int64N(200), []float64{0, 0.4, 1, MaxZipf}[seed%4]
		traits.Cacheable = float64(random.Int64N(traits.Objects+1)) / float64(traits.Objects)
		traits.Requests = traits.Objects + repeated(traits)*(1+random.Int64N(20))
		traits.Requests += min(repeated(traits), random.Int64N(5))
		trace := Generate(traits, seed)
		again := slices.DeleteFunc(viewsOf(trace, every), func(views int64) bool { return views == 1 })
		asLarge := int64(len(trace.Video)) == traits.Requests && int64(len(trace.Size)) == traits.Objects
		if !asLarge || int64(len(again)) != repeated(traits) || !slices.IsSorted(trace.Time) {
			t.Fatalf("%+v: %d views of %d videos, %d repeated", traits, len(trace.Video), len(trace.Size), len(again))
		}
		measured := Measure(trace).Traits
		if measured.Requests != traits.Requests || repeated(measured) != repeated(traits) {
			t.Fatalf("%+v is measured as %+v", traits, measured)
		}
	}
}

func TestASeedFixesTheTraceAndTraitsDrawApart(t *testing.T) {
	first, other := Generate(usual(), 1), usual()
	if !reflect.DeepEqual(first, Generate(usual(), 1)) || slices.Equal(first.Video, Generate(usual(), 2).Video) {
		t.Error("the seed does not decide the trace")
	}
	other.Session, other.NoStore = "short", 0.1
	second := Generate(other, 1)
	sameViews := slices.Equal(first.Video, second.Video) && slices.Equal(first.Time, second.Time)
	if !sameViews || !slices.Equal(first.Size, second.Size) {
		t.Error("the session changed other draws")
	}
}

func TestMeasureUndoesGenerate(t *testing.T) {
	for seed := range uint64(20) {
		want := usual()
		want.Zipf, want.Cacheable = 0.3*float64(seed%5), []float64{0.1, 0.3, 0.5, 1}[seed%4]
		want.Session = []string{"long", "short", "full", "40%", "70%:10%,30%:100%"}[seed/4]
		want.NoStore = 0.2 * float64(seed%2)
		profile := Measure(Generate(want, seed))
		got := profile.Traits
		sameCounts := got.Objects == want.Objects && got.Requests == want.Requests
		if !sameCounts || got.Cacheable != want.Cacheable || got.Bitrate != want.Bitrate {
			t.Errorf("got %+v, want %+v", got, want)
		}
		near(t, "zipf", got.Zipf, want.Zipf, 0.01)
		near(t, "gap to the fitted model", profile.ZipfGap, 0, 0.005)
		near(t, "period", got.Period/want.Period, 1, 0.03)
		near(t, "size", float64(got.VideoSize)/float64(want.VideoSize), 1, 0.02)
		near(t, "spread", got.SizeSpread, want.SizeSpread, 0.015)
		near(t, "no-store", got.NoStore, want.NoStore, 0.015)
		near(t, "watched share", profile.WatchedShare, SessionOf(want.Session).Mean(), 0.01)
		near(t, "session "+got.Session, SessionOf(got.Session).Mean(), SessionOf(want.Session).Mean(), 0.01)
	}
}

func TestMeasureFoldsReadsIntoViewsAndRenditionsIntoTitles(t *testing.T) {
	// One view reads bytes 0 to 30 with an overlap, then a fifth of another rendition.
	profile := Measure(&model.Trace{
		Bitrate: 8, Size: []int64{100, 200}, Title: []int32{0, 0},
		Time: []int64{0, 1, 2, 3}, Video: []int32{0, 0, 1, 1}, View: []int32{0, 0, 0, 1},
		From: []int64{0, 10, 60, 0}, To: []int64{20, 30, 100, 200},
	})
	got := profile.Traits
	halfLeaveHalfway := profile.Retention[9] == 1 && profile.Retention[10] == 0.5
	if got.Objects != 1 || got.Requests != 2 || got.Session != "50%:50%,50%:100%" || !halfLeaveHalfway {
		t.Errorf("got %+v", profile)
	}
}

func TestAScaledWorkloadBehavesLikeTheFullOne(t *testing.T) {
	traits := usual()
	traits.Objects, traits.Requests, traits.Period = 20_000, 200_000, 400_000
	traits.SizeSpread = 0 // or the sizes of the few most popular videos decide
	full, small := Generate(traits, 1), GenerateScaled(traits, 4000, 2)
	near(t, "share kept", small.Sample, 0.2, 0)
	near(t, "videos", float64(len(small.Size)), 4000, 0)
	near(t, "views", float64(len(small.Video)), 40_000, 2)
	for _, name := range []string{"lru", "pcma", "lrlfu"} {
		var scores []model.Scores
		for _, trace := range []*model.Trace{full, small} {
			plan, _ := sim.NewPlan(trace, sim.Options{})
			capacity := plan.Capacity(model.CacheSize{Bytes: 200e9})
			parts, _ := plan.Run(t.Context(), policy.MustParse(name).Factory(), capacity)
			scores = append(scores, parts[0].Scores())
		}
		near(t, name+" bhr", scores[1].BHR, scores[0].BHR, 0.01)
		near(t, name+" ds", scores[1].DS, scores[0].DS, 0.01)
	}
	if !reflect.DeepEqual(GenerateScaled(usual(), 2000, 1), Generate(usual(), 1)) {
		t.Error("a workload that is small enough was scaled")
	}
}

func TestDriftAndSitesChangeWhichVideosArePopular(t *testing.T) {
	early := func(_ *model.Trace, read int) bool { return read < 10_000 }
	atFirstSite := func(trace *model.Trace, read int) bool { return trace.Site[read] == 0 }
	for name, c := range map[string]struct {
		change  func(*model.Traits)
		inFirst func(*model.Trace, int) bool
		alike   bool
	}{
		"no drift":         {func(*model.Traits) {}, early, true},
		"drift":            {func(t *model.Traits) { t.Drift, t.DriftEvery = 1000, 10_000 }, early, false},
		"the same tastes":  {func(t *model.Traits) { t.Sites = 2 }, atFirstSite, true},
		"different tastes": {func(t *model.Traits) { t.Sites, t.SiteShift = 2, 1000 }, atFirstSite, false},
	} {
		traits := usual()
		c.change(&traits)
		trace := Generate(traits, 1)
		first := viewsOf(trace, func(i int) bool { return c.inFirst(trace, i) })
		second := viewsOf(trace, func(i int) bool { return !c.inFirst(trace, i) })
		top := slices.Index(first, slices.Max(first))
		if alike := 2*second[top] > first[top]; alike != c.alike {
			t.Errorf("%s: the favourite of one half has %d views there and %d in the other",
				name, first[top], second[top])
		}
	}
}

func TestParetoGapsHaveAFloorAndTheSameMean(t *testing.T) {
	traits := usual()
	traits.Arrivals = "pareto"
	times, shortest := Generate(traits, 1).Time, int64(math.MaxInt64)
	for i := range times[1:] {
		shortest = min(shortest, times[i+1]-times[i])
	}
	near(t, "shortest gap", float64(shortest), 4000.0/3, 2)
	near(t, "period", float64(times[len(times)-1])/1000/traits.Period, 1, 0.15)
}

func TestZipfForUndoesTopShare(t *testing.T) {
	drawn := TopShare(Popularity(usual()), 0.1)
	alpha, ok := ZipfFor(usual(), 0.1, drawn)
	near(t, "zipf", alpha, 0.8, 0.002)
	_, tooFew := ZipfFor(usual(), 0.1, 0.05)
	if !ok || tooFew {
		t.Errorf("reachable: %v, and %v for fewer views than an even share", ok, tooFew)
	}
}

func TestSessions(t *testing.T) {
	for text, want := range map[string]struct {
		spelling string
		mean     float64
	}{
		" Long": {"long", 0.6875}, "short": {"short", 0.36}, "0.4": {"40%", 0.4}, "100%": {"100%", 1},
		"30%:100%; 70%:10%": {"70%:10%,30%:100%", 0.37},
	} {
		session, spelling, err := ParseSession(text)
		near(t, text, session.Mean(), want.mean, 1e-9)
		if spelling != want.spelling {
			t.Errorf("%q is spelled %q, %v", text, spelling, err)
		}
	}
	for text, want := range map[string]string{
		"shrot": `"short"`, "50%:10%": "add up to 50%",
		"0%": "not a session", "100%:0%": "not a session", "100%:200%": "not a session",
	} {
		_, _, err := ParseSession(text)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestTooLargeATraceIsRefused(t *testing.T) {
	huge := usual()
	huge.Requests = 1e9
	if !badinput.Is(CheckSize(huge)) || CheckSize(usual()) != nil {
		t.Errorf("got %v and %v", CheckSize(huge), CheckSize(usual()))
	}
}
