package container

import "math/bits"

// Bitset is a set of numbers that finds its highest in a few steps. Each bit of
// a level says whether a word of the level below has any set.
type Bitset struct{ levels [][]uint64 }

// NewBitset makes a set for numbers below n.
func NewBitset(n uint32) (s Bitset) {
	for words := int(n)/64 + 1; ; words = (words + 63) / 64 {
		s.levels = append(s.levels, make([]uint64, words))
		if words == 1 {
			return s
		}
	}
}

// Add puts a number in.
func (s *Bitset) Add(number uint32) {
	for _, level := range s.levels {
		level[number/64] |= 1 << (number % 64)
		number /= 64
	}
}

// Remove takes a number out if it is in.
func (s *Bitset) Remove(number uint32) {
	for _, level := range s.levels {
		level[number/64] &^= 1 << (number % 64)
		if level[number/64] != 0 {
			return
		}
		number /= 64
	}
}

// Max returns the highest number. The set must not be empty.
func (s *Bitset) Max() (number uint32) {
	for i := len(s.levels) - 1; i >= 0; i-- {
		number = 64*number + uint32(bits.Len64(s.levels[i][number])-1)
	}
	return number
}
