package sim

import (
	"math"
	"math/rand/v2"
	"testing"

	"cacheadvisor/model"
)

func TestBeladyOnBytesEqualsTheExhaustiveOptimum(t *testing.T) {
	for seed := range uint64(200) {
		trace, warm, capacity := tinyTrace(seed)
		got := planOf(t, trace, Options{Warmup: float64(warm) / tinyReads}).belady(int64(capacity))
		want := optimum(trace, warm, capacity, false)
		if math.Abs(got-want) > 1e-12 {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		change   func(*model.Trace)
		capacity int64
		want     float64
	}{
		"a later viewer gets what fits": {func(*model.Trace) {}, 30, 30.0 / 200},
		// Each tenth of the video is needed again before the next is read.
		"a close viewer gets it all":  {func(t *model.Trace) { t.Time[1] = 5000 }, 10, 0.5},
		"sites do not share":          {func(t *model.Trace) { t.Site = []uint8{0, 1} }, 200, 0},
		"each site has its part":      {func(t *model.Trace) { t.Site = []uint8{1, 1} }, 60, 30.0 / 200},
		"what is not stored can miss": {func(t *model.Trace) { t.NoStore = []bool{true, false} }, 200, 0},
	} {
		trace := &model.Trace{Bitrate: 8, Size: []int64{100}, Video: []int32{0, 0}, Time: []int64{0, 1e6}}
		c.change(trace)
		got := planOf(t, trace, Options{}).Optimum(c.capacity)
		if got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

const tinyReads = 16

// tinyTrace is small enough to try every content of its cache.
func tinyTrace(seed uint64) (trace *model.Trace, warm, capacity int) {
	random := rand.New(rand.NewPCG(seed, 1))
	trace = &model.Trace{Bitrate: 8e9, Size: []int64{1, 2, 3, 1 + random.Int64N(3)}}
	var now int64
	for range tinyReads {
		now += random.Int64N([]int64{2, 10, 100_000}[seed%3])
		video := random.Int32N(4)
		to := 1 + random.Int64N(trace.Size[video])
		trace.Time, trace.Video = append(trace.Time, now), append(trace.Video, video)
		trace.From, trace.To = append(trace.From, random.Int64N(to)), append(trace.To, to)
	}
	return trace, 4 * int(seed%2), 1 + random.IntN(5)
}
