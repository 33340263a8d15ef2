package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// S3FIFO is the policy of Yang et al., "FIFO Queues are All You Need for Cache Eviction" (2023), as libCacheSim
// implements it. New objects wait in a small queue. Only those hit twice there, or back while a ghost queue still
// remembers them, reach the main one.
func S3FIFO(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule {
		capacity := float64(s.env.Capacity)
		return &s3fifo{
			shelf: s, order: container.NewRings(s.slots),
			smallLimit: int64(capacity * 0.1), ghostLimit: int64(capacity * 0.9),
		}
	})
}

const (
	s3Small = iota + 1
	s3Main
	s3Ghost
)

type s3fifo struct {
	*shelf
	order                  container.Rings
	smallLimit, ghostLimit int64
	wasGhost               bool // the object of the latest request
}

func (s *s3fifo) hit(id int32) bool {
	slot := &s.slots[id]
	s.wasGhost = slot.Queue == s3Ghost
	if s.wasGhost {
		s.order.Remove(id)
	}
	if slot.Queue == absent {
		return false
	}
	slot.Count = min(slot.Count+1, 3)
	return true
}

func (s *s3fifo) admit(id int32) {
	if s.slots[id].Cost >= s.smallLimit {
		return
	}
	for s.lacksRoomFor(id) {
		mainIsFull := s.order.Bytes[s3Main] > s.env.Capacity-s.smallLimit
		if mainIsFull || s.order.Bytes[s3Small] == 0 {
			s.evictMain()
		} else {
			s.evictSmall()
		}
	}
	s.slots[id].Count = 0
	if s.wasGhost {
		s.order.Push(s3Main, id)
	} else {
		s.order.Push(s3Small, id)
	}
	s.insert(id)
}

func (s *s3fifo) evictSmall() {
	for s.order.Bytes[s3Small] > 0 {
		id := s.order.Oldest(s3Small)
		if s.slots[id].Count >= 2 {
			s.slots[id].Count = 0
			s.order.Move(s3Main, id)
			continue
		}
		s.evict(id)
		s.order.Move(s3Ghost, id)
		for s.order.Bytes[s3Ghost] > s.ghostLimit {
			s.order.Pop(s3Ghost)
		}
		return
	}
}

func (s *s3fifo) evictMain() {
	id := s.order.Oldest(s3Main)
	for s.slots[id].Count > 0 {
		s.slots[id].Count--
		s.order.Move(s3Main, id)
		id = s.order.Oldest(s3Main)
	}
	s.order.Remove(id)
	s.evict(id)
}
