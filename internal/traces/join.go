package traces

import "cacheadvisor/model"

// longestStall is how much later than its turn, in milliseconds, a request may
// come and still continue a stream. Beyond it the viewer has paused.
const longestStall = 60_000

// Join turns the requests with which a view plays straight on into one read, as
// a viewing history would give it. A seek, a pause or a change of rendition
// begins another. It also returns where the first request of each read ended.
func Join(t *model.Trace) (joined *model.Trace, firstTo []int64) {
	if t.View == nil {
		return t, nil
	}
	// A stream is the joined read, from 1, and the last request in it. A view has
	// two at a time, since picture and sound take turns.
	type stream struct{ read, last int32 }
	open := make([][2]stream, t.Views())
	var firsts []int32
	var ends []int64
	for i, view := range t.View {
		streams := &open[view]
		if streams[0].read == 0 || t.Video[streams[0].last] != t.Video[i] {
			streams[0], streams[1] = streams[1], streams[0]
		}
		s := &streams[0]
		_, to := t.Range(i)
		if s.read == 0 || !continues(t, int(s.last), i) {
			firsts, firstTo, ends = append(firsts, int32(i)), append(firstTo, to), append(ends, to)
			s.read = int32(len(firsts))
		}
		s.last, ends[s.read-1] = int32(i), to
	}
	out := *t
	out.Time, out.Video, out.From, out.To = Pick(t.Time, firsts), Pick(t.Video, firsts), Pick(t.From, firsts), ends
	out.View, out.NoStore, out.Site = Pick(t.View, firsts), Pick(t.NoStore, firsts), Pick(t.Site, firsts)
	return &out, firstTo
}

// continues reports whether a read plays on from an earlier one of its view.
func continues(t *model.Trace, earlier, read int) bool {
	earlierFrom, earlierTo := t.Range(earlier)
	from, _ := t.Range(read)
	switch {
	case t.Video[read] != t.Video[earlier], from != earlierTo:
		return false
	case t.NoStore != nil && t.NoStore[read] != t.NoStore[earlier]:
		return false
	case t.Site != nil && t.Site[read] != t.Site[earlier]:
		return false
	}
	playing := 1000 * float64(earlierTo-earlierFrom) / t.ByteRate(t.Video[read])
	return float64(t.Time[read]-t.Time[earlier]) <= playing+longestStall
}
