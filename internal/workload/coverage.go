package workload

import (
	"cmp"
	"iter"
	"slices"

	"cacheadvisor/model"
)

// A coverage is how much of its video a view has read. Renditions and sound tracks run
// side by side, so places are shares, not bytes.
type coverage struct {
	// first is the view's first read, and from and to bound the part that it has read without a gap since.
	first    int32
	from, to float64
	share    float64
}

// coverageOfViews yields each of a trace's views, in order.
func coverageOfViews(t *model.Trace, views int) iter.Seq2[int, coverage] {
	return func(yield func(int, coverage) bool) {
		if t.View != nil {
			slices.All(coverageOfRequests(t, views))(yield)
			return
		}
		for read := range t.Video {
			from, to := placeOf(t, read)
			if !yield(read, coverage{first: int32(read), share: to - from}) {
				return
			}
		}
	}
}

func placeOf(t *model.Trace, read int) (from, to float64) {
	first, end := t.Range(read)
	size := float64(t.Size[t.Video[read]])
	return float64(first) / size, float64(end) / size
}

// coverageOfRequests lets each view's part grow while it plays on. Only the parts that seeks leave behind need sorting.
func coverageOfRequests(t *model.Trace, views int) []coverage {
	type part struct {
		from, to float64
		view     int32
	}
	all, hasSought := make([]coverage, 0, views), make([]bool, views)
	var parts []part
	for read, view := range t.View {
		from, to := placeOf(t, read)
		if int(view) == len(all) {
			all = append(all, coverage{first: int32(read), from: from, to: to})
		}
		c := &all[view]
		if from > c.to || to < c.from {
			parts, hasSought[view] = append(parts, part{c.from, c.to, view}), true
			c.from, c.to = from, to
		}
		c.from, c.to = min(c.from, from), max(c.to, to)
	}
	for view := range all {
		if c := &all[view]; hasSought[view] {
			parts = append(parts, part{c.from, c.to, int32(view)})
		} else {
			c.share = c.to - c.from
		}
	}
	slices.SortFunc(parts, func(a, b part) int {
		return cmp.Or(cmp.Compare(a.view, b.view), cmp.Compare(a.from, b.from))
	})
	var reached float64
	for i, p := range parts {
		if i == 0 || parts[i-1].view != p.view {
			reached = 0
		}
		all[p.view].share += max(0, p.to-max(p.from, reached))
		reached = max(reached, p.to)
	}
	return all
}
