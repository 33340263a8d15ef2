package workload

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/model"
)

func audience(recency string) model.Traits {
	return model.Traits{
		Objects: 4000, Requests: 60_000, Period: 7 * 86400, Zipf: 0.8, VideoSize: 1e8, SizeSpread: 0.5,
		Session: "40%", Cacheable: 0.7, Bitrate: 2e6, Arrivals: "poisson", Recency: recency,
	}
}

// soonAgain is the share of views that come within a hundredth of the trace after the last of their video.
func soonAgain(trace *model.Trace) (share float64) {
	last := map[int32]int{}
	for i, video := range trace.Video {
		before, seen := last[video]
		if seen && i-before < len(trace.Video)/100 {
			share += 1 / float64(len(trace.Video))
		}
		last[video] = i
	}
	return share
}

func TestEachLevelIsMeasuredAsItself(t *testing.T) {
	shuffled := Generate(audience(""), 1)
	if strength := Strength(Measure(shuffled).Traits); strength > 0.05 {
		t.Errorf("shuffled views have a strength of %g", strength)
	}
	before := soonAgain(shuffled)
	for _, level := range Levels() {
		trace := Generate(audience(level.Name), 1)
		measured := Measure(trace).Traits
		if got := NearestLevel(Strength(measured)); got != level {
			t.Errorf("%s is measured at %g", level.Name, Strength(measured))
		}
		if measured.Requests != 60_000 || measured.Objects != 4000 || !slices.IsSorted(trace.Time) {
			t.Errorf("%s: %d views of %d videos", level.Name, measured.Requests, measured.Objects)
		}
		if soonAgain(trace) <= before {
			t.Errorf("%s bunches views no more than the level below", level.Name)
		}
		before = soonAgain(trace)
	}
}

func TestMeasuredTraitsMakeTheTraceAgain(t *testing.T) {
	// A flat head of short videos that are watched further, which no plain traits describe.
	traits := audience("strong")
	traits.Popularity = "0.6,0.3;0.01,0.4,0.3,1.8;0.1,1.5,0.6,1.2;1,1,1.1,0.8;2,1,1.2,0.7"
	original := Generate(traits, 1)
	measured := Measure(original).Traits
	again := Generate(measured, 2)
	watched := func(trace *model.Trace) (bytes float64) {
		for _, to := range trace.To {
			bytes += float64(to)
		}
		return bytes
	}
	busiestHour := func(trace *model.Trace) float64 { return slices.Max(measureRhythm(trace.Time)) }
	top := func(trace *model.Trace) float64 { return TopShare(Popularity(Measure(trace).Traits), 0.01) }
	for name, of := range map[string]func(*model.Trace) float64{
		"bunching": soonAgain, "watched bytes": watched, "the busiest hour": busiestHour, "the top 1%": top,
	} {
		if got, want := of(again), of(original); math.Abs(got/want-1) > 0.06 {
			t.Errorf("%s: %g, want %g", name, got, want)
		}
	}
	if length := len(measured.Recency) + len(measured.Popularity); length > 4000 {
		t.Errorf("the traits take %d bytes", length)
	}
	if !reflect.DeepEqual(again, Generate(measured, 2)) {
		t.Error("the same seed gave another trace")
	}
}

func TestWhatIsMeasuredCanBeReadBack(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 15))
		traits := audience([]string{"", "weak", "strong", "4"}[seed%4])
		traits.Objects = 1 + random.Int64N(3000)
		traits.Requests = traits.Objects * (2 + random.Int64N(8))
		traits.Zipf, traits.Period = 3*random.Float64(), math.Pow(10, 7*random.Float64())
		measured := Measure(Generate(traits, seed)).Traits
		_, recency, recencyErr := ParseRecency(measured.Recency)
		_, shape, shapeErr := ParseShape(measured.Popularity)
		if recency != measured.Recency || shape != measured.Popularity {
			t.Fatalf("seed %d: %v, %v, for %+v", seed, recencyErr, shapeErr, measured)
		}
		if views := len(Generate(measured, 1).Video); int64(views) != measured.Requests {
			t.Errorf("seed %d: %d views, want %d", seed, views, measured.Requests)
		}
	}
}

func TestBadRecenciesAndShapesAreRefused(t *testing.T) {
	good := Measure(Generate(audience("typical"), 1)).Traits.Recency
	for _, text := range []string{"typcal", "0", "9", "-1", "1,2,3", good[:50], "nan" + good[1:], "1" + good[1:]} {
		_, _, err := ParseRecency(text)
		if err == nil || !strings.Contains(err.Error(), "typical") {
			t.Errorf("%.20q: %v", text, err)
		}
	}
	for _, text := range []string{
		"flat", "0,0;1,1,1,1", "0,0;0.5,1,1,1;2,1,1,1", "0,0;1,0,1,1;2,1,1,1", "9,0;1,1,1,1;2,1,1,1",
	} {
		if _, _, err := ParseShape(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func FuzzMeasuredTraits(f *testing.F) {
	measured := Measure(Generate(audience("typical"), 1)).Traits
	f.Add(measured.Recency, measured.Popularity)
	f.Fuzz(func(t *testing.T, recency, shape string) {
		traits := audience("")
		traits.Objects, traits.Requests = 60, 600
		_, traits.Recency, _ = ParseRecency(recency)
		_, traits.Popularity, _ = ParseShape(shape)
		trace := Generate(traits, 1)
		if len(trace.Video) != 600 || !slices.IsSorted(trace.Time) || slices.Min(trace.Size) < 1 {
			t.Errorf("%d views of %v", len(trace.Video), trace.Size)
		}
	})
}
