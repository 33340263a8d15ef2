package advisor

import (
	"cmp"
	"math"
	"slices"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// thin keeps, of every few titles that are neighbours in popularity, those that
// bring the sample nearest to its share of the reads. That is one, except near
// the top, where the next titles make up for one that is too popular to keep.
func thin(t *model.Trace, every int) *model.Trace {
	titleOf := func(read int) int32 {
		if t.Title != nil {
			return t.Title[t.Video[read]]
		}
		return t.Video[read]
	}
	reads := make([]int32, len(t.Size))
	var titles []int32
	for read := range t.Video {
		if reads[titleOf(read)]++; reads[titleOf(read)] == 1 {
			titles = append(titles, titleOf(read))
		}
	}
	if every = min(every, len(titles)/100); every < 2 {
		return t
	}
	slices.SortStableFunc(titles, func(a, b int32) int { return cmp.Compare(reads[b], reads[a]) })
	kept := make([]bool, len(t.Size))
	var owed float64
	for neighbours := range slices.Chunk(titles, every) {
		for _, title := range neighbours {
			owed += float64(reads[title]) / float64(every)
		}
		gap := func(title int32) float64 { return math.Abs(float64(reads[title]) - owed) }
		for len(neighbours) > 0 {
			title := slices.MinFunc(neighbours, func(a, b int32) int { return cmp.Compare(gap(a), gap(b)) })
			if gap(title) >= math.Abs(owed) {
				break
			}
			kept[title], owed = true, owed-float64(reads[title])
			neighbours = slices.DeleteFunc(neighbours, func(title int32) bool { return kept[title] })
		}
	}
	sample := traces.Filter(t, func(read int) bool { return kept[titleOf(read)] })
	sample.Sample = t.Kept() / float64(every)
	return sample
}
