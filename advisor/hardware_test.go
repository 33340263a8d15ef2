package advisor

import (
	"cmp"
	"errors"
	"math"
	"reflect"
	"testing"

	"cacheadvisor/model"
)

func adviceOn(t testing.TB, r Request) *Advice {
	t.Helper()
	a, err := Advise(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestAShieldChangesNothingElse(t *testing.T) {
	r := Request{
		Traits: model.Traits{Objects: 300, Requests: 4000, Sites: 4}, Cache: model.CacheSize{Share: 0.2},
		Among: "nginx:slice=1MiB:min-uses=2", OriginPrice: 0.02,
	}
	without := adviceOn(t, r)
	r.Shield = without.CatalogueBytes / 2
	with := adviceOn(t, r)
	s := with.Shield
	if s.SitesOffload != with.Results[0].Offload || s.Offload <= s.SitesOffload || s.AtEdgesOffload <= s.SitesOffload {
		t.Errorf("more disk must save more than the ranking's %v: %+v", with.Results[0].Offload, s)
	}
	if s.Offload <= s.AtEdgesOffload {
		t.Errorf("sites with the same tastes do better to share a disk: %+v", s)
	}
	if want := with.Money.NoCache * (1 - s.Offload); math.Abs(s.Bill.Total/want-1) > 1e-4 {
		t.Errorf("the bill is %v, want %v", s.Bill.Total, want)
	}
	with.Shield = nil
	if !reflect.DeepEqual(with, without) {
		t.Error("the shield changed another part of the advice")
	}
	r.Shield = -1
	if _, err := Advise(t.Context(), r); !errors.Is(err, model.ErrBadInput) {
		t.Errorf("a negative shield gave the error %v", err)
	}
}

func TestQuickAdviceLeavesOutWhatItCannotKnow(t *testing.T) {
	a := adviceOn(t, Request{
		Traits: model.Traits{Objects: 3000}, Cache: model.CacheSize{Share: 0.1}, Quick: true, RAM: 64e9, Shield: 1e12,
	})
	h := a.Hardware
	claimsMore := h.Load != nil || h.Memory != nil || a.Shield != nil
	if h.Policy != a.Deployment.Best.Policy || h.OriginMean <= 0 || claimsMore {
		t.Errorf("quick advice has hardware %+v and shield %+v", h, a.Shield)
	}
}

func TestALogThatSpansNoTimeHasNoHardware(t *testing.T) {
	log := &model.Trace{Size: []int64{1e6, 2e6}, Video: []int32{0, 1, 0, 1, 0}, Time: make([]int64, 5)}
	a := adviceOn(t, Request{Trace: log, Cache: model.CacheSize{Bytes: 2e6}, Among: "lru"})
	if a.Hardware != nil {
		t.Errorf("it has %+v", a.Hardware)
	}
}

// fromTraitsAndLog advises on traits, and on the log that they give at full size.
func fromTraitsAndLog(t testing.TB, r Request) (described, logged *Advice) {
	log, err := Generate(r.Traits, 77)
	if err != nil {
		t.Fatal(err)
	}
	described = adviceOn(t, r)
	r.Trace = log
	return described, adviceOn(t, r)
}

func TestTraitsAndTheirLogNeedTheSameHardware(t *testing.T) {
	described, logged := fromTraitsAndLog(t, Request{
		Traits: model.Traits{Objects: 4000, Requests: 80_000, Period: 7 * secondsADay, Sites: 2, Recency: "weak"},
		Cache:  model.CacheSize{Share: 0.2}, Among: "lru:slice=4MiB", RAM: 50e9, Shield: 600e9,
	})
	got, want := described.Hardware, logged.Hardware
	if got.Load.Timing != Rhythmic || want.Load.Timing != Logged {
		t.Errorf("the timings are %s and %s", got.Load.Timing, want.Load.Timing)
	}
	for name, pair := range map[string][2]float64{
		"mean": {got.OriginMean, want.OriginMean}, "95th percentile": {got.Load.OriginP95, want.Load.OriginP95},
		"peak": {got.Load.OriginPeak, want.Load.OriginPeak}, "reads": {got.Load.DiskReadPeak, want.Load.DiskReadPeak},
		"drive writes": {got.Load.DrivesADay, want.Load.DrivesADay}, "memory": {got.Memory.Share, want.Memory.Share},
		"shield's offload": {described.Shield.Offload, logged.Shield.Offload},
		"shield's writes":  {described.Shield.BytesADay, logged.Shield.BytesADay},
	} {
		if !(math.Abs(pair[0]/pair[1]-1) <= 0.2) {
			t.Errorf("%s: %v from traits, and %v from their log", name, pair[0], pair[1])
		}
	}
}

// BenchmarkHardware gives the accuracy in docs/hardware.md.
func BenchmarkHardware(b *testing.B) {
	const week = 7 * secondsADay
	for name, traits := range map[string]model.Traits{
		"steady": {Objects: 8000, Requests: 300_000, Period: week},
		"films":  {Objects: 8000, Requests: 300_000, Period: week, Recency: "typical"},
		"clips":  {Objects: 50_000, Requests: 500_000, Period: week, VideoSize: 30e6, Sites: 4, Recency: "typical"},
		"hls":    {Objects: 4000, Requests: 300_000, Period: week, Delivery: "hls", Sites: 10, Recency: "typical"},
	} {
		b.Run(name, func(b *testing.B) {
			catalogue := float64(traits.Objects * cmp.Or(traits.VideoSize, 600e6))
			sites := float64(max(1, traits.Sites))
			described, logged := fromTraitsAndLog(b, Request{
				Traits: traits, Cache: model.CacheSize{Bytes: int64(0.1 * sites * catalogue)},
				Among: "nginx:slice=1MiB:min-uses=2", RAM: int64(0.01 * catalogue), Shield: int64(0.4 * catalogue),
			})
			got, want := described.Hardware, logged.Hardware
			b.ReportMetric(got.OriginMean/want.OriginMean, "mean-ratio")
			b.ReportMetric(got.Load.OriginP95/want.Load.OriginP95, "p95-ratio")
			b.ReportMetric(got.Load.OriginPeak/want.Load.OriginPeak, "peak-ratio")
			b.ReportMetric(got.Load.DiskReadPeak/want.Load.DiskReadPeak, "reads-ratio")
			b.ReportMetric(got.Load.BytesADay/want.Load.BytesADay, "writes-ratio")
			b.ReportMetric(got.Memory.Share-want.Memory.Share, "memory-gap")
			b.ReportMetric(described.Shield.Offload-logged.Shield.Offload, "shield-gap")
		})
	}
}
