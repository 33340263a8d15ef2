package policy

import "cacheadvisor/internal/sim"

var lruEntry = &Entry{
	Name: "lru", Source: classic, Params: wholeFileParams(),
	Description: "Stores whole files and evicts the one used least recently; the baseline.",
	build:       func(s Spec) sim.Factory { return queueFactory(storageOf(s), true) },
}

var fifoEntry = &Entry{
	Name: "fifo", Source: classic, Params: wholeFileParams(),
	Description: "Stores whole files and evicts the one stored first.",
	build:       func(s Spec) sim.Factory { return queueFactory(storageOf(s), false) },
}

// queueFactory builds LRU if hits refresh an object, and FIFO if not. Slices
// go by runs, which gives the same result at a cost that ignores their number.
func queueFactory(st storage, refresh bool) sim.Factory {
	if st.slice != (length{}) {
		return runOptions{storage: st, refresh: refresh}.factory()
	}
	factory := st.with(queueRule(refresh))
	if refresh && st.uses == 1 {
		factory.NewStack = newLRUStack
	}
	return factory
}

func queueRule(refresh bool) func(*shelf) rule {
	return func(s *shelf) rule { return &queue{s, newFifos(s), refresh} }
}

// cached is the queue of a rule that needs only one.
const cached = 1

type queue struct {
	*shelf
	order   fifos
	refresh bool
}

func (q *queue) hit(id int32) bool {
	if q.slots[id].queue == absent {
		return false
	}
	if q.refresh {
		q.order.move(cached, id)
	}
	return true
}

func (q *queue) admit(id int32) {
	for q.lacksRoomFor(id) {
		q.evict(q.order.remove(q.order.oldest(cached)))
	}
	q.order.push(cached, id)
	q.insert(id)
}
