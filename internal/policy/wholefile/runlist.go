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

// searchFrom is a run of the wanted file with none before it that reaches the wanted slices: the hint, if it is such
// a run, or else the file's first. A popular file has as many runs as requests fit in it.
func (c *runCache) searchFrom(hint int32, want run) int32 {
	if hint != 0 && c.runs[hint].file == want.file && c.runs[hint].lo <= want.lo {
		return hint
	}
	return c.first[want.file]
}

// add links a new run after before, and in the queue just ahead of newer.
func (c *runCache) add(before int32, r run, newer int32) (at int32) {
	at = int32(len(c.runs))
	if len(c.spare) > 0 {
		last := len(c.spare) - 1
		at, c.spare = c.spare[last], c.spare[:last]
	} else {
		c.runs, c.nodes = append(c.runs, run{}), append(c.nodes, container.Link{})
	}
	pointer := c.pointer(r.file, before)
	r.previous, r.next, *pointer = before, *pointer, at
	c.runs[at] = r
	c.follow(at, r.next)
	if c.queued(r) {
		c.nodes.Link(newer, at)
	}
	return at
}

// follow tells a run, if there is one, which is before it.
func (c *runCache) follow(before, at int32) {
	if at != 0 {
		c.runs[at].previous = before
	}
}

func (c *runCache) drop(at int32) {
	r := &c.runs[at]
	*c.pointer(r.file, r.previous) = r.next
	c.follow(r.previous, r.next)
	if c.queued(*r) {
		c.nodes.Unlink(at)
	}
	r.file, c.spare = dropped, append(c.spare, at)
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
		c.drop(at)
	}
	return before
}

// enter makes a run the newest, joined to the one before if they are alike, and returns where it is.
func (c *runCache) enter(before int32, r run) int32 {
	left := &c.runs[before]
	continuesLeft := before != 0 && left.hi == r.lo && left.uses == r.uses
	if continuesLeft && (!c.queued(r) || c.nodes[0].Older == before) {
		left.hi = r.hi
		return before
	}
	return c.add(before, r, 0)
}
