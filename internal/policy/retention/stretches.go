package retention

import "slices"

// A stretch is the bytes of a video from one offset up to another.
type stretch struct{ from, to int64 }

// stretches are the cached parts of one video, in order and never touching.
// Seeks and changes of rendition make several; there is no allocation.
type stretches struct {
	count int
	items [8]stretch
}

func (h *stretches) list() []stretch { return h.items[:h.count] }

// gapIn returns the first stretch of a range that is not held; it is empty if all is.
func (h *stretches) gapIn(from, to int64) stretch {
	for _, s := range h.list() {
		if s.from > from {
			return stretch{from, min(to, s.from)}
		}
		from = max(from, s.to)
	}
	return stretch{from, to}
}

// end is the offset after the last byte held.
func (h *stretches) end() int64 {
	if h.count == 0 {
		return 0
	}
	return h.items[h.count-1].to
}

// hasRoom reports whether there is a place for one more stretch. The last is kept for the start of the video.
func (h *stretches) hasRoom() bool { return h.count < len(h.items)-1 }

// accepts reports whether a gap can be added: it joins a stretch or finds a free place.
func (h *stretches) accepts(gap stretch) bool {
	if gap.from == 0 || h.hasRoom() {
		return true
	}
	return slices.ContainsFunc(h.list(), func(s stretch) bool { return s.to == gap.from || s.from == gap.to })
}

// add takes in a gap that it accepts.
func (h *stretches) add(gap stretch) {
	first := 0
	for first < h.count && h.items[first].to < gap.from {
		first++
	}
	end := first
	for ; end < h.count && h.items[end].from <= gap.to; end++ {
		gap = stretch{min(gap.from, h.items[end].from), max(gap.to, h.items[end].to)}
	}
	h.count = first + 1 + copy(h.items[first+1:], h.items[end:h.count])
	h.items[first] = gap
}

// remove takes out a part of one stretch. Only if there is room may that be its middle.
func (h *stretches) remove(part stretch) {
	at := 0
	for h.items[at].to <= part.from {
		at++
	}
	s := &h.items[at]
	switch {
	case part == *s:
		h.count = at + copy(h.items[at:], h.items[at+1:h.count])
	case part.from == s.from:
		s.from = part.to
	default:
		rest := stretch{part.to, s.to}
		s.to = part.from
		if rest.from < rest.to {
			h.add(rest)
		}
	}
}
