package policy

import "cacheadvisor/internal/column"

var lfuEntry = &Entry{
	Name: "lfu", Source: classic, Params: wholeFileParams(), Also: []string{"slice=10%"},
	Description: "Evicts the file with the fewest hits since it was stored; of equals, the least recent.",
	build: byRule(func(s *shelf) rule {
		l := &lfu{shelf: s, nodes: make([]node, len(s.cost)+1, len(s.cost)*5/4+1), counts: make([]int32, len(s.cost))}
		s.byObject(column.Of(l.nodes), column.Of(l.counts))
		return l
	}),
}

// lfu keeps a ring of objects for each count, whose sentinel follows the objects.
type lfu struct {
	*shelf
	nodes  []node
	counts []int32
}

func (l *lfu) ring(count int32) int32 { return int32(len(l.counts)) + count }

func (l *lfu) enter(id, count int32) {
	ring := l.ring(count)
	if int(ring) == len(l.nodes) {
		l.nodes = append(l.nodes, node{older: ring, newer: ring})
	}
	l.counts[id] = count
	link(l.nodes, ring, id)
}

func (l *lfu) hit(id int32) bool {
	if l.counts[id] == 0 {
		return false
	}
	unlink(l.nodes, id)
	l.enter(id, l.counts[id]+1)
	return true
}

func (l *lfu) admit(id int32) {
	// Walking up to a count is paid for by the hits of the object evicted there.
	for ring := l.ring(1); l.lacksRoomFor(id); {
		if victim := l.nodes[ring].newer; victim == ring {
			ring++
		} else {
			unlink(l.nodes, victim)
			l.counts[victim] = 0
			l.evict(victim)
		}
	}
	l.enter(id, 1)
	l.insert(id)
}
