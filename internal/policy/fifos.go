package policy

import (
	"math/bits"

	"cacheadvisor/internal/column"
)

// fifos holds a rule's queues of objects, numbered from 1, with each object in
// at most one. A queue is a circular array in which an object that leaves early
// leaves a hole. Unlike a linked list, that lets the next victims be loaded ahead.
type fifos struct {
	slots  []slot
	column column.Column
	rings  [5]ring
	bytes  [5]int64 // the sum of each queue's costs
}

// A ring holds the positions from head up to tail, modulo its length, a power of two.
type ring struct {
	ids        []int32
	head, tail uint32
}

const hole = -1

func (r *ring) at(position uint32) *int32 { return &r.ids[position&uint32(len(r.ids)-1)] }

func newFifos(s *shelf) fifos { return fifos{slots: s.slots, column: column.Of(s.slots)} }

// push makes an absent object the newest of a queue.
func (f *fifos) push(queue uint8, id int32) {
	r := &f.rings[queue]
	if int(r.tail-r.head) == len(r.ids) {
		f.repack(r)
	}
	*r.at(r.tail) = id
	s := &f.slots[id]
	s.at, s.queue = r.tail, queue
	f.bytes[queue] += s.cost
	r.tail++
}

func (f *fifos) remove(id int32) int32 {
	s := &f.slots[id]
	*f.rings[s.queue].at(s.at) = hole
	f.bytes[s.queue] -= s.cost
	s.queue = absent
	return id
}

// move makes a present object the newest of a queue.
func (f *fifos) move(queue uint8, id int32) { f.push(queue, f.remove(id)) }

// oldest returns the object that has waited longest in a queue that is not empty.
func (f *fifos) oldest(queue uint8) int32 {
	const ahead = 16
	r := &f.rings[queue]
	for *r.at(r.head) == hole {
		if r.head++; r.head%ahead == 0 && f.column.Large() {
			f.column.Prefetch(r.ids[(r.head+ahead)&uint32(len(r.ids)-1):][:ahead])
		}
	}
	return *r.at(r.head)
}

// repack closes the holes of a full ring, and lengthens it if that frees too little.
func (f *fifos) repack(r *ring) {
	end, live := r.head, 0
	for _, id := range r.ids {
		if id != hole {
			live++
		}
	}
	old := *r
	if 3*live >= len(r.ids) {
		r.ids = make([]int32, 1<<bits.Len(uint(max(2*live, len(r.ids), 32))))
	}
	for position := old.head; position != old.tail; position++ {
		if id := *old.at(position); id != hole {
			*r.at(end), f.slots[id].at = id, end
			end++
		}
	}
	r.tail = end
}
