package policy

import (
	"cacheadvisor/internal/column"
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
		g := &greedyDual{shelf: s, order: heap.NewKeyed(len(s.cost)), counts: make([]int32, len(s.cost)), bySize: bySize}
		s.byObject(g.order.Places(), column.Of(g.counts))
		return g
	}
}

// greedyDual ages objects by adding the last victim's priority to each new one.
type greedyDual struct {
	*shelf
	order  heap.Keyed
	counts []int32
	age    float64
	bySize bool
}

func (g *greedyDual) count(id int32) {
	g.counts[id]++
	worth := float64(g.counts[id])
	if g.bySize {
		worth = worth * 1e6 / float64(g.cost[id])
	}
	g.order.Set(id, g.age+worth)
}

func (g *greedyDual) hit(id int32) bool {
	if g.counts[id] == 0 {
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
		g.counts[victim] = 0
		g.evict(victim)
	}
	g.count(id)
	g.insert(id)
}
