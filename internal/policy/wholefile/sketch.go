package wholefile

import (
	"math/bits"

	"cacheadvisor/internal/traces"
)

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
	s.added++
	if s.added == s.period {
		s.added /= 2
		for i := range s.blocks {
			for j := range s.blocks[i] {
				s.blocks[i][j] /= 2
			}
		}
	}
}
