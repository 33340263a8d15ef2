package policytest

import (
	"slices"
	"testing"

	"cacheadvisor/internal/sim"
)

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

// Audited checks all that a policy tells its ledger. It also keeps the engine from serving batches.
func Audited(t *testing.T, factory sim.Factory) sim.Factory {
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
	used := a.env.Ledger.Used()
	if used > a.env.Capacity || used < 0 {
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
		overlap := max(0, min(to, r[1])-max(from, r[0]))
		present += overlap
		if overlap > 0 && event == sim.Evicted {
			held[i][1] = from
			held = append(held, [2]int64{to, r[1]})
		}
	}
	ok := present == to-from
	switch event {
	case sim.Hit:
		ok = ok && from >= a.hitTo && to <= a.read.To
		a.hitTo = to
	case sim.Stored:
		ok = present == 0 && video == a.read.Video
		a.held[video] = append(held, [2]int64{from, to})
	case sim.Evicted:
		a.held[video] = slices.DeleteFunc(held, func(r [2]int64) bool { return r[0] >= r[1] })
	}
	if !ok {
		a.t.Fatalf("read %d: event %d on bytes %d-%d of video %d, of which %d are cached",
			a.read.Index, event, from, to, video, present)
	}
}
