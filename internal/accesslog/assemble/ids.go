package assemble

import (
	"math/bits"

	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/container"
)

// ids numbers 64-bit keys from 0 in order of first appearance. It is a flat
// hash table, because a large one is bound by memory latency, and unlike a map
// it can fetch the slots of many keys at once.
type ids struct {
	slots []slot
	hints container.Column
	shift uint
	count int32
}

type slot struct {
	key uint64
	// number is the id plus one, or 0 if the slot is empty.
	number int32
	// size is the file's size if that was set and fits, which spares the reader of
	// a large trace a second trip to memory.
	size uint32
}

func (t *ids) home(key uint64) int {
	return int((key ^ key>>32) * 0x9e3779b97f4a7c15 >> (t.shift & 63))
}

// A table grows fourfold up to 2^quickGrowth slots (32 MiB), which spares most
// rebuilding, and twofold from there, where memory matters more.
const quickGrowth = 21

// room is the most keys that the table takes at its present size.
func (t *ids) room() int { return 5 * len(t.slots) / 8 }

// reserve makes room for more keys.
func (t *ids) reserve(more int) {
	if need := int(t.count) + more; need >= t.room() {
		power := bits.Len(uint(need*8/5 + 1))
		if power < quickGrowth {
			power |= 1
		}
		t.rebuild(1<<power, func(number int32) int32 { return number })
	}
}

func (t *ids) rebuild(size int, renumber func(int32) int32) {
	old := t.slots
	t.slots, t.shift = make([]slot, size), uint(64-bits.TrailingZeros(uint(size)))
	t.hints = container.ColumnOf(t.slots)
	// Writing first spares each fresh page a second fault, after one for reading.
	for i := 0; i < size; i += 256 {
		t.slots[i].number = 0
	}
	for _, s := range old {
		s.number = renumber(s.number)
		if s.number != 0 {
			*t.find(s.key) = s
		}
	}
	container.CollectAfter(old)
}

func (t *ids) find(key uint64) *slot {
	for i := t.home(key); ; i++ {
		s := &t.slots[i&(len(t.slots)-1)]
		if s.key == key || s.number == 0 {
			return s
		}
	}
}

// ahead is the number of keys whose slots are asked for together.
const ahead = 16

// prefetch asks for the slots of the group of records after the first.
func (t *ids) prefetch(records []format.Record) {
	if len(records) < 2*ahead {
		return
	}
	var homes [ahead]int32
	for i := range homes {
		homes[i] = int32(t.home(records[ahead+i].Key))
	}
	t.hints.Prefetch(homes[:])
}

// claim returns a key's slot, for which room must have been reserved.
func (t *ids) claim(key uint64) *slot {
	s := t.find(key)
	if s.number == 0 {
		t.count++
		s.key, s.number = key, t.count
	}
	return s
}

func (t *ids) id(key uint64) int32 { return t.claim(key).number - 1 }

// keep forgets all ids but the given ones, which it numbers in that order.
func (t *ids) keep(old []int32) {
	numbers := make([]int32, t.count+1)
	for id, was := range old {
		numbers[was+1] = int32(id + 1)
	}
	t.count = int32(len(old))
	t.rebuild(max(1, len(t.slots)), func(number int32) int32 { return numbers[number] })
}
