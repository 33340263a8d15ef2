package sample_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sample"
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

func generated(zipf string) *model.Trace {
	answers := trait.Answers{
		"objects": "12k", "requests": "150k", "zipf": zipf, "size-spread": "50%", "session": "short",
	}
	return workload.Generate(must(answers.Resolve()).Traits, 1)
}

// withHit gives half of the views from the given share of the trace on to one video.
func withHit(t *model.Trace, from float64) *model.Trace {
	random, hit := rand.New(rand.NewPCG(1, 2)), int32(len(t.Size))
	t.Size = append(t.Size, 500e6)
	for read := int(from * float64(len(t.Video))); read < len(t.Video); read++ {
		if random.IntN(2) == 0 {
			t.Video[read], t.To[read] = hit, 1+random.Int64N(500e6)
		}
	}
	return traces.Filter(t, func(int) bool { return true })
}

func scores(t *model.Trace, name string, bytes int64) model.Scores {
	plan := must(sim.NewPlan(t, sim.Options{}))
	capacity := plan.Capacity(model.CacheSize{Bytes: bytes})
	return sim.Total(must(plan.Run(context.Background(), policy.MustParse(name).Factory(), capacity))).Scores()
}

func readWithin(t *model.Trace, reads int) *model.Trace {
	var csv strings.Builder
	if err := workload.WriteCSV(&csv, t); err != nil {
		panic(err)
	}
	options := accesslog.Options{MaxReads: reads, Stdin: strings.NewReader(csv.String())}
	return must(accesslog.Read(context.Background(), []string{"-"}, options)).Trace
}

func TestASampleScoresAsTheWholeTrace(t *testing.T) {
	for name, full := range map[string]*model.Trace{
		"flat": generated("0.5"), "steep": generated("1.3"),
		"one hit": withHit(generated("0.7"), 0), "a late hit": withHit(generated("0.7"), 0.6),
	} {
		samples := map[string]*model.Trace{"thinned": sample.Thin(full, 6), "read": readWithin(full, 30_000)}
		for way, small := range samples {
			checkWellFormed(t, small)
			if len(small.Video) > 31_000 {
				t.Errorf("%s, %s: %d reads", name, way, len(small.Video))
			}
			for _, spec := range []string{"lru", "s3fifo", "lrlfu"} {
				for _, part := range []int64{25, 4} {
					bytes := full.CatalogueBytes() / part
					got, want := scores(small, spec, bytes), scores(full, spec, bytes)
					if math.Abs(got.BHR-want.BHR) > 0.02 || math.Abs(got.DS-want.DS) > 0.02 {
						t.Errorf("%s, %s, %s with 1/%d: %+v, want %+v", name, way, spec, part, got, want)
					}
				}
			}
		}
	}
}

func TestTheSkewOfASampleIsThatOfTheWhole(t *testing.T) {
	if got := workload.Measure(sample.Thin(generated("1.1"), 8)).Traits.Zipf; math.Abs(got-1.1) > 0.03 {
		t.Errorf("zipf %g", got)
	}
}

func TestPooledViewsStayWhole(t *testing.T) {
	const chunks = 5
	full := generated("1.2")
	full.To = nil
	full.Site = make([]uint8, len(full.Video))
	for read := range full.Site {
		full.Site[read] = uint8(read % 3)
	}
	small := sample.Thin(traces.Pace(full, chunks), 7)
	checkWellFormed(t, small)
	for view, reads := range traces.ByView(small) {
		isForeign := func(read int32) bool {
			return small.Video[read] != small.Video[reads[0]] || small.Site[read] != small.Site[reads[0]]
		}
		if len(reads) != chunks || slices.ContainsFunc(reads, isForeign) {
			t.Fatalf("view %d has the reads %v", view, reads)
		}
	}
}

func checkWellFormed(t *testing.T, trace *model.Trace) {
	t.Helper()
	if !slices.IsSorted(trace.Time) {
		t.Error("the times are out of order")
	}
	var views int32
	for read, video := range trace.Video {
		from, to := trace.Range(read)
		if from >= to || to > trace.Size[video] {
			t.Fatalf("read %d is outside its video", read)
		}
		if trace.View != nil {
			if trace.View[read] > views {
				t.Fatal("views are not numbered in order")
			}
			views = max(views, trace.View[read]+1)
		}
	}
}
