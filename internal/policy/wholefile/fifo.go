package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// FIFO evicts the object that was stored first.
func FIFO(storage Storage) sim.Factory {
	// Runs is only a faster way to the same results. A new rule needs just storage.with, which handles slices too.
	if !storage.Slice.IsZero() {
		return Runs(RunOptions{Storage: storage})
	}
	return storage.with(newFIFO)
}

type fifo struct {
	*shelf
	order container.Rings
}

func newFIFO(s *shelf) rule { return &fifo{s, container.NewRings(s.slots)} }

func (f *fifo) hit(id int32) bool { return f.slots[id].Queue == cached }

func (f *fifo) admit(id int32) {
	for f.lacksRoomFor(id) {
		f.evict(f.order.Pop(cached))
	}
	f.order.Push(cached, id)
	f.insert(id)
}
