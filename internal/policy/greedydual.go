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
		return &greedyDual{shelf: s, order: heap.Rising{Rows: column.Of(s.slots)}, bySize: bySize}
	}
}

// greedyDual ages objects by adding the last victim's priority to each new one.
// A slot's position holds its count of requests. Each request queues a ticket,
// which outdates the object's earlier ones; those come up first, and are skipped.
type greedyDual struct {
	*shelf
	order            heap.Rising
	cached, outdated int
	age              float64
	bySize           bool
}

func (g *greedyDual) current(t heap.Ticket) bool { return g.slots[t.ID].at == t.Count }

func (g *greedyDual) count(id int32) {
	slot := &g.slots[id]
	slot.at++
	worth := float64(slot.at)
	if g.bySize {
		worth = worth * 1e6 / float64(slot.cost)
	}
	g.order.Push(g.age+worth, heap.Ticket{ID: id, Count: slot.at})
}

func (g *greedyDual) hit(id int32) bool {
	if g.slots[id].at == 0 {
		return false
	}
	g.count(id)
	if g.outdated++; g.outdated > 2*g.cached+256 {
		g.order.Keep(g.current)
		g.outdated = 0
	}
	return true
}

func (g *greedyDual) admit(id int32) {
	for g.lacksRoomFor(id) {
		if priority, victim := g.order.Pop(); g.current(victim) {
			g.age, g.slots[victim.ID].at = priority, 0
			g.cached--
			g.evict(victim.ID)
		} else {
			g.outdated--
		}
	}
	g.cached++
	g.count(id)
	g.insert(id)
}
