package policy

import (
	"math/bits"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
)

var wtinylfuEntry = &Entry{
	Name: "wtinylfu", Source: "Einziger, Friedman and Manes, TinyLFU: A Highly Efficient Cache Admission Policy (2017)",
	Description: "Admits a file from a small window only if a sketch finds it more frequent than the one it would evict.",
	Params:      wholeFileParams(share("window", "1%", "the window's share of the cache").try("1%", "20%")),
	build: func(spec Spec) sim.Factory {
		return storageOf(spec).with(func(s *shelf) rule {
			var total float64
			for _, slot := range s.slots {
				total += float64(slot.cost)
			}
			fitting := min(1, float64(s.env.Capacity)/total) * float64(len(s.slots))
			window := int64(spec.Number("window") * float64(s.env.Capacity))
			return &wtinylfu{s, newFifos(s), newSketch(max(16, int(fitting))), window, s.env.Capacity - window}
		})
	},
}

const (
	tinyWindow = iota + 1
	tinyProbation
	tinyProtected
)

type wtinylfu struct {
	*shelf
	order                  fifos
	sketch                 sketch
	windowLimit, mainLimit int64
}

func (w *wtinylfu) hit(id int32) bool {
	w.sketch.add(id)
	switch w.slots[id].queue {
	case absent:
		return false
	case tinyWindow:
		w.order.move(tinyWindow, id)
	default:
		w.order.move(tinyProtected, id)
		for w.order.bytes[tinyProtected] > w.mainLimit/5*4 {
			w.order.move(tinyProbation, w.order.oldest(tinyProtected))
		}
	}
	return true
}

func (w *wtinylfu) admit(id int32) {
	if w.slots[id].cost > w.windowLimit {
		if w.promote(id) {
			w.insert(id)
		}
		return
	}
	for w.order.bytes[tinyWindow]+w.slots[id].cost > w.windowLimit {
		if candidate := w.order.remove(w.order.oldest(tinyWindow)); !w.promote(candidate) {
			w.evict(candidate)
		}
	}
	w.order.push(tinyWindow, id)
	w.insert(id)
}

// promote puts a candidate in the main cache if it beats every victim it needs.
func (w *wtinylfu) promote(candidate int32) bool {
	if w.slots[candidate].cost > w.mainLimit {
		return false
	}
	frequency := w.sketch.estimate(candidate)
	for w.order.bytes[tinyProbation]+w.order.bytes[tinyProtected]+w.slots[candidate].cost > w.mainLimit {
		queue := uint8(tinyProbation)
		if w.order.bytes[tinyProbation] == 0 {
			queue = tinyProtected
		}
		victim := w.order.oldest(queue)
		if w.sketch.estimate(victim) >= frequency {
			return false
		}
		w.evict(w.order.remove(victim))
	}
	w.order.push(tinyProbation, candidate)
	return true
}

// sketch is a count-min sketch whose counters stop at 15, and are halved after
// ten requests for each object that the cache holds. An object's four counters
// share a cache line.
type sketch struct {
	blocks        [][64]uint8
	added, period int
}

func newSketch(objects int) sketch {
	return sketch{blocks: make([][64]uint8, 1<<bits.Len(uint(objects/4))), period: 10 * objects}
}

func (s *sketch) counters(id int32) [4]*uint8 {
	hash := traces.Mix(uint64(id))
	block := &s.blocks[int(hash>>17)&(len(s.blocks)-1)]
	return [4]*uint8{&block[hash&15], &block[16+hash>>4&15], &block[32+hash>>8&15], &block[48+hash>>12&15]}
}

func (s *sketch) estimate(id int32) uint8 {
	c := s.counters(id)
	return min(*c[0], *c[1], *c[2], *c[3])
}

func (s *sketch) add(id int32) {
	for _, counter := range s.counters(id) {
		*counter = min(*counter+1, 15)
	}
	if s.added++; s.added == s.period {
		s.added /= 2
		for i := range s.blocks {
			for j := range s.blocks[i] {
				s.blocks[i][j] /= 2
			}
		}
	}
}
