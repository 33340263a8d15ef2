package wholefile

import "cacheadvisor/internal/sim"

// LRUK evicts the object whose kth last request is oldest. It remembers requests after eviction.
func LRUK(storage Storage, k int) sim.Factory {
	return storage.with(func(s *shelf) rule {
		return &lruK{ranked: newRanked(s), k: k, history: make([]uint32, k*len(s.slots))}
	})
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
