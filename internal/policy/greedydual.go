package policy

import (
	"cacheadvisor/internal/heap"
)

const arlitt = "Arlitt et al., Evaluating Content Management Techniques for Web Proxy Caches"

var gdsfEntry = &Entry{
	Name: "gdsf", Source: arlitt + asInPeer, Params: wholeFileParams(), build: byRule(greedyDualRule(true)),
	Description: "Evicts the file with the fewest hits for its size, with ageing; favours small files.",
}

var lfudaEntry = &Entry{
	Name: "lfuda", Source: arlitt, Params: wholeFileParams(), build: byRule(greedyDualRule(false)),
	Description: "LFU with ageing, so that files which were popular once do not stay for ever.",
}

func greedyDualRule(bySize bool) func(*shelf) rule {
	return func(s *shelf) rule {
		g := &greedyDual{shelf: s, order: heap.NewKeyed(len(s.slots)), bySize: bySize}
		s.byObject(g.order.Places())
		return g
	}
}

// greedyDual ages objects by adding the last victim's priority to each new one.
// A slot's position holds its count of requests.
type greedyDual struct {
	*shelf
	order  heap.Keyed
	age    float64
	bySize bool
}

func (g *greedyDual) count(id int32) {
	g.slots[id].at++
	worth := float64(g.slots[id].at)
	if g.bySize {
		worth = worth * 1e6 / float64(g.slots[id].cost)
	}
	g.order.Set(id, g.age+worth)
}

func (g *greedyDual) hit(id int32) bool {
	if g.slots[id].at == 0 {
		return false
	}
	g.count(id)
	return true
}

func (g *greedyDual) admit(id int32) {
	for g.lacksRoomFor(id) {
		var victim int32
		victim, g.age = g.order.Min()
		g.order.Remove(victim)
		g.slots[victim].at = 0
		g.evict(victim)
	}
	g.count(id)
	g.insert(id)
}
