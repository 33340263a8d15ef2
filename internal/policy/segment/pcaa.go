package segment

import "cacheadvisor/internal/sim"

// PCAA is the Proxy Cache Aggressive Approach of Neves et al., "Selecting the most suited cache strategy for
// specific streaming media workloads". It has the segments and the replacement of [PCMA], and admits every
// requested video whole.
func PCAA(watchedOnly bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		return &pcaa{proxyCache{newCache(env), watchedOnly}}, nil
	}}
}

type pcaa struct{ proxyCache }

func (p *pcaa) Serve(r *sim.Read) {
	p.access(r)
	p.store(r, p.env.Trace.Size[r.Video])
}
