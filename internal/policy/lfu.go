package policy

import "cacheadvisor/internal/column"

var lfuEntry = &Entry{
	Name: "lfu", Source: classic, Params: wholeFileParams(), Also: []string{"slice=10%"},
	Description: "Evicts the file with the fewest hits since it was stored; of equals, the least recent.",
	build: byRule(func(s *shelf) rule {
		l := &lfu{shelf: s, nodes: make([]node, len(s.slots)+1, len(s.slots)*5/4+1)}
		s.byObject(column.Of(l.nodes))
		return l
	}),
}

// lfu keeps a ring of objects for each count, whose sentinel follows the objects.
// A slot's position holds its count.
type lfu struct {
	*shelf
	nodes []node
}

func (l *lfu) ring(count int32) int32 { return int32(len(l.slots)) + count }

func (l *lfu) enter(id, count int32) {
	ring := l.ring(count)
	if int(ring) == len(l.nodes) {
		l.nodes = append(l.nodes, node{older: ring, newer: ring})
	}
	l.slots[id].at = uint32(count)
	link(l.nodes, ring, id)
}

func (l *lfu) hit(id int32) bool {
	if l.slots[id].at == 0 {
		return false
	}
	unlink(l.nodes, id)
	l.enter(id, int32(l.slots[id].at)+1)
	return true
}

func (l *lfu) admit(id int32) {
	// Walking up to a count is paid for by the hits of the object evicted there.
	for ring := l.ring(1); l.lacksRoomFor(id); {
		if victim := l.nodes[ring].newer; victim == ring {
			ring++
		} else {
			unlink(l.nodes, victim)
			l.slots[victim].at = 0
			l.evict(victim)
		}
	}
	l.enter(id, 1)
	l.insert(id)
}
