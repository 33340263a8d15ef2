package policy

import (
	"math"
	"slices"
)

var beladyEntry = &Entry{
	Name: "belady", Source: "Belady's MIN" + asInPeer,
	Description: "Evicts the file needed furthest in the future; a yardstick, and optimal only for equal sizes.",
	Params:      wholeFileParams(), Bound: true, build: byRule(newBelady),
}

type belady struct {
	ranked
	// next holds, for each object of each read, the read that needs it next.
	next []int32
	// Where a read spans several objects, next[id+shift[read]] is that of object id.
	shift []int
}

func newBelady(s *shelf) rule {
	trace := s.env.Trace
	b := &belady{ranked: newRanked(s)}
	spanOf := func(read int) (int32, int32) {
		if s.first == nil {
			return trace.Video[read], trace.Video[read] + 1
		}
		from, to := trace.Range(read)
		return s.span(trace.Video[read], from, to)
	}
	total, sites := len(trace.Video), 1
	if s.first != nil {
		b.shift, total = make([]int, len(trace.Video)), 0
		for read := range trace.Video {
			first, end := spanOf(read)
			b.shift[read] = total - int(first)
			total += int(end - first)
		}
	}
	if trace.Site != nil {
		sites = int(slices.Max(trace.Site)) + 1
	}
	b.next = make([]int32, total)
	upcoming := slices.Repeat([]int32{math.MaxInt32}, sites*len(s.slots))
	for read := len(trace.Video) - 1; read >= 0; read-- {
		if trace.NoStore != nil && trace.NoStore[read] {
			continue
		}
		atSite := upcoming
		if sites > 1 {
			atSite = upcoming[int(trace.Site[read])*len(s.slots):]
		}
		for id, end := spanOf(read); id < end; id++ {
			b.next[b.index(read, id)], atSite[id] = atSite[id], int32(read)
		}
	}
	return b
}

func (b *belady) index(read int, id int32) int {
	if b.shift == nil {
		return read
	}
	return b.shift[read] + int(id)
}

func (b *belady) key(id int32) float64 { return -float64(b.next[b.index(int(b.read), id)]) }

func (b *belady) hit(id int32) bool { return b.rekey(id, b.key(id)) }
func (b *belady) admit(id int32)    { b.admitAt(id, b.key(id)) }
