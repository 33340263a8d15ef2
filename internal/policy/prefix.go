package policy

import "cacheadvisor/internal/sim"

var prefixEntry = &Entry{
	Name: "prefix", Source: "Sen, Rexford and Towsley, Proxy prefix caching for multimedia streams (1999), as described in " + satsiou,
	Description: "Keeps only the start of each video, by LRU.",
	Params:      []Param{size("size", "10%", 1, true, "bytes, or share of a video, to keep").try("512KiB", "4MiB", "10%", "25%")},
	fitStart:    func(_ Spec, bytes int64) (string, int64) { return "size", bytes },
	build: func(s Spec) sim.Factory {
		return sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
			lengths := make([]int64, len(env.Trace.Size))
			for video, size := range env.Trace.Size {
				lengths[video] = s.length("size").of(size)
			}
			shelf := new(newShelf(env, objects{size: lengths}, nil))
			return &prefix{shelf, queueRule(true)(shelf)}, nil
		}}
	},
}

type prefix struct {
	*shelf
	lru rule
}

func (p *prefix) Serve(r *sim.Read) {
	switch length := p.size[r.Video]; {
	case r.From >= length:
	case p.lru.hit(r.Video):
		p.env.Ledger.Hit(r.From, min(r.To, length))
	case length <= p.env.Capacity:
		p.lru.admit(r.Video)
	}
}
