package policy

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// inRequests plays each view of a history as requests of so many bytes, which
// are segment files or else ranges of one file.
func inRequests(history *model.Trace, bytes int64, segments bool) *model.Trace {
	t := &model.Trace{Size: history.Size, Bitrate: history.Bitrate}
	for view, video := range history.Video {
		_, end := history.Range(view)
		for from := int64(0); from < end; from += bytes {
			t.Time = append(t.Time, history.Time[view]+int64(1000*float64(from)/history.ByteRate(video)))
			t.Video, t.View = append(t.Video, video), append(t.View, int32(view))
			t.From, t.To = append(t.From, from), append(t.To, min(end, from+bytes))
		}
	}
	for video := 0; segments && video < len(t.Size); video++ {
		var ends []int64
		for end := bytes; end < t.Size[video]; end += bytes {
			ends = append(ends, end)
		}
		t.Segments = append(t.Segments, append(ends, t.Size[video]))
	}
	reads := make([]int32, len(t.Video))
	for i := range reads {
		reads[i] = int32(i)
	}
	slices.SortStableFunc(reads, func(a, b int32) int { return cmp.Compare(t.Time[a], t.Time[b]) })
	return traces.Select(t, reads)
}

func audienceOf(views int64, period float64, session string) model.Traits {
	return model.Traits{Objects: 300, Requests: views, Period: period, Zipf: 0.8, VideoSize: 30e6, SizeSpread: 0.2,
		Session: session, Cacheable: min(0.7, float64(views-300)), Bitrate: 1.5e6}
}

func TestNothingViewedTwiceGivesNoHit(t *testing.T) {
	history := workload.Generate(audienceOf(300, 1200, "long"), 1)
	for _, segments := range []bool{false, true} {
		trace := inRequests(history, 1_125_000, segments)
		others := []Spec{MustParse("tree"), MustParse("belady"), MustParse("retention:fill=ahead")}
		for _, spec := range append(Members(All), others...) {
			for _, share := range []int64{50, 5} {
				got := policytest.Replay(t, trace, spec.Factory(), trace.CatalogueBytes()/share, sim.Options{})
				if got.HitBytes != 0 || got.Delayed != got.Requests || got.Misses != got.Requests {
					t.Errorf("%s, segments %v: %+v", spec.Text, segments, got)
				}
			}
		}
		plan, _ := sim.NewPlan(trace, sim.Options{})
		ceiling, _ := plan.Ceiling(t.Context())
		if ceiling.BHR != 0 {
			t.Errorf("segments %v: the ceiling is %+v", segments, ceiling)
		}
		got := policytest.Replay(t, trace, MustParse("pcaa").Factory(), trace.CatalogueBytes(), sim.Options{})
		if got.ProxyBHR() < 0.9 {
			t.Errorf("a proxy would log all but each first request as a hit, not %g", got.ProxyBHR())
		}
	}
}

func TestTheSameViewsGiveTheSameHitsHoweverTheyArrive(t *testing.T) {
	partial, err := List("study,pcma:fill=watched,pcaa:fill=watched,uniform,prefix,tree," +
		"retention,retention:fill=ahead,adaptive,chunk,chunk-simple,quality,interval,lfu-ic,rbc,pooled-rbc")
	if err != nil {
		t.Fatal(err)
	}
	for _, traits := range []model.Traits{
		audienceOf(3000, 3000, "long"), audienceOf(3000, 12_000, "short"), audienceOf(3000, 600_000, "40%"),
	} {
		history := workload.Generate(traits, 2)
		requests := []*model.Trace{inRequests(history, 4<<20, false), inRequests(history, 1_125_000, true)}
		for _, spec := range partial {
			for _, share := range []int64{50, 10, 3} {
				capacity := history.CatalogueBytes() / share
				want := policytest.Replay(t, history, spec.Factory(), capacity, sim.Options{}).Scores().BHR
				for _, trace := range requests {
					got := policytest.Replay(t, trace, spec.Factory(), capacity, sim.Options{}).Scores().BHR
					if math.Abs(got-want) > 0.015 {
						t.Errorf("%s at 1/%d over %g s: %.3f in %d requests, and %.3f as a history",
							spec.Text, share, traits.Period, got, len(trace.Video), want)
					}
				}
			}
		}
	}
}
