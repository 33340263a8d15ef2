package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Sieve is the policy of Zhang et al., "SIEVE is Simpler than LRU" (2024), as libCacheSim implements it. A hand
// sweeps from old objects to new, and evicts the first that was not hit since it last passed.
func Sieve(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule {
		return &sieve{marked: marked{s, container.NewRings(s.slots)}, passed: 1, ahead: 2}
	})
}

// sieve keeps its one queue as two: the files that the hand has passed, and the
// newer ones that are still ahead of it.
type sieve struct {
	marked
	passed, ahead uint8
}

func (s *sieve) admit(id int32) {
	for s.lacksRoomFor(id) {
		next := s.order.Pop(s.ahead)
		if s.slots[next].Count == 0 {
			s.evict(next)
		} else {
			s.slots[next].Count = 0
			s.order.Push(s.passed, next)
		}
		if s.order.Bytes[s.ahead] == 0 { // the hand starts again from the oldest
			s.passed, s.ahead = s.ahead, s.passed
		}
	}
	s.order.Push(s.ahead, id)
	s.insert(id)
}
