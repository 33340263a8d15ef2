package policy

var s3fifoEntry = &Entry{
	Name: "s3fifo", Source: "Yang et al., FIFO Queues are All You Need for Cache Eviction (2023)" + asInPeer, Params: wholeFileParams(),
	Description: "New files wait in a small queue; only those hit there, or back soon after, reach the main one.",
	build: byRule(func(s *shelf) rule {
		capacity := float64(s.env.Capacity)
		return &s3fifo{shelf: s, order: newFifos(s), smallLimit: int64(capacity * 0.1), ghostLimit: int64(capacity * 0.9)}
	}),
}

const (
	s3Small = iota + 1
	s3Main
	s3Ghost
)

type s3fifo struct {
	*shelf
	order                  fifos
	smallLimit, ghostLimit int64
	wasGhost               bool
}

func (s *s3fifo) hit(id int32) bool {
	slot := &s.slots[id]
	if s.wasGhost = slot.queue == s3Ghost; s.wasGhost {
		s.order.remove(id)
	}
	if slot.queue == absent {
		return false
	}
	slot.count = min(slot.count+1, 3)
	return true
}

func (s *s3fifo) admit(id int32) {
	if s.slots[id].cost >= s.smallLimit {
		return
	}
	for s.lacksRoomFor(id) {
		if s.order.bytes[s3Main] > s.env.Capacity-s.smallLimit || s.order.bytes[s3Small] == 0 {
			s.evictMain()
		} else {
			s.evictSmall()
		}
	}
	s.slots[id].count = 0
	if s.wasGhost {
		s.order.push(s3Main, id)
	} else {
		s.order.push(s3Small, id)
	}
	s.insert(id)
}

func (s *s3fifo) evictSmall() {
	for s.order.bytes[s3Small] > 0 {
		id := s.order.oldest(s3Small)
		if s.slots[id].count >= 2 {
			s.slots[id].count = 0
			s.order.move(s3Main, id)
			continue
		}
		s.evict(id)
		s.order.move(s3Ghost, id)
		for s.order.bytes[s3Ghost] > s.ghostLimit {
			s.order.remove(s.order.oldest(s3Ghost))
		}
		return
	}
}

func (s *s3fifo) evictMain() {
	id := s.order.oldest(s3Main)
	for ; s.slots[id].count > 0; id = s.order.oldest(s3Main) {
		s.slots[id].count--
		s.order.move(s3Main, id)
	}
	s.evict(s.order.remove(id))
}
