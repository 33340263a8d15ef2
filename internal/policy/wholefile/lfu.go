package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// LFU evicts the object with the fewest hits since it was stored; of equals, the least recent.
func LFU(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule {
		l := &lfu{shelf: s, nodes: make(container.Links, len(s.slots)+1, len(s.slots)*5/4+1)}
		s.byObject(container.ColumnOf(l.nodes))
		return l
	})
}

// lfu keeps a ring of objects for each count, whose sentinel follows the objects.
// A slot's At holds its count.
type lfu struct {
	*shelf
	nodes container.Links
}

func (l *lfu) ring(count int32) int32 { return int32(len(l.slots)) + count }

func (l *lfu) enter(id, count int32) {
	ring := l.ring(count)
	if int(ring) == len(l.nodes) {
		l.nodes = append(l.nodes, container.Sentinel(ring))
	}
	l.slots[id].At = uint32(count)
	l.nodes.Link(ring, id)
}

func (l *lfu) hit(id int32) bool {
	if l.slots[id].At == 0 {
		return false
	}
	l.nodes.Unlink(id)
	l.enter(id, int32(l.slots[id].At)+1)
	return true
}

func (l *lfu) admit(id int32) {
	// Walking up to a count is paid for by the hits of the object evicted there.
	for ring := l.ring(1); l.lacksRoomFor(id); {
		victim := l.nodes[ring].Newer
		if victim == ring { // it is empty
			ring++
		} else {
			l.nodes.Unlink(victim)
			l.slots[victim].At = 0
			l.evict(victim)
		}
	}
	l.enter(id, 1)
	l.insert(id)
}
