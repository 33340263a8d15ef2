// Package sample cuts a trace down to a share of its titles, so that a cache
// shrunk by the same share behaves as the full one would.
//
// For most titles that is simple: keep some, each with all its requests, and drop
// the others. It fails at the head of the popularity curve. A title with half of
// all views is far too heavy to keep in a tenth of the trace, and far too
// important to drop. So every hot title stays, with the sample's share of its
// views, and hot titles are then pooled, so that ten of them take the space of one.
//
// Thin does this for a trace in memory. A Lottery does it for a log as it is read.
package sample

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// heaviest is the most that one title may weigh in a sample if it is kept whole.
const heaviest = 0.02

// isHot reports whether a title with this much of the traffic is too heavy for a
// sample that keeps the given share.
func isHot(traffic, total, kept float64) bool { return traffic > heaviest*kept*total }

// classOf is the same for titles that are about equally popular.
func classOf(traffic float64) int32 {
	const classesToADoubling = 4
	return int32(classesToADoubling * math.Log2(traffic))
}

// Thin returns a sample that stands for the trace with one title in every few.
func Thin(t *model.Trace, every int) *model.Trace { return Thinner(t)(every) }

// Thinner returns Thin for one trace, with the work shared between its calls.
func Thinner(t *model.Trace) func(every int) *model.Trace {
	counted := sync.OnceValue(func() census { return takeCensus(t) })
	return func(every int) *model.Trace {
		if every < 2 {
			return t
		}
		return counted().thin(every)
	}
}

func (c census) thin(every int) *model.Trace {
	t, share := c.trace, 1/float64(every)
	var hot, others []int32
	for _, title := range c.byViews() {
		if isHot(float64(c.views[title]), float64(len(c.firstRead)), share) && c.views[title] >= every {
			hot = append(hot, title)
		} else {
			others = append(others, title)
		}
	}
	keptWhole, hotShare := make([]bool, len(t.Size)), make([]float64, len(t.Size))
	for _, title := range c.spread(others, every) {
		keptWhole[title] = true
	}
	for _, title := range hot {
		hotShare[title] = share
	}
	kept, seen := make([]bool, len(c.firstRead)), make([]int, len(t.Size))
	for view, read := range c.firstRead {
		title := titleOf(t, read)
		seen[title]++
		kept[view] = keptWhole[title] || hotShare[title] > 0 && seen[title]%every == every/2
	}
	sample, _ := c.pool(kept, c.hosts(hot, hotShare))
	sample.Sample = t.Kept() * share
	return sample
}

// spread picks one title in every few, evenly over popularity and, among titles
// that are about equally popular, over size.
func (c census) spread(titles []int32, every int) (picked []int32) {
	type placed struct {
		title, class int32
		size         int64
	}
	places := make([]placed, len(titles))
	for i, title := range titles {
		places[i] = placed{title, classOf(float64(c.views[title])), c.size[title]}
	}
	slices.SortStableFunc(places, func(a, b placed) int {
		return cmp.Or(cmp.Compare(b.class, a.class), cmp.Compare(a.size, b.size))
	})
	for i := min(every/2, len(places)/2); i < len(places); i += every {
		picked = append(picked, places[i].title)
	}
	return picked
}

// A census counts the views and bytes of each title of a trace.
type census struct {
	trace *model.Trace
	// firstRead has an entry for each view, and the others one for each title.
	firstRead     []int32
	views         []int
	size, watched []int64
}

func takeCensus(t *model.Trace) census {
	titles := len(t.Size)
	c := census{trace: t, views: make([]int, titles), size: make([]int64, titles), watched: make([]int64, titles)}
	for video, size := range t.Size {
		c.size[traces.TitleOf(t, int32(video))] += size
	}
	for read := range int32(len(t.Video)) {
		title := titleOf(t, read)
		from, to := t.Range(int(read))
		c.watched[title] += to - from
		if int(viewOf(t, read)) == len(c.firstRead) {
			c.firstRead = append(c.firstRead, read)
			c.views[title]++
		}
	}
	return c
}

// byViews lists the titles that were viewed, the most viewed first.
func (c census) byViews() (titles []int32) {
	for title, views := range c.views {
		if views > 0 {
			titles = append(titles, int32(title))
		}
	}
	slices.SortStableFunc(titles, func(a, b int32) int { return cmp.Compare(c.views[b], c.views[a]) })
	return titles
}

func titleOf(t *model.Trace, read int32) int32 { return traces.TitleOf(t, t.Video[read]) }

func viewOf(t *model.Trace, read int32) int32 {
	if t.View == nil {
		return read
	}
	return t.View[read]
}
