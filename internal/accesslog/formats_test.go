package accesslog

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"cacheadvisor/internal/workload"
)

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.4f, want %.4f ± %g", what, got, want, tolerance)
	}
}

// sameWorkload holds a measured workload to the one that was played.
func sameWorkload(t testing.TB, got, want workload.Profile) {
	t.Helper()
	t.Logf("views %d of %d, videos %d of %d, skew %.3f for %.3f, watched share %.3f for %.3f", got.Traits.Requests,
		want.Traits.Requests,
		got.Traits.Objects, want.Traits.Objects, got.Traits.Zipf, want.Traits.Zipf, got.WatchedShare, want.WatchedShare)
	near(t, "views", float64(got.Traits.Requests)/float64(want.Traits.Requests), 1, 0.01)
	near(t, "videos", float64(got.Traits.Objects)/float64(want.Traits.Objects), 1, 0.01)
	near(t, "skew", got.Traits.Zipf, want.Traits.Zipf, 0.05)
	near(t, "watched share", got.WatchedShare, want.WatchedShare, 0.03)
}

func TestKnownWorkloadInEveryFormat(t *testing.T) {
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Period, traits.VideoSize = 120, 1200, 3600, 30e6
	trace := workload.Generate(traits, 1)
	want := workload.Measure(trace)
	for delivery, player := range players {
		exchanges := play(trace, player)
		var requests, hits float64
		for _, e := range exchanges {
			if e.size > 2500 { // neither a playlist nor a header
				requests++
				if e.hit {
					hits++
				}
			}
		}
		for _, server := range servers {
			t.Run(delivery+"/"+server.name, func(t *testing.T) {
				t.Parallel()
				log := readText(t, server.write(exchanges), server.options)
				equal(t, "format", strings.Join(log.Formats, ","), server.detected)
				equal(t, "lines", log.Lines, int64(len(exchanges)))
				equal(t, "lines used", log.Used, int64(requests))
				equal(t, "no-store", log.Trace.NoStore == nil, true)
				sameWorkload(t, workload.Measure(log.Trace), want)
				equal(t, "claims a hit ratio", log.ClaimedHitRatio != nil, server.claims)
				if log.ClaimedHitRatio != nil {
					equal(t, "claimed hit ratio", *log.ClaimedHitRatio, hits/requests)
				}
				if len(log.Warnings) != 1 || !warned(log, "tokens") {
					t.Errorf("want only a warning of tokens, got %v", log.Warnings)
				}
				report, _ := json.Marshal(log.Summary)
				if strings.Contains(string(report), "s3cr3t") || strings.Contains(string(report), "db8") {
					t.Errorf("the summary shows a token or an address: %s", report)
				}
			})
		}
	}
}

// Where the log states no sizes, a video that nobody finished looks shorter
// than it is. A long tail of short views is the worst case.
func TestUnfinishedVideosNeedTheirSize(t *testing.T) {
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Session, traits.Cacheable, traits.SizeSpread = 400, 4000, "short", 0.3, 0.1
	trace := workload.Generate(traits, 1)
	want := workload.Measure(trace)
	for delivery, player := range players {
		t.Run(delivery, func(t *testing.T) {
			text := server{line: combinedLine}.write(play(trace, player))
			log := readText(t, text, Options{})
			t.Logf("watched share without --video-size: %.3f", workload.Measure(log.Trace).WatchedShare)
			mentions(t, log.Assumptions, "is inferred")
			sameWorkload(t, workload.Measure(readText(t, text, Options{VideoSize: traits.VideoSize}).Trace), want)
		})
	}
}
