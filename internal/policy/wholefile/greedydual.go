package wholefile

import "cacheadvisor/internal/container"

// greedyDual ages objects by adding the last victim's priority to each new one.
// A slot's At holds its count of requests. Each request queues a ticket,
// which outdates the object's earlier ones; those come up first, and are skipped.
type greedyDual struct {
	*shelf
	order            container.RadixHeap
	cached, outdated int
	age              float64
	bySize           bool
}

func newGreedyDual(s *shelf, bySize bool) rule {
	return &greedyDual{shelf: s, order: container.RadixHeap{Rows: container.ColumnOf(s.slots)}, bySize: bySize}
}

func (g *greedyDual) current(t container.Ticket) bool { return g.slots[t.ID].At == t.Count }

func (g *greedyDual) count(id int32) {
	slot := &g.slots[id]
	slot.At++
	worth := float64(slot.At)
	if g.bySize {
		worth = worth * 1e6 / float64(slot.Cost)
	}
	g.order.Push(g.age+worth, container.Ticket{ID: id, Count: slot.At})
}

func (g *greedyDual) hit(id int32) bool {
	if g.slots[id].At == 0 {
		return false
	}
	g.count(id)
	g.outdated++
	if g.outdated > 2*g.cached+256 {
		g.order.Keep(g.current)
		g.outdated = 0
	}
	return true
}

func (g *greedyDual) admit(id int32) {
	for g.lacksRoomFor(id) {
		priority, victim := g.order.Pop()
		if g.current(victim) {
			g.age, g.slots[victim.ID].At = priority, 0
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
