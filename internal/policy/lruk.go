package policy

import (
	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var lruKEntry = &Entry{
	Name: "lru-k", Source: "LRU-K, as described in " + thesis,
	Description: "Evicts the file whose Kth last request is oldest, remembering requests after eviction.",
	Params:      wholeFileParams(whole("k", 2, 1, 8, "which past request counts").try("2", "3")),
	build: func(spec Spec) sim.Factory {
		k := int(spec.Number("k"))
		return storageOf(spec).with(func(s *shelf) rule {
			return &lruK{ranked: newRanked(s), k: k, history: make([]uint32, k*len(s.slots))}
		})
	},
}

// ranked is a shelf that always admits, and evicts the lowest key.
type ranked struct {
	*shelf
	order heap.Keyed
}

func newRanked(s *shelf) ranked {
	r := ranked{s, heap.NewKeyed(len(s.slots))}
	s.byObject(r.order.Places())
	return r
}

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

type lruK struct {
	ranked
	k       int
	history []uint32 // the last k requests of each object, oldest first; 0 for none
	clock   uint32
}

func (l *lruK) hit(id int32) bool {
	history := l.history[int(id)*l.k:][:l.k]
	l.clock++
	copy(history, history[1:])
	history[l.k-1] = l.clock
	return l.rekey(id, float64(history[0]))
}

func (l *lruK) admit(id int32) { l.admitAt(id, float64(l.history[int(id)*l.k])) }
