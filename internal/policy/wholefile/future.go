package wholefile

import (
	"math"
	"slices"

	"cacheadvisor/internal/sim"
)

// A future holds, for each object of each read, the read that needs it next.
type future struct {
	next []int32
	// Where a read spans several objects, next[id+shift[read]] is that of object id.
	shift []int
}

const neverAgain = math.MaxInt32

// foresee reads the trace backwards.
func foresee(s *shelf) (f future) {
	trace := s.env.Trace
	spanOf := func(read int) (int32, int32) {
		if s.areVideos() {
			return trace.Video[read], trace.Video[read] + 1
		}
		from, to := trace.Range(read)
		return s.span(&sim.Read{Video: trace.Video[read], From: from, To: to})
	}
	total, sites := len(trace.Video), 1
	if !s.areVideos() {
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
	upcoming := slices.Repeat([]int32{neverAgain}, sites*len(s.slots))
	for read := len(trace.Video) - 1; read >= 0; read-- {
		if trace.NoStore != nil && trace.NoStore[read] {
			continue
		}
		atSite := upcoming
		if sites > 1 {
			atSite = upcoming[int(trace.Site[read])*len(s.slots):]
		}
		first, end := spanOf(read)
		for id := first; id < end; id++ {
			f.next[f.index(read, id)], atSite[id] = atSite[id], int32(read)
		}
	}
	return f
}

func (f *future) index(read int, id int32) int {
	if f.shift == nil {
		return read
	}
	return f.shift[read] + int(id)
}
