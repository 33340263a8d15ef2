package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// WTinyLFU is the policy of Einziger, Friedman and Manes, "TinyLFU: A Highly Efficient Cache Admission Policy"
// (2017). New objects enter an LRU window, which has a share of the cache. One that leaves it enters the main
// cache only if a sketch finds it more frequent than those it would evict.
func WTinyLFU(storage Storage, windowShare float64) sim.Factory {
	return storage.with(func(s *shelf) rule {
		var total float64
		for _, slot := range s.slots {
			total += float64(slot.Cost)
		}
		fitting := min(1, float64(s.env.Capacity)/total) * float64(len(s.slots))
		window := int64(windowShare * float64(s.env.Capacity))
		return &wtinylfu{
			shelf: s, order: container.NewRings(s.slots), sketch: newSketch(max(16, int(fitting))),
			windowLimit: window, mainLimit: s.env.Capacity - window,
		}
	})
}

const (
	tinyWindow = iota + 1
	tinyProbation
	tinyProtected
)

type wtinylfu struct {
	*shelf
	order                  container.Rings
	sketch                 sketch
	windowLimit, mainLimit int64
}

func (w *wtinylfu) hit(id int32) bool {
	w.sketch.add(id)
	switch w.slots[id].Queue {
	case absent:
		return false
	case tinyWindow:
		w.order.Move(tinyWindow, id)
	default:
		w.order.Move(tinyProtected, id)
		for w.order.Bytes[tinyProtected] > w.mainLimit/5*4 {
			w.order.Move(tinyProbation, w.order.Oldest(tinyProtected))
		}
	}
	return true
}

func (w *wtinylfu) admit(id int32) {
	if w.slots[id].Cost > w.windowLimit {
		if w.promote(id) {
			w.insert(id)
		}
		return
	}
	for w.order.Bytes[tinyWindow]+w.slots[id].Cost > w.windowLimit {
		candidate := w.order.Pop(tinyWindow)
		if !w.promote(candidate) {
			w.evict(candidate)
		}
	}
	w.order.Push(tinyWindow, id)
	w.insert(id)
}

// promote puts a candidate in the main cache if it beats every victim it needs.
func (w *wtinylfu) promote(candidate int32) bool {
	if w.slots[candidate].Cost > w.mainLimit {
		return false
	}
	frequency := w.sketch.estimate(candidate)
	for w.order.Bytes[tinyProbation]+w.order.Bytes[tinyProtected]+w.slots[candidate].Cost > w.mainLimit {
		queue := uint8(tinyProbation)
		if w.order.Bytes[tinyProbation] == 0 {
			queue = tinyProtected
		}
		victim := w.order.Oldest(queue)
		if w.sketch.estimate(victim) >= frequency {
			return false
		}
		w.order.Remove(victim)
		w.evict(victim)
	}
	w.order.Push(tinyProbation, candidate)
	return true
}
