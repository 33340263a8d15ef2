package assemble

import "math/bits"

// ids numbers 64-bit keys from 0 in order of first appearance. It is a flat
// hash table, because a large one is bound by memory latency, and unlike a map
// it can fetch the slots of many keys at once.
type ids struct {
	slots []slot
	shift uint
	count int32
	// touched only keeps the compiler from dropping the loads of prefetch.
	touched int32
}

// A slot is 12 bytes. Its number is the id plus one, or 0 if it is empty.
type slot struct {
	low, high uint32
	number    int32
}

func (s slot) key() uint64 { return uint64(s.high)<<32 | uint64(s.low) }

func (t *ids) home(key uint64) int {
	return int((key ^ key>>32) * 0x9e3779b97f4a7c15 >> (t.shift & 63))
}

// reserve makes room for more keys.
func (t *ids) reserve(more int) {
	if need := int(t.count) + more; 8*need >= 5*len(t.slots) {
		t.rebuild(1<<bits.Len(uint(need*8/5+1)), func(number int32) int32 { return number })
	}
}

func (t *ids) rebuild(size int, renumber func(int32) int32) {
	old := t.slots
	t.slots, t.shift = make([]slot, size), uint(64-bits.TrailingZeros(uint(size)))
	// Writing first spares each fresh page a second fault, after one for reading.
	for i := 0; i < size; i += 256 {
		t.slots[i].number = 0
	}
	for _, s := range old {
		if s.number = renumber(s.number); s.number != 0 {
			*t.find(s.key()) = s
		}
	}
}

func (t *ids) find(key uint64) *slot {
	for i := t.home(key); ; i++ {
		if s := &t.slots[i&(len(t.slots)-1)]; s.key() == key || s.number == 0 {
			return s
		}
	}
}

func (t *ids) prefetch(key uint64) { t.touched += t.slots[t.home(key)].number }

// id needs room to have been reserved.
func (t *ids) id(key uint64) int32 {
	s := t.find(key)
	if s.number == 0 {
		t.count++
		*s = slot{uint32(key), uint32(key >> 32), t.count}
	}
	return s.number - 1
}

// keep forgets all ids but the given ones, which it numbers in that order.
func (t *ids) keep(old []int32) {
	numbers := make([]int32, t.count+1)
	for id, was := range old {
		numbers[was+1] = int32(id + 1)
	}
	t.count = int32(len(old))
	t.rebuild(max(1, len(t.slots)), func(number int32) int32 { return numbers[number] })
}
