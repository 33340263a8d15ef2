package container

// Absent is the queue of an id that is in none. Queues are numbered from 1.
const Absent = 0

// None stands for no id.
const None = -1

// Queues holds several linked queues, with each id in at most one.
type Queues struct {
	links Links // the ids, then a sentinel for each queue
	ids   int32
}

// NewQueues makes so many queues for so many ids.
func NewQueues(ids int, queues uint8) Queues {
	q := Queues{links: make(Links, ids, ids+int(queues)), ids: int32(ids)}
	for queue := range queues {
		q.links = append(q.links, Sentinel(q.sentinel(queue+1)))
	}
	return q
}

func (q *Queues) sentinel(queue uint8) int32 { return q.ids + int32(queue) - 1 }

// QueueOf returns the queue that an id is in, or Absent.
func (q *Queues) QueueOf(id int32) uint8 { return q.links[id].Queue }

// Oldest returns the id that has waited longest in a queue, or None.
func (q *Queues) Oldest(queue uint8) int32 { return q.Newer(q.sentinel(queue)) }

// Newer returns the id that joined a queue after this one, or None.
func (q *Queues) Newer(id int32) int32 {
	next := q.links[id].Newer
	if next >= q.ids {
		return None
	}
	return next
}

// Push makes an absent id the newest of a queue.
func (q *Queues) Push(queue uint8, id int32) {
	q.links.Link(q.sentinel(queue), id)
	q.links[id].Queue = queue
}

// Remove takes a present id out.
func (q *Queues) Remove(id int32) {
	q.links.Unlink(id)
	q.links[id].Queue = Absent
}

// Move makes a present id the newest of a queue.
func (q *Queues) Move(queue uint8, id int32) {
	q.Remove(id)
	q.Push(queue, id)
}
