package interval

import "cacheadvisor/internal/sim"

// PooledRBC is [RBC] in which the whole videos share the bandwidth that is set aside for them, so a video with
// more viewers than expected can borrow from one with fewer.
func PooledRBC(known bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		c := newRBC(env, known)
		c.pooled = true
		return c, nil
	}}
}
