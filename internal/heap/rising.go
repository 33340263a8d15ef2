package heap

import (
	"math"
	"math/bits"
	"slices"

	"cacheadvisor/internal/column"
)

// Rising is a queue whose keys are never below the last one popped, nor below 0
// (a radix heap). Of equal keys, the first pushed comes first. It reads and
// writes memory in order, which makes it faster than Keyed when it is large.
type Rising struct {
	// Rows, if large, has a row for each id, and those about to be popped are loaded ahead.
	Rows column.Column
	last uint64
	// ready holds the values whose key is last, from taken on. Any other is in
	// the bucket of the highest digit at which its key differs from last.
	ready    []keyed
	taken    int
	buckets  [64 / digit << digit][]keyed
	occupied [2]uint64
}

// A Ticket stands for an id, for as long as the caller's count of it is the same.
type Ticket struct {
	ID    int32
	Count uint32
}

type keyed struct {
	key   uint64 // the bits of a float that is not negative order as it does
	value Ticket
}

const (
	digit = 2 // bits
	ahead = 32
)

// Push adds a value.
func (h *Rising) Push(key float64, value Ticket) { h.put(keyed{math.Float64bits(key), value}) }

func (h *Rising) put(k keyed) {
	if k.key == h.last {
		h.ready = append(h.ready, k)
		return
	}
	place := uint(bits.Len64(k.key^h.last)-1) / digit
	bucket := place<<digit + uint(k.key>>(place*digit))%(1<<digit)
	h.buckets[bucket] = append(h.buckets[bucket], k)
	h.occupied[bucket/64] |= 1 << (bucket % 64)
}

// Pop removes the first value. The queue must not be empty.
func (h *Rising) Pop() (float64, Ticket) {
	for h.taken == len(h.ready) {
		bucket := bits.TrailingZeros64(h.occupied[0])
		if bucket == 64 {
			bucket += bits.TrailingZeros64(h.occupied[1])
		}
		h.occupied[bucket/64] &^= 1 << (bucket % 64)
		lowest := h.buckets[bucket]
		h.buckets[bucket], h.ready, h.taken = lowest[:0], h.ready[:0], 0
		if len(lowest) > 0 { // Keep may have emptied it
			h.last = math.MaxUint64
		}
		for _, k := range lowest {
			h.last = min(h.last, k.key)
		}
		for _, k := range lowest {
			h.put(k)
		}
		if len(lowest) <= ahead && len(lowest) > ahead/8 {
			h.prefetch(lowest)
		}
	}
	if h.taken%ahead == 0 && h.taken+ahead < len(h.ready) {
		h.prefetch(h.ready[h.taken+ahead:])
	}
	h.taken++
	return math.Float64frombits(h.last), h.ready[h.taken-1].value
}

func (h *Rising) prefetch(soon []keyed) {
	if !h.Rows.Large() {
		return
	}
	var ids [ahead]int32
	soon = soon[:min(ahead, len(soon))]
	for i := range soon {
		ids[i] = soon[i].value.ID
	}
	h.Rows.Prefetch(ids[:len(soon)])
}

// Keep drops the values that are not wanted.
func (h *Rising) Keep(wanted func(Ticket) bool) {
	unwanted := func(k keyed) bool { return !wanted(k.value) }
	h.ready, h.taken = slices.DeleteFunc(slices.Delete(h.ready, 0, h.taken), unwanted), 0
	for i := range h.buckets {
		h.buckets[i] = slices.DeleteFunc(h.buckets[i], unwanted)
	}
}
