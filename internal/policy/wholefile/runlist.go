package wholefile

import "cacheadvisor/internal/container"

// This file keeps the two lists that a run is in: its file's, by offset, and
// the queue, by age. `before` is always a run's predecessor in its file, or 0.

// queued reports whether a run has a place in the queue.
func (c *runCache) queued(r run) bool { return r.uses == stored || c.Managed }

// pointer is the link to the run after before.
func (c *runCache) pointer(file, before int32) *int32 {
	if before == 0 {
		return &c.first[file]
	}
	return &c.runs[before].next
}

// add links a new run after before, and in the queue just ahead of newer.
func (c *runCache) add(before int32, r run, newer int32) {
	at := int32(len(c.runs))
	if len(c.spare) > 0 {
		last := len(c.spare) - 1
		at, c.spare = c.spare[last], c.spare[:last]
	} else {
		c.runs, c.nodes = append(c.runs, run{}), append(c.nodes, container.Link{})
	}
	pointer := c.pointer(r.file, before)
	r.next, *pointer = *pointer, at
	c.runs[at] = r
	if c.queued(r) {
		c.nodes.Link(newer, at)
	}
}

func (c *runCache) drop(before, at int32) {
	*c.pointer(c.runs[at].file, before) = c.runs[at].next
	if c.queued(c.runs[at]) {
		c.nodes.Unlink(at)
	}
	c.spare = append(c.spare, at)
}

// carve takes part out of the run at, and returns the run now before the gap.
func (c *runCache) carve(before, at int32, part run) int32 {
	whole := c.runs[at]
	switch {
	case whole.lo < part.lo:
		c.runs[at].hi = part.lo
		whole.lo = part.hi
		if whole.lo < whole.hi {
			c.add(at, whole, c.nodes[at].Newer)
		}
		return at
	case part.hi < whole.hi:
		c.runs[at].lo = part.hi
	default:
		c.drop(before, at)
	}
	return before
}

// enter makes a run the newest, joined to the one before if they are alike.
func (c *runCache) enter(before int32, r run) {
	left := &c.runs[before]
	continuesLeft := before != 0 && left.hi == r.lo && left.uses == r.uses
	if continuesLeft && (!c.queued(r) || c.nodes[0].Older == before) {
		left.hi = r.hi
		return
	}
	c.add(before, r, 0)
}
