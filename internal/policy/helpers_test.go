package policy

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

func replay(t testing.TB, trace *model.Trace, factory sim.Factory, capacity int64, options sim.Options) model.Outcome {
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

// shape says which optional columns a random trace has.
type shape struct{ seeks, views, segments, noStore bool }

// randomTrace is small enough for byte-by-byte checks, with overlapping viewers.
func randomTrace(seed uint64, s shape) *model.Trace {
	random := rand.New(rand.NewPCG(seed, 7))
	trace := &model.Trace{Bitrate: 8 * 2000}
	videos := 2 + random.IntN(30)
	for range videos {
		size := 1 + random.Int64N(60_000)
		trace.Size = append(trace.Size, size)
		if s.segments {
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
		if s.views {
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
		if s.seeks && random.IntN(3) == 0 {
			from = random.Int64N(to)
		}
		trace.Time, trace.Video = append(trace.Time, now), append(trace.Video, video)
		trace.From, trace.To = append(trace.From, from), append(trace.To, to)
		if s.noStore {
			trace.NoStore = append(trace.NoStore, random.IntN(10) == 0)
		}
	}
	return traces.Filter(trace, func(int) bool { return true })
}

func randomCapacity(seed uint64, trace *model.Trace) int64 {
	return 1 + int64(float64(trace.CatalogueBytes())*[]float64{0.002, 0.03, 0.1, 0.3, 0.6, 1.5}[seed%6])
}

// story builds a trace from words such as "a", "b:40" (watch 40 bytes) and
// "c@500" (at 500 s). Videos are 100 bytes, and play a byte a second; without
// a time, a view comes 1000 s after the one before.
func story(words string) *model.Trace {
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

// audit keeps its own map of the cache, and fails on anything a policy claims
// that the map does not bear out.
type audit struct {
	t      *testing.T
	env    sim.Env
	policy sim.Policy
	held   [][][2]int64
	read   *sim.Read
	hitTo  int64
}

func audited(t *testing.T, factory sim.Factory) sim.Factory {
	build := factory.New
	factory.NewStack = nil
	factory.New = func(env sim.Env) (sim.Policy, error) {
		policy, err := build(env)
		a := &audit{t: t, env: env, policy: policy, held: make([][][2]int64, len(env.Trace.Size))}
		env.Ledger.Observer = a
		return a, err
	}
	return factory
}

func (a *audit) Serve(r *sim.Read) {
	a.read, a.hitTo = r, r.From
	a.policy.Serve(r)
	if used := a.env.Ledger.Used(); used > a.env.Capacity || used < 0 {
		a.t.Fatalf("read %d leaves %d bytes in a cache of %d", r.Index, used, a.env.Capacity)
	}
}

func (a *audit) Observe(event sim.Event, video int32, from, to int64) {
	if from < 0 || from >= to || to > a.env.Trace.Size[video] {
		a.t.Fatalf("read %d: event %d on the impossible range %d-%d", a.read.Index, event, from, to)
	}
	var present int64
	held := a.held[video]
	for i, r := range held {
		if overlap := min(to, r[1]) - max(from, r[0]); overlap > 0 {
			if present += overlap; event == sim.Evicted {
				held[i][1] = from
				held = append(held, [2]int64{to, r[1]})
			}
		}
	}
	ok := present == to-from
	switch event {
	case sim.Hit:
		ok, a.hitTo = ok && from >= a.hitTo && to <= a.read.To, to
	case sim.Stored:
		ok, a.held[video] = present == 0 && video == a.read.Video, append(held, [2]int64{from, to})
	case sim.Evicted:
		a.held[video] = slices.DeleteFunc(held, func(r [2]int64) bool { return r[0] >= r[1] })
	}
	if !ok {
		a.t.Fatalf("read %d: event %d on bytes %d-%d of video %d, of which %d are cached", a.read.Index, event, from, to, video, present)
	}
}
