package policytest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// Shape says which optional columns a random trace has.
type Shape struct{ Seeks, Views, Segments, NoStore bool }

// RandomTrace is small enough for byte-by-byte checks, with overlapping viewers.
func RandomTrace(seed uint64, s Shape) *model.Trace {
	random := rand.New(rand.NewPCG(seed, 7))
	trace := &model.Trace{Bitrate: 8 * 2000}
	videos := 2 + random.IntN(30)
	for range videos {
		size := 1 + random.Int64N(60_000)
		trace.Size = append(trace.Size, size)
		if s.Segments {
			var ends []int64
			for end := 1 + random.Int64N(20_000); end < size; end += 1 + random.Int64N(20_000) {
				ends = append(ends, end)
			}
			trace.Segments = append(trace.Segments, append(ends, size))
		}
	}
	var now int64
	var viewed []int32
	gap := []int64{300, 5000, 100_000}[random.IntN(3)]
	for range 400 {
		now += 1 + random.Int64N(gap)
		video := int32(float64(videos) * random.Float64() * random.Float64())
		if s.Views {
			view := len(viewed)
			if view > 0 && random.IntN(2) == 0 {
				view -= 1 + random.IntN(min(view, 3))
				video = viewed[view]
			} else {
				viewed = append(viewed, video)
			}
			trace.View = append(trace.View, int32(view))
		}
		from, to := int64(0), trace.Size[video]
		if random.IntN(3) > 0 {
			to = 1 + random.Int64N(to)
		}
		if s.Seeks && random.IntN(3) == 0 {
			from = random.Int64N(to)
		}
		trace.Time, trace.Video = append(trace.Time, now), append(trace.Video, video)
		trace.From, trace.To = append(trace.From, from), append(trace.To, to)
		if s.NoStore {
			trace.NoStore = append(trace.NoStore, random.IntN(10) == 0)
		}
	}
	return traces.Filter(trace, func(int) bool { return true })
}

// RandomCapacity goes from a cache that few videos fit to one that holds them all.
func RandomCapacity(seed uint64, trace *model.Trace) int64 {
	return 1 + int64(float64(trace.CatalogueBytes())*[]float64{0.002, 0.03, 0.1, 0.3, 0.6, 1.5}[seed%6])
}

// Story builds a trace from words such as "a", "b:40" (watch 40 bytes) and
// "c@500" (at 500 s). Videos are 100 bytes, and play a byte a second; without
// a time, a view comes 1000 s after the one before.
func Story(words string) *model.Trace {
	trace := &model.Trace{Bitrate: 8}
	var names []string
	var now int64
	for word := range strings.FieldsSeq(words) {
		watched := int64(100)
		now += 1000
		word, at, _ := strings.Cut(word, "@")
		name, share, _ := strings.Cut(word, ":")
		_, _ = fmt.Sscan(at, &now)
		_, _ = fmt.Sscan(share, &watched)
		if !slices.Contains(names, name) {
			names, trace.Size = append(names, name), append(trace.Size, 100)
		}
		trace.Time, trace.To = append(trace.Time, now*1000), append(trace.To, watched)
		trace.Video = append(trace.Video, int32(slices.Index(names, name)))
	}
	return trace
}
