package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// LRU evicts the object that was used least recently.
func LRU(storage Storage) sim.Factory {
	if !storage.Slice.IsZero() {
		return Runs(RunOptions{Storage: storage, Refresh: true})
	}
	factory := storage.with(newLRU)
	if storage.isIdeal() && storage.Uses <= 1 {
		factory.NewStack = newLRUStack
	}
	return factory
}

// lru is a fifo in which a hit sends an object to the back of the queue.
type lru struct{ fifo }

func newLRU(s *shelf) rule { return &lru{fifo{s, container.NewRings(s.slots)}} }

func (l *lru) hit(id int32) bool {
	if l.slots[id].Queue == absent {
		return false
	}
	l.order.Move(cached, id)
	return true
}
