package container

// Timers is a queue of values ordered by the time they fall due.
type Timers[T any] struct {
	items []timer[T]
}

type timer[T any] struct {
	at    int64
	value T
}

// Due reports whether a value is due at or before now.
func (h *Timers[T]) Due(now int64) bool { return len(h.items) > 0 && h.items[0].at <= now }

// Push adds a value.
func (h *Timers[T]) Push(at int64, value T) {
	i := len(h.items)
	h.items = append(h.items, timer[T]{})
	for ; i > 0 && h.items[(i-1)/2].at > at; i = (i - 1) / 2 {
		h.items[i] = h.items[(i-1)/2]
	}
	h.items[i] = timer[T]{at, value}
}

// Pop removes the earliest value.
func (h *Timers[T]) Pop() T {
	first, n := h.items[0].value, len(h.items)-1
	last, items := h.items[n], h.items
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		// The sign picks the earlier child without a branch, which would be a toss-up. At worst that is the last item.
		child += int(uint64(items[child+1].at-items[child].at) >> 63)
		if items[child].at >= last.at {
			break
		}
		items[i], i = items[child], child
	}
	items[i], h.items = last, items[:n]
	return first
}
