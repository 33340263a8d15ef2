package policy

var sieveEntry = &Entry{
	Name: "sieve", Source: "Zhang et al., SIEVE is Simpler than LRU (2024)", Params: wholeFileParams(),
	Description: "A hand sweeps from old files to new and evicts the first that was not hit since it last passed.",
	build: byRule(func(s *shelf) rule {
		return &sieve{marked{s, newQueues(s.cost)}, int32(len(s.cost)) + cached}
	}),
}

type sieve struct {
	marked
	hand int32 // on the queue's sentinel, it starts again from the oldest
}

func (s *sieve) admit(id int32) {
	nodes := s.order.nodes
	for s.lacksRoomFor(id) {
		victim := s.hand
		for victim >= s.order.ids || nodes[victim].count != 0 {
			nodes[victim].count = 0
			victim = nodes[victim].newer
		}
		s.hand = nodes[victim].newer
		s.evict(s.order.remove(victim))
	}
	s.order.push(cached, id)
	s.insert(id)
}
