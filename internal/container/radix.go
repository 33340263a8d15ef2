package container

import (
	"math"
	"math/bits"
)

// RadixHeap is a min-heap whose keys are never below the last one popped, nor below 0. Of equal keys, the first
// pushed comes first. It reads and writes memory in order, which makes it faster than Heap when it is large.
type RadixHeap struct {
	// Rows, if large, has a row for each id, and those about to be popped are loaded ahead.
	Rows Column
	last uint64
	// Bucket 0 holds the tickets whose key is last. Any other goes by the highest
	// digit at which its key differs from last, a digit that cannot be 0.
	buckets  [buckets]bucket
	occupied [(buckets + 63) / 64]uint64
	taken    int // from the first block of bucket 0
	spare    *block
}

// A Ticket stands for an id, for as long as the caller's count of it is the same.
type Ticket struct {
	ID    int32
	Count uint32
}

type keyed struct {
	key    uint64 // the bits of a float that is not negative order as it does
	ticket Ticket
}

// A bucket is a chain of blocks, which all buckets share, since each is large only now and then.
type bucket struct {
	first, last *block
	least       uint64
}

type block struct {
	next   *block
	length int
	items  [63]keyed
}

const (
	digit   = 4 // bits
	buckets = (63/digit + 1) << digit
)

// Push adds a ticket.
func (h *RadixHeap) Push(key float64, ticket Ticket) { h.put(keyed{math.Float64bits(key), ticket}) }

func (h *RadixHeap) put(k keyed) {
	differs := k.key ^ h.last
	place := uint(bits.Len64(differs|1)-1) / digit
	index := place<<digit + uint(k.key>>(place*digit))%(1<<digit)
	if differs == 0 {
		index = 0
	}
	b := &h.buckets[index]
	if b.last == nil || b.last.length == len(b.last.items) {
		h.lengthen(index)
	}
	b.last.items[b.last.length], b.least = k, min(b.least, k.key)
	b.last.length++
}

func (h *RadixHeap) lengthen(index uint) {
	if h.spare == nil {
		h.spare = new(block)
	}
	b, added := &h.buckets[index], h.spare
	h.spare, added.next, added.length = added.next, nil, 0
	if b.last == nil {
		b.first, b.least = added, math.MaxUint64
		h.occupied[index/64] |= 1 << (index % 64)
	} else {
		b.last.next = added
	}
	b.last = added
}

// release makes a block spare, and returns the one after it.
func (h *RadixHeap) release(used *block) (next *block) {
	next, used.next, h.spare = used.next, h.spare, used
	return next
}

func (h *RadixHeap) empty(index int) (was bucket) {
	was, h.buckets[index] = h.buckets[index], bucket{}
	h.occupied[index/64] &^= 1 << (index % 64)
	return was
}

// Pop removes the first ticket. The queue must not be empty.
func (h *RadixHeap) Pop() (float64, Ticket) {
	ready := &h.buckets[0]
	if ready.first == nil {
		h.advance()
	}
	if h.taken == 0 && ready.first.next != nil {
		h.prefetch(ready.first.next)
	}
	ticket := ready.first.items[h.taken].ticket
	h.taken++
	if h.taken == ready.first.length {
		ready.first, h.taken = h.release(ready.first), 0
		if ready.first == nil {
			h.empty(0)
		}
	}
	return math.Float64frombits(h.last), ticket
}

// advance moves on to the lowest key, and spreads its bucket over those below.
func (h *RadixHeap) advance() {
	word := 0
	for h.occupied[word] == 0 {
		word++
	}
	lowest := h.empty(64*word + bits.TrailingZeros64(h.occupied[word]))
	h.last = lowest.least
	isOneBlock := lowest.first == lowest.last
	if isOneBlock && lowest.first.length > 8 {
		h.prefetch(lowest.first)
	}
	for b := lowest.first; b != nil; b = h.release(b) {
		for _, k := range b.items[:b.length] {
			h.put(k)
		}
	}
}

func (h *RadixHeap) prefetch(soon *block) {
	if !h.Rows.Large() {
		return
	}
	var ids [len(soon.items)]int32
	for i, k := range soon.items[:soon.length] {
		ids[i] = k.ticket.ID
	}
	h.Rows.Prefetch(ids[:soon.length])
}

// Keep drops the tickets that are not wanted.
func (h *RadixHeap) Keep(wanted func(Ticket) bool) {
	for index := range h.buckets {
		for b := h.empty(index).first; b != nil; b, h.taken = h.release(b), 0 {
			if b.next != nil {
				h.prefetch(b.next)
			}
			for _, k := range b.items[h.taken:b.length] {
				if wanted(k.ticket) {
					h.put(k)
				}
			}
		}
	}
}
