package knowledge

import (
	"cmp"
	"slices"
)

// A cell is the runs of one workload at one cache size, in order of seed.
type cell struct {
	share float64
	runs  []run
}

// cellsOf groups runs by cache size, from the smallest.
func cellsOf(w Workload, runs []run) (cells []cell) {
	runs = slices.Clone(runs)
	slices.SortStableFunc(runs, func(a, b run) int {
		return cmp.Or(cmp.Compare(w.share(a.Cache), w.share(b.Cache)), cmp.Compare(a.Seed, b.Seed))
	})
	for _, r := range runs {
		share := w.share(r.Cache)
		if share <= 0 {
			continue
		}
		if len(cells) == 0 || !sameShare(cells[len(cells)-1].share, share) {
			cells = append(cells, cell{share: share})
		}
		cells[len(cells)-1].runs = append(cells[len(cells)-1].runs, r)
	}
	return cells
}

// seeds returns a policy's values on each seed that it was run with.
func (c cell) seeds(policy int) (each []values) {
	for _, r := range c.runs {
		if v := r.of(policy); v != nil {
			each = append(each, *v)
		}
	}
	return each
}

func (c cell) ceiling() values {
	var each []values
	for _, r := range c.runs {
		each = append(each, r.Ceiling)
	}
	return mean(each)
}

func mean(each []values) (m values) {
	for _, v := range each {
		for which := range m {
			m[which] += v[which] / float64(len(each))
		}
	}
	return m
}
