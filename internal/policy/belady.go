package policy

import (
	"math"
	"slices"

	"cacheadvisor/internal/column"
	"cacheadvisor/internal/heap"
)

var beladyEntry = &Entry{
	Name: "belady", Source: "Belady's MIN" + asInPeer,
	Description: "Evicts the file needed furthest in the future; a yardstick, and optimal only for equal sizes.",
	Params:      wholeFileParams(), Bound: true, build: byRule(newBelady),
}

func newBelady(s *shelf) rule {
	if s.first == nil {
		reads := s.env.Trace.Video
		return &beladyOfVideos{s, foresee(s).next, heap.NewBitset(2*uint32(len(reads)) + 1), column.Of(reads)}
	}
	return &beladyOfParts{newRanked(s), foresee(s)}
}

// A future holds, for each object of each read, the read that needs it next.
type future struct {
	next []int32
	// Where a read spans several objects, next[id+shift[read]] is that of object id.
	shift []int
}

const neverAgain = math.MaxInt32

func foresee(s *shelf) (f future) {
	trace := s.env.Trace
	spanOf := func(read int) (int32, int32) {
		if s.first == nil {
			return trace.Video[read], trace.Video[read] + 1
		}
		from, to := trace.Range(read)
		return s.span(trace.Video[read], from, to)
	}
	total, sites := len(trace.Video), 1
	if s.first != nil {
		f.shift, total = make([]int, len(trace.Video)), 0
		for read := range trace.Video {
			first, end := spanOf(read)
			f.shift[read] = total - int(first)
			total += int(end - first)
		}
	}
	if trace.Site != nil {
		sites = int(slices.Max(trace.Site)) + 1
	}
	f.next = make([]int32, total)
	column.Of(f.next)
	upcoming := slices.Repeat([]int32{neverAgain}, sites*len(s.slots))
	for read := len(trace.Video) - 1; read >= 0; read-- {
		if trace.NoStore != nil && trace.NoStore[read] {
			continue
		}
		atSite := upcoming
		if sites > 1 {
			atSite = upcoming[int(trace.Site[read])*len(s.slots):]
		}
		for id, end := spanOf(read); id < end; id++ {
			f.next[f.index(read, id)], atSite[id] = atSite[id], int32(read)
		}
	}
	column.Discard(upcoming)
	return f
}

func (f *future) index(read int, id int32) int {
	if f.shift == nil {
		return read
	}
	return f.shift[read] + int(id)
}

// beladyOfParts is for segments and slices, of which one read may need several.
type beladyOfParts struct {
	ranked
	future
}

func (b *beladyOfParts) key(id int32) float64 { return -float64(b.next[b.index(int(b.read), id)]) }

func (b *beladyOfParts) hit(id int32) bool { return b.rekey(id, b.key(id)) }
func (b *beladyOfParts) admit(id int32)    { b.admitAt(id, b.key(id)) }

// beladyOfVideos needs no heap, since a read names its one video. A cached video
// is marked at its next read. If it has none, the mark is its last read mirrored
// beyond the trace's end, so the earliest goes first. A slot's position is its mark.
type beladyOfVideos struct {
	*shelf
	next  []int32
	marks heap.Bitset
	reads column.Column
}

func (b *beladyOfVideos) mirror(at uint32) uint32 { return 2*uint32(len(b.next)) - at }

func (b *beladyOfVideos) mark(id int32) {
	at := uint32(b.next[b.read])
	if at == neverAgain {
		at = b.mirror(uint32(b.read))
	}
	b.slots[id].at = at
	b.marks.Add(at)
}

func (b *beladyOfVideos) hit(id int32) bool {
	// Most victims were stored just before, so their marks are worth loading ahead.
	const ahead = 16
	if soon := b.next[b.read:]; b.read%ahead == 0 && len(soon) >= 2*ahead && b.reads.Large() {
		b.reads.Prefetch(soon[ahead : 2*ahead])
	}
	if b.slots[id].at == 0 {
		return false
	}
	b.marks.Remove(b.slots[id].at)
	b.mark(id)
	return true
}

func (b *beladyOfVideos) admit(id int32) {
	for b.lacksRoomFor(id) {
		at := b.marks.Max()
		victim := b.env.Trace.Video[min(at, b.mirror(at))]
		b.marks.Remove(at)
		b.slots[victim].at = 0
		b.evict(victim)
	}
	b.mark(id)
	b.insert(id)
}
