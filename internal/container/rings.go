package container

import "math/bits"

// Rings holds up to four queues, numbered from 1, with each id in at most one. A queue is a circular array in
// which an id that leaves early leaves a hole. Unlike a linked list, that lets the next to leave be loaded ahead.
type Rings struct {
	// Bytes is the sum of the costs in each queue.
	Bytes  [5]int64
	slots  []Slot
	column Column
	rings  [5]ring
}

// A Slot is all that is known of an id, side by side so that a look at it waits for memory once.
type Slot struct {
	Cost int64
	// At and Queue are the id's place in Rings. Count is the owner's to use.
	At           uint32
	Queue, Count uint8
}

// A ring holds the positions from head up to tail, modulo its length, a power of two.
type ring struct {
	ids        []int32
	head, tail uint32
}

const hole = -1

func (r *ring) index(position uint32) uint32 { return position & uint32(len(r.ids)-1) }

func (r *ring) at(position uint32) *int32 { return &r.ids[r.index(position)] }

// NewRings makes empty queues for the ids of some slots.
func NewRings(slots []Slot) Rings { return Rings{slots: slots, column: ColumnOf(slots)} }

// Push makes an absent id the newest of a queue.
func (q *Rings) Push(queue uint8, id int32) {
	r := &q.rings[queue]
	if int(r.tail-r.head) == len(r.ids) {
		q.repack(r)
	}
	*r.at(r.tail) = id
	s := &q.slots[id]
	s.At, s.Queue = r.tail, queue
	q.Bytes[queue] += s.Cost
	r.tail++
}

// Remove takes a present id out.
func (q *Rings) Remove(id int32) {
	s := &q.slots[id]
	*q.rings[s.Queue].at(s.At) = hole
	q.Bytes[s.Queue] -= s.Cost
	s.Queue = Absent
}

// Move makes a present id the newest of a queue.
func (q *Rings) Move(queue uint8, id int32) {
	q.Remove(id)
	q.Push(queue, id)
}

// Oldest returns the id that has waited longest in a queue that is not empty.
func (q *Rings) Oldest(queue uint8) int32 {
	const ahead = 16
	r := &q.rings[queue]
	for *r.at(r.head) == hole {
		r.head++
		if r.head%ahead == 0 && q.column.Large() {
			q.column.Prefetch(r.ids[r.index(r.head+ahead):][:ahead])
		}
	}
	return *r.at(r.head)
}

// Pop removes the Oldest, and returns it.
func (q *Rings) Pop(queue uint8) int32 {
	id := q.Oldest(queue)
	q.Remove(id)
	return id
}

// repack closes the holes of a full ring, and lengthens it if that frees too little.
func (q *Rings) repack(r *ring) {
	live := 0
	for _, id := range r.ids {
		if id != hole {
			live++
		}
	}
	old := *r
	if 3*live >= len(r.ids) {
		r.ids = make([]int32, 1<<bits.Len(uint(max(2*live, len(r.ids), 32))))
	}
	r.tail = r.head
	for position := old.head; position != old.tail; position++ {
		id := *old.at(position)
		if id != hole {
			*r.at(r.tail), q.slots[id].At = id, r.tail
			r.tail++
		}
	}
}
