package wholefile

import "cacheadvisor/internal/container"

// ranked is a shelf that always admits, and evicts the lowest key.
type ranked struct {
	*shelf
	order container.Heap
}

func newRanked(s *shelf) ranked {
	r := ranked{s, container.NewHeap(len(s.slots))}
	s.byObject(r.order.Places())
	return r
}

// rekey changes the key of an object, and reports whether it is cached.
func (r *ranked) rekey(id int32, key float64) bool {
	if !r.order.Has(id) {
		return false
	}
	r.order.Set(id, key)
	return true
}

func (r *ranked) admitAt(id int32, key float64) {
	for r.lacksRoomFor(id) {
		victim, _ := r.order.Min()
		r.order.Remove(victim)
		r.evict(victim)
	}
	r.order.Set(id, key)
	r.insert(id)
}
