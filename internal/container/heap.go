package container

import (
	"math"
	"math/bits"
)

// Heap is a min-heap of dense ids whose keys can change. Of equal keys, the
// one that was set first comes first.
type Heap struct {
	items []item
	place []int32 // each id's index in items, plus one
	clock uint32
}

type item struct {
	key   uint64 // see ordered
	setAt uint32
	id    int32
}

// ordered maps a float to an integer of the same order, and unordered maps it back.
func ordered(key float64) uint64 {
	pattern := math.Float64bits(key + 0) // adding 0 turns -0 into 0
	return pattern ^ (uint64(int64(pattern)>>63) | 1<<63)
}

func unordered(key uint64) float64 {
	return math.Float64frombits(key ^ (uint64(int64(^key)>>63) | 1<<63))
}

// before is 1 if a comes before b, and 0 if not. No processor could predict that
// as a branch, so it is used as a number.
func (a *item) before(b *item) int {
	_, borrow := bits.Sub64(uint64(a.setAt), uint64(b.setAt), 0)
	_, borrow = bits.Sub64(a.key, b.key, borrow)
	return int(borrow)
}

// Four children a node halve the depth.
const fanOut = 4

// NewHeap makes a heap for ids below n.
func NewHeap(n int) Heap { return Heap{place: make([]int32, n)} }

// Places is the array that has a row for each id.
func (h *Heap) Places() Column { return ColumnOf(h.place) }

// Len is the number of ids in the heap.
func (h *Heap) Len() int { return len(h.items) }

// Has reports whether the id is in the heap.
func (h *Heap) Has(id int32) bool { return h.place[id] != 0 }

// Min returns the first id and its key. The heap must not be empty.
func (h *Heap) Min() (int32, float64) { return h.items[0].id, unordered(h.items[0].key) }

// Set adds an id or changes its key.
func (h *Heap) Set(id int32, key float64) {
	if h.place[id] == 0 {
		h.items = append(h.items, item{})
		h.place[id] = int32(len(h.items))
	}
	h.clock++
	h.settle(int(h.place[id]-1), item{ordered(key), h.clock, id})
}

// Lower is Set, except that it leaves a key that is no higher already.
func (h *Heap) Lower(id int32, key float64) {
	at := h.place[id]
	if at == 0 || ordered(key) < h.items[at-1].key {
		h.Set(id, key)
	}
}

// Remove takes an id out if it is in.
func (h *Heap) Remove(id int32) {
	i, n := int(h.place[id]-1), len(h.items)-1
	if i < 0 {
		return
	}
	last := h.items[n]
	h.items, h.place[id] = h.items[:n], 0
	if i < n {
		h.settle(i, last)
	}
}

// settle moves the hole at i to where it belongs, and puts it there.
func (h *Heap) settle(i int, it item) {
	items := h.items
	for i > 0 && it.before(&items[(i-1)/fanOut]) == 1 {
		items[i] = items[(i-1)/fanOut]
		h.place[items[i].id] = int32(i + 1)
		i = (i - 1) / fanOut
	}
	for first := fanOut*i + 1; first < len(items); first = fanOut*i + 1 {
		least := first
		if first+fanOut <= len(items) {
			children := (*[fanOut]item)(items[first:])
			left, right := children[1].before(&children[0]), 2+children[3].before(&children[2])
			least += left + (right-left)*children[right&3].before(&children[left&3]) // &3 spares a check of bounds
		} else {
			for child := first + 1; child < len(items); child++ {
				least += (child - least) * items[child].before(&items[least])
			}
		}
		if items[least].before(&it) == 0 {
			break
		}
		items[i] = items[least]
		h.place[items[i].id] = int32(i + 1)
		i = least
	}
	items[i], h.place[it.id] = it, int32(i+1)
}

// Grow allows one more id.
func (h *Heap) Grow() { h.place = append(h.place, 0) }
