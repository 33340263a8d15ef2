package policy

var clockEntry = &Entry{
	Name: "clock", Source: "second chance" + asInPeer, Params: wholeFileParams(),
	Description: "FIFO that gives a file which was hit a second round.",
	build:       byRule(func(s *shelf) rule { return &clock{marked{s, newFifos(s)}} }),
}

// marked is a queue whose objects carry one bit, set by a hit.
type marked struct {
	*shelf
	order fifos
}

func (m *marked) hit(id int32) bool {
	slot := &m.slots[id]
	slot.count = slot.queue // stays clear while the object is absent
	return slot.queue != absent
}

type clock struct{ marked }

func (c *clock) admit(id int32) {
	for c.lacksRoomFor(id) {
		if oldest := c.order.oldest(cached); c.slots[oldest].count == 0 {
			c.evict(c.order.remove(oldest))
		} else {
			c.slots[oldest].count = 0
			c.order.move(cached, oldest)
		}
	}
	c.order.push(cached, id)
	c.insert(id)
}
