package policy

var sieveEntry = &Entry{
	Name: "sieve", Source: "Zhang et al., SIEVE is Simpler than LRU (2024)" + asInPeer, Params: wholeFileParams(),
	Description: "A hand sweeps from old files to new and evicts the first that was not hit since it last passed.",
	build: byRule(func(s *shelf) rule {
		return &sieve{marked{s, newFifos(s)}, 1, 2}
	}),
}

// sieve keeps its one queue as two: the files that the hand has passed, and the
// newer ones that are still ahead of it.
type sieve struct {
	marked
	passed, ahead uint8
}

func (s *sieve) admit(id int32) {
	for s.lacksRoomFor(id) {
		if next := s.order.oldest(s.ahead); s.slots[next].count == 0 {
			s.evict(s.order.remove(next))
		} else {
			s.slots[next].count = 0
			s.order.move(s.passed, next)
		}
		if s.order.bytes[s.ahead] == 0 { // the hand starts again from the oldest
			s.passed, s.ahead = s.ahead, s.passed
		}
	}
	s.order.push(s.ahead, id)
	s.insert(id)
}
