package sim

import (
	"slices"

	"cacheadvisor/model"
)

// prefetches remembers the bytes that each view caused to be fetched and has
// not read yet. A proxy logs a hit when the view gets to them, but they saved
// nothing: had the view come as one read, they would have been a miss.
type prefetches struct {
	// unfinished counts the reads of each view that will still ask for more.
	unfinished []int32
	// first starts each video's list of entries, whose ranges never overlap.
	// Entry 0 is unused, so 0 ends a list.
	first   []int32
	entries []prefetch
	spare   []int32
}

type prefetch struct {
	from, to   int64
	view, next int32
}

// readsOfViews counts the reads of each view.
func readsOfViews(t *model.Trace, views int32) []int32 {
	if t.View == nil {
		return slices.Repeat([]int32{1}, int(views))
	}
	reads := make([]int32, views)
	for _, view := range t.View {
		reads[view]++
	}
	return reads
}

func newPrefetches(unfinished []int32, videos int) *prefetches {
	return &prefetches{unfinished: unfinished, first: make([]int32, videos), entries: make([]prefetch, 1)}
}

// fetched notes that a read caused a range of its video to be fetched.
func (p *prefetches) fetched(r *Read, from, to int64) {
	const everyView = -1
	p.remove(r, everyView, from, to)
	if p.unfinished[r.View] == 0 {
		return
	}
	p.add(r.Video, prefetch{from: from, to: min(to, r.From), view: r.View})
	p.add(r.Video, prefetch{from: max(from, r.To), to: to, view: r.View})
}

// take returns how many bytes of a range the read's own view had fetched, and
// where the first of them is. Reading them again would be a true hit.
func (p *prefetches) take(r *Read, from, to int64) (bytes, start int64) {
	return p.remove(r, r.View, from, to)
}

// remove cuts a range out of the entries of one view, or of all if view is
// negative. On the way it drops those of views that have ended.
func (p *prefetches) remove(r *Read, view int32, from, to int64) (bytes, start int64) {
	start = to
	var rest prefetch // of an entry that the range cuts in two
	for link := &p.first[r.Video]; *link != 0; {
		entry := &p.entries[*link]
		overlap := min(to, entry.to) - max(from, entry.from)
		switch {
		case p.unfinished[entry.view] == 0 && entry.view != r.View: // its view has ended
			entry.to = entry.from
		case overlap > 0 && (view < 0 || entry.view == view):
			bytes, start = bytes+overlap, min(start, max(from, entry.from))
			if entry.from >= from {
				entry.from = to
				break
			}
			if entry.to > to {
				rest = prefetch{from: to, to: entry.to, view: entry.view}
			}
			entry.to = from
		}
		if entry.from < entry.to {
			link = &entry.next
		} else {
			p.spare, *link = append(p.spare, *link), entry.next
		}
	}
	p.add(r.Video, rest)
	return bytes, start
}

// add ignores an empty range.
func (p *prefetches) add(video int32, entry prefetch) {
	if entry.from >= entry.to {
		return
	}
	entry.next = p.first[video]
	if len(p.spare) > 0 {
		last := len(p.spare) - 1
		p.first[video], p.spare = p.spare[last], p.spare[:last]
		p.entries[p.first[video]] = entry
		return
	}
	p.first[video] = int32(len(p.entries))
	p.entries = append(p.entries, entry)
}
