package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Clock is FIFO that gives an object which was hit a second round, as libCacheSim implements it.
func Clock(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule { return &clock{marked{s, container.NewRings(s.slots)}} })
}

// marked is a queue whose objects are marked by a hit, with a count above 0.
type marked struct {
	*shelf
	order container.Rings
}

func (m *marked) hit(id int32) bool {
	slot := &m.slots[id]
	slot.Count = slot.Queue // 0 while the object is absent
	return slot.Queue != absent
}

type clock struct{ marked }

func (c *clock) admit(id int32) {
	for c.lacksRoomFor(id) {
		oldest := c.order.Pop(cached)
		if c.slots[oldest].Count == 0 {
			c.evict(oldest)
		} else {
			c.slots[oldest].Count = 0
			c.order.Push(cached, oldest)
		}
	}
	c.order.Push(cached, id)
	c.insert(id)
}
