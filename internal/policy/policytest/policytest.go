// Package policytest holds what the tests of all policies share.
//
// A policy is checked in three ways. A [Story] is a few views whose hits were worked out on paper. An audit keeps
// its own map of the cache, and fails on any claim that the map does not bear out. An oracle is the same policy
// written as slowly and plainly as its paper, and [CheckSame] holds the two to the same counts.
package policytest

import (
	"testing"

	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// Replay runs a policy on a trace, and returns its counts.
func Replay(t testing.TB, trace *model.Trace, factory sim.Factory, capacity int64, options sim.Options) model.Outcome {
	t.Helper()
	plan, err := sim.NewPlan(trace, options)
	if err != nil {
		t.Fatal(err)
	}
	parts, err := plan.Run(t.Context(), factory, capacity)
	if err != nil {
		t.Fatal(err)
	}
	return sim.Total(parts)
}

// CheckInvariants audits a policy on a random trace, and checks what must hold for any policy.
func CheckInvariants(t *testing.T, factory sim.Factory, seed uint64) {
	shape := Shape{Seeks: seed%2 == 1, Views: seed%5 > 2, Segments: seed%4 == 3, NoStore: seed%7 == 6}
	trace := RandomTrace(seed, shape)
	options := sim.Options{Warmup: float64(seed%3) / 5}
	if seed%5 == 1 {
		options.DiskBandwidth = 3 * trace.Bitrate
	}
	if seed%8 == 4 {
		for i := range trace.Video {
			trace.Site = append(trace.Site, uint8(i*i%7%3))
		}
	}
	capacity := RandomCapacity(seed, trace)
	got := Replay(t, trace, Audited(t, factory), capacity, options)
	again := Replay(t, trace, factory, capacity, options)
	if again != got && options.DiskBandwidth == 0 {
		t.Fatalf("seed %d: two runs differ: %+v and %+v", seed, got, again)
	}
	missed := got.WatchedBytes - got.HitBytes
	bytesAddUp := got.HitBytes >= 0 && missed >= 0 && got.OriginBytes >= missed
	viewsAddUp := got.Delayed <= got.Misses && got.Misses <= got.Requests
	if !bytesAddUp || !viewsAddUp {
		t.Fatalf("seed %d: counts that cannot be: %+v", seed, got)
	}
	plan, _ := sim.NewPlan(trace, options)
	ceiling, _ := plan.Ceiling(t.Context())
	scores := got.Scores()
	beatsCeiling := scores.BHR > ceiling.BHR || scores.DS < ceiling.DS ||
		scores.BF > ceiling.BF || scores.Offload > ceiling.Offload
	if beatsCeiling {
		t.Fatalf("seed %d: %+v beats the ceiling %+v", seed, scores, ceiling)
	}
	bound := plan.Bound(capacity)
	if scores.BHR > bound+1e-9 {
		t.Fatalf("seed %d: bhr %v beats the bound %v", seed, scores.BHR, bound)
	}
}

// CheckSame compares every count of a policy with its oracle's on random traces.
func CheckSame(t *testing.T, name string, fast, oracle sim.Factory, shapeOf func(seed uint64) Shape) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		for seed := range uint64(60) {
			trace := RandomTrace(seed, shapeOf(seed))
			capacity := RandomCapacity(seed, trace)
			got := Replay(t, trace, fast, capacity, sim.Options{})
			want := Replay(t, trace, oracle, capacity, sim.Options{})
			if got != want {
				t.Fatalf("seed %d:\n got %+v\nwant %+v", seed, got, want)
			}
		}
	})
}

// ServeFunc is a policy that is one function.
type ServeFunc func(*sim.Read)

// Serve calls the function.
func (f ServeFunc) Serve(r *sim.Read) { f(r) }
