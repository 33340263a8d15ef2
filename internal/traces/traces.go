// Package traces groups, filters and reshapes the reads of a trace.
//
// A model.Trace is a table kept as columns, with one row for each read. So a set
// of reads is just a list of row numbers: Group and ByView make such lists, Pick
// applies one to a column, and Select to a whole trace. Videos and views are
// numbered without gaps, so that arrays can stand in for maps; Renumber closes
// the gaps that dropping reads leaves.
package traces

import (
	"cmp"
	"iter"
	"slices"

	"cacheadvisor/model"
)

// Group yields each key from 0 below n with the reads that have it, in time order.
func Group(keys []int32, n int) iter.Seq2[int, []int32] {
	return func(yield func(int, []int32) bool) {
		next := make([]int32, n+1)
		for _, key := range keys {
			next[key+1]++
		}
		for key := range n {
			next[key+1] += next[key]
		}
		reads := make([]int32, len(keys))
		for i, key := range keys {
			reads[next[key]] = int32(i)
			next[key]++
		}
		var start int32
		for key, end := range next[:n] {
			if end > start && !yield(key, reads[start:end]) {
				return
			}
			start = end
		}
	}
}

// ByView yields each view with its reads.
func ByView(t *model.Trace) iter.Seq2[int, []int32] {
	if t.View != nil {
		return Group(t.View, t.Views())
	}
	return func(yield func(int, []int32) bool) {
		var read [1]int32
		for i := range t.Video {
			read[0] = int32(i)
			if !yield(i, read[:]) {
				return
			}
		}
	}
}

// DistinctBytes counts the bytes that the accepted reads ask for, each once.
func DistinctBytes(t *model.Trace, accept func(read int) bool) (bytes int64) {
	type span struct {
		from, to int64
		video    int32
	}
	// Most reads touch the first span of their video, and only the others need sorting.
	first := make([]span, len(t.Size))
	var others []span
	for read, video := range t.Video {
		if !accept(read) {
			continue
		}
		from, to := t.Range(read)
		s := &first[video]
		switch {
		case s.to == 0:
			*s = span{from, to, video}
		case from <= s.to && to >= s.from:
			s.from, s.to = min(s.from, from), max(s.to, to)
		default:
			others = append(others, span{from, to, video})
		}
	}
	for _, s := range first {
		bytes += s.to - s.from
	}
	slices.SortFunc(others, func(a, b span) int {
		if a.video != b.video {
			return int(a.video - b.video)
		}
		return cmp.Compare(a.from, b.from)
	})
	video, reached := int32(-1), int64(0)
	for _, s := range others {
		if s.video != video {
			video, reached = s.video, 0
		}
		from := max(s.from, reached)
		counted := max(0, min(s.to, first[video].to)-max(from, first[video].from))
		bytes += max(0, s.to-from) - counted
		reached = max(reached, s.to)
	}
	return bytes
}

// Filter returns the reads that keep accepts, with videos and views renumbered.
func Filter(t *model.Trace, keep func(read int) bool) *model.Trace {
	var reads []int32
	for i := range t.Video {
		if keep(i) {
			reads = append(reads, int32(i))
		}
	}
	return Select(t, reads)
}

// Select returns the given reads in that order, with videos and views
// renumbered by first appearance.
func Select(t *model.Trace, reads []int32) *model.Trace {
	out := &model.Trace{
		Bitrate: t.Bitrate, Sample: t.Sample,
		Time: Pick(t.Time, reads), Video: Pick(t.Video, reads), From: Pick(t.From, reads), To: Pick(t.To, reads),
		View: Pick(t.View, reads), NoStore: Pick(t.NoStore, reads), Site: Pick(t.Site, reads),
	}
	videos := Renumber(out.Video, len(t.Size))
	out.Size, out.Bitrates = Pick(t.Size, videos), Pick(t.Bitrates, videos)
	out.Segments, out.Title = Pick(t.Segments, videos), Pick(t.Title, videos)
	if t.Title != nil {
		Renumber(out.Title, int(slices.Max(t.Title))+1)
	}
	if t.View != nil {
		Renumber(out.View, t.Views())
	}
	return out
}

// Pick returns the given rows of a column, or nil for a column that is nil.
func Pick[T any](column []T, rows []int32) []T {
	if column == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = column[row]
	}
	return picked
}

// Renumber rewrites ids below n in order of first appearance, and returns the
// old id of each new one.
func Renumber(ids []int32, n int) (old []int32) {
	number := make([]int32, n)
	for i, id := range ids {
		if number[id] == 0 {
			old = append(old, id)
			number[id] = int32(len(old))
		}
		ids[i] = number[id] - 1
	}
	return old
}

// Mix scatters the bits of a key, for sampling and hashing.
func Mix(key uint64) uint64 {
	key += 0x9e3779b97f4a7c15
	key = (key ^ key>>30) * 0xbf58476d1ce4e5b9
	key = (key ^ key>>27) * 0x94d049bb133111eb
	return key ^ key>>31
}

// TitleOf is the title that a video is a rendition of.
func TitleOf(t *model.Trace, video int32) int32 {
	if t.Title == nil {
		return video
	}
	return t.Title[video]
}

// Sites is the number of sites that the reads arrive at.
func Sites(t *model.Trace) int {
	if t.Site == nil {
		return 1
	}
	return int(slices.Max(t.Site)) + 1
}
