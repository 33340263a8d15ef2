package sim

import (
	"math"
	"math/bits"
	"testing"

	"cacheadvisor/model"
)

func TestCeiling(t *testing.T) {
	trace := views(0, 0, 1, 0)
	trace.To = []int64{20, 80, 50, 50}
	for name, c := range map[string]struct {
		warmup           float64
		noStore          []bool
		bhr, ds, offload float64
	}{
		// Views after the first hit; bytes 0 to 80 and 0 to 50 must be fetched once.
		"cold":     {0, nil, 130.0 / 200, 0.5, 1 - 130.0/200},
		"warm":     {0.25, nil, 130.0 / 180, 1.0 / 3, 1 - 50.0/180},
		"no-store": {0, []bool{false, true, false, false}, 50.0 / 200, 0.75, 1 - 180.0/200},
	} {
		trace.NoStore = c.noStore
		got, err := planOf(t, trace, Options{Warmup: c.warmup, DiskBandwidth: 1, Parts: 2}).Ceiling(t.Context())
		if err != nil || math.Abs(got.BHR-c.bhr)+math.Abs(got.DS-c.ds)+math.Abs(got.Offload-c.offload) > 1e-12 {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, c)
		}
	}
}

func TestBoundSpendsSpaceOnTheShortestWaits(t *testing.T) {
	// Playback takes 1 ms, so 10 bytes of cache have 10·100 byte-ms to spend. The
	// waits are 20 ms and 99 ms, and 50 bytes can wait 20 ms.
	trace := views(0, 1, 1, 0)
	trace.Time, trace.Bitrate = []int64{0, 60, 80, 99}, 8e9
	plan := planOf(t, trace, Options{})
	for capacity, want := range map[int64]float64{
		10: 50.0 / 400, 20: 100.0 / 400, 53: (100 + 3300.0/99) / 400, 1000: 0.5,
	} {
		got := plan.Bound(capacity)
		if math.Abs(got-want) > 1e-12 {
			t.Errorf("with %d bytes the bound is %v, want %v", capacity, got, want)
		}
	}
}

// optimum tries every way to keep single bytes, and returns the best byte hit ratio.
// If it prefetches, a read lets the cache take any bytes of its video.
func optimum(trace *model.Trace, warm, capacity int, prefetches bool) float64 {
	var offsets []int64
	var total, watched int64
	for _, size := range trace.Size {
		offsets, total = append(offsets, total), total+size
	}
	best := map[uint]int{0: 0} // the most hits with which each content can be reached
	for i, video := range trace.Video {
		bytes := func(from, to int64) uint { return (1<<(to-from) - 1) << (offsets[video] + from) }
		from, to := trace.Range(i)
		next := map[uint]int{}
		for held, hits := range best {
			if i >= warm {
				hits += bits.OnesCount(held & bytes(from, to))
			}
			available := held | bytes(from, to)
			if prefetches {
				available |= bytes(0, trace.Size[video])
			}
			for kept := available; ; kept = (kept - 1) & available {
				if bits.OnesCount(kept) == min(capacity, bits.OnesCount(available)) {
					next[kept] = max(next[kept], hits)
				}
				if kept == 0 {
					break
				}
			}
		}
		best = next
		if i >= warm {
			watched += to - from
		}
	}
	var most int
	for _, hits := range best {
		most = max(most, hits)
	}
	return float64(most) / float64(watched)
}

func TestBoundIsNeverBelowTheOptimum(t *testing.T) {
	for seed := range uint64(200) {
		trace, warm, capacity := tinyTrace(seed)
		plan := planOf(t, trace, Options{Warmup: float64(warm) / tinyReads})
		ceiling, _ := plan.Ceiling(t.Context())
		best, bound := optimum(trace, warm, capacity, true), plan.Bound(int64(capacity))
		if bound < best-1e-12 || bound > ceiling.BHR+1e-12 {
			t.Fatalf("seed %d: the bound %v is not between the optimum %v and the ceiling %v",
				seed, bound, best, ceiling.BHR)
		}
	}
}
