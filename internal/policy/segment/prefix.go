package segment

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Prefix keeps only the start of each video, by LRU. It is the policy of Sen, Rexford and Towsley, "Proxy prefix
// caching for multimedia streams" (1999), as Satsiou describes it.
func Prefix(length sim.Length) sim.Factory {
	return sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
		p := &prefix{env: env, slots: make([]container.Slot, len(env.Trace.Size))}
		for video, size := range env.Trace.Size {
			p.slots[video].Cost = length.Of(size)
		}
		p.order = container.NewRings(p.slots)
		env.ByVideo(container.ColumnOf(p.slots))
		return p, nil
	}}
}

type prefix struct {
	env   sim.Env
	slots []container.Slot // a slot's cost is the length of its prefix
	order container.Rings
}

func (p *prefix) Serve(r *sim.Read) {
	const cached = 1 // the only queue
	slot := &p.slots[r.Video]
	switch {
	case r.From >= slot.Cost: // a read beyond the prefix is no use of it
	case slot.Queue == cached:
		p.order.Move(cached, r.Video)
		p.env.Ledger.Hit(r.From, min(r.To, slot.Cost))
	case slot.Cost <= p.env.Capacity:
		for p.order.Bytes[cached]+slot.Cost > p.env.Capacity {
			victim := p.order.Pop(cached)
			p.env.Ledger.Evict(victim, 0, p.slots[victim].Cost, 1)
		}
		p.order.Push(cached, r.Video)
		p.env.Ledger.Store(r.Video, 0, slot.Cost)
	}
}
