package policy_test

// These benchmarks print the figures of docs/retention.md that come from real traces.

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

var (
	realTraces = []string{
		"audiences/vod-day", "audiences/iqiyi-a", "audiences/iqiyi-c", "audiences/courses",
		"kuairand-week", "movietweetings",
	}
	realShares = []float64{0.005, 0.02, 0.1}
)

// secondHalf is the part of a real trace that retention was not developed on.
func secondHalf(b *testing.B, name string) *model.Trace {
	folder := os.Getenv("CACHEADVISOR_TRACES")
	if folder == "" {
		b.Skip("set CACHEADVISOR_TRACES to the folder that holds", realTraces)
	}
	options := accesslog.Options{VideoSize: 600e6}
	if name == "kuairand-week" {
		options = accesslog.Options{Bitrate: 2e6}
	}
	log, err := accesslog.Read(b.Context(), []string{filepath.Join(folder, name+".csv.gz")}, options)
	if err != nil {
		b.Fatal(err)
	}
	return traces.Filter(log.Trace, func(read int) bool { return read >= len(log.Trace.Video)/2 })
}

// A warmTrace counts all but its first fifth.
type warmTrace struct {
	b    *testing.B
	plan sim.Plan
}

func warmed(b *testing.B, trace *model.Trace) warmTrace {
	plan, err := sim.NewPlan(trace, sim.Options{Warmup: 0.2})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(0, "ns/op")
	return warmTrace{b, plan}
}

func (w warmTrace) capacity(share float64) int64 {
	return w.plan.Capacity(model.CacheSize{Share: share})
}

func (w warmTrace) scores(spec string, share float64) model.Scores {
	parts, err := w.plan.Run(w.b.Context(), policy.MustParse(spec).Factory(), w.capacity(share))
	if err != nil {
		w.b.Fatal(err)
	}
	return sim.Total(parts).Scores()
}

// otherPolicies are the on-line policies that are not ours, also with slices, later admission and finer chunks.
func otherPolicies() []string {
	others := append(nginxSettings(), "chunk:chunks=10", "chunk:chunks=20")
	for _, spec := range policy.Members(policy.All) {
		if spec.Name == "retention" || spec.Name == "adaptive" {
			continue
		}
		others = append(others, spec.Text)
		sliced, err := spec.With("slice", "10%")
		if err == nil {
			others = append(others, sliced.Key())
		}
		later, err := policy.Parse(spec.Name + ":slice=10%:admit=2")
		if err == nil {
			others = append(others, later.Key())
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(others)))
}

func (w warmTrace) bestOther(m model.Metric, share float64) (name string, best float64) {
	for _, other := range otherPolicies() {
		got := w.scores(other, share).Get(m)
		if name == "" || m.Better(got, best) {
			name, best = other, got
		}
	}
	return name, best
}

// toMatch is how many times the cache the best of some settings needs for an offload, to within 1%.
func (w warmTrace) toMatch(settings []string, offload, share float64) float64 {
	least := math.Inf(1)
	for _, spec := range settings {
		low, high := 0.5, min(least, 2/share)
		if w.scores(spec, high*share).Offload < offload {
			continue
		}
		for high > 1.01*low {
			middle := math.Sqrt(low * high)
			if w.scores(spec, middle*share).Offload < offload {
				low = middle
			} else {
				high = middle
			}
		}
		least = high
	}
	return least
}

func nginxSettings() (settings []string) {
	for _, slice := range []string{"1MiB", "0"} {
		for _, uses := range []int{1, 2, 3, 4, 6} {
			settings = append(settings, fmt.Sprintf("nginx:slice=%s:min-uses=%d", slice, uses))
		}
	}
	return settings
}

func BenchmarkFigureRetentionRealTraces(b *testing.B) {
	const slicedLRU = policy.SlicedBaseline
	var logs, cells, suited float64
	for _, name := range realTraces {
		w := warmed(b, secondHalf(b, name))
		for _, share := range realShares {
			got := w.scores("retention", share).Offload
			rival, best := w.bestOther(model.Offload, share)
			lru, optimum := w.scores(slicedLRU, share).Offload, w.plan.Optimum(w.capacity(share))
			fmt.Printf("| %s | %g%% | %.3f | `%s` %.3f | %.3f | %.3f | %.0f%% | ×%.1f | ×%.1f |\n",
				filepath.Base(name), 100*share, got, rival, best, lru, optimum, 100*(got-lru)/(optimum-lru),
				w.toMatch(nginxSettings(), got, share), w.toMatch([]string{slicedLRU}, got, share))
			logs, cells = logs+math.Log(got/best), cells+1
			if model.Offload.Suited(got, best) {
				suited++
			}
		}
	}
	b.ReportMetric(suited, "suited")
	b.ReportMetric(math.Exp(logs/cells), "×offload")
}

func BenchmarkFigureRetentionStart(b *testing.B) {
	w := warmed(b, secondHalf(b, "kuairand-week"))
	for _, start := range []string{"0", "0.03", "0.1", "0.2", "1"} {
		got := w.scores("retention:start="+start, 0.05)
		b.Logf("start=%s: bhr %.3f, ds %.3f", start, got.BHR, got.DS)
	}
}

func BenchmarkFigureRetentionLargeCache(b *testing.B) {
	const share = 0.2
	w := warmed(b, secondHalf(b, "kuairand-week"))
	rival, best := w.bestOther(model.BHR, share)
	b.Logf("%+v; fill=ahead %+v; bhr %.3f for %s",
		w.scores("retention", share), w.scores("retention:fill=ahead", share), best, rival)
}

// Requests of a hundredth of a video stand for segments.
func BenchmarkFigureRetentionInSegments(b *testing.B) {
	least, most := math.Inf(1), math.Inf(-1)
	for _, name := range realTraces {
		trace := secondHalf(b, name)
		history, segments := warmed(b, trace), warmed(b, traces.Pace(trace, 100))
		for _, share := range realShares {
			change := segments.scores("retention", share).Offload - history.scores("retention", share).Offload
			least, most = min(least, change), max(most, change)
		}
	}
	b.Logf("offload changes by %+.4f to %+.4f", least, most)
}
