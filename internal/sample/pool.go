package sample

import (
	"cmp"
	"math"
	"slices"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// Pool completes a sample that a Lottery drew. Its hot videos have only the given
// share of their views, which is 0 for the others, and are merged to match. If that changes the trace,
// origins gives for each new read an old one of the same viewer.
func Pool(t *model.Trace, hotShares []float64) (pooled *model.Trace, origins []int32) {
	shareOf := make([]float64, len(t.Size))
	for video, share := range hotShares {
		title := traces.TitleOf(t, int32(video))
		shareOf[title] = max(shareOf[title], share)
	}
	c := takeCensus(t)
	hot := slices.DeleteFunc(c.byViews(), func(title int32) bool { return shareOf[title] == 0 })
	if len(hot) < 2 {
		return t, nil
	}
	return c.pool(slices.Repeat([]bool{true}, len(c.firstRead)), c.hosts(hot, shareOf))
}

// A placement is a read of the full trace, as part of a view of the sample.
type placement struct {
	time       int64
	read, view int32
}

// pool returns the kept views, with each run of hot titles merged into one of
// them, the host. A view of another title becomes a copy of one of the host's
// views at the same time, so it fits the host's length, segments and renditions. It uses kept up.
func (c census) pool(kept []bool, hostOf map[int32]int32) (pooled *model.Trace, origins []int32) {
	t, originals := c.trace, c.viewsOfHosts(hostOf)
	var copies []placement
	copied := map[int32]int{}
	for view, read := range c.firstRead {
		if !kept[view] {
			continue
		}
		title := titleOf(t, read)
		host, isHot := hostOf[title]
		if !isHot || host == title {
			continue
		}
		original := originals[host][copied[host]%len(originals[host])]
		copied[host]++
		for _, source := range original {
			copies = append(copies, placement{t.Time[read] + t.Time[source] - t.Time[original[0]], source, int32(view)})
		}
		kept[view] = false
	}
	count := len(copies)
	for read := range int32(len(t.Video)) {
		if kept[viewOf(t, read)] {
			count++
		}
	}
	own := make([]placement, 0, count)
	for read := range int32(len(t.Video)) {
		if view := viewOf(t, read); kept[view] {
			own = append(own, placement{t.Time[read], read, view})
		}
	}
	slices.SortStableFunc(copies, func(a, b placement) int { return cmp.Compare(a.time, b.time) })
	return c.traceOf(merge(own, copies))
}

// hosts cuts the hot titles into runs whose shares add up to one title, and maps
// each to the host of its run.
func (c census) hosts(hot []int32, shareOf []float64) map[int32]int32 {
	hostOf := map[int32]int32{}
	var run []int32
	var filled float64
	for i, title := range hot {
		run = append(run, title)
		filled += shareOf[title]
		if filled < 1-shareOf[title]/2 && i < len(hot)-1 {
			continue
		}
		host := c.mostTypical(run)
		for _, member := range run {
			hostOf[member] = host
		}
		run, filled = nil, filled-1
	}
	return hostOf
}

// mostTypical is the title whose views take most nearly as many bytes as those of all do.
func (c census) mostTypical(titles []int32) int32 {
	var watched, views float64
	for _, title := range titles {
		watched += float64(c.watched[title])
		views += float64(c.views[title])
	}
	gap := func(title int32) float64 {
		return math.Abs(float64(c.watched[title])/float64(c.views[title]) - watched/views)
	}
	return slices.MinFunc(titles, func(a, b int32) int { return cmp.Compare(gap(a), gap(b)) })
}

// viewsOfHosts lists the reads of each view of each host.
func (c census) viewsOfHosts(hostOf map[int32]int32) map[int32][][]int32 {
	isHost := make([]bool, len(c.views))
	for _, host := range hostOf {
		isHost[host] = true
	}
	const enough = 10_000 // to copy from; more would only take memory
	views, isListed := map[int32][][]int32{}, make([]bool, len(c.firstRead))
	counts := make([]int32, len(c.views))
	for view, read := range c.firstRead {
		title := titleOf(c.trace, read)
		if isHost[title] && counts[title] < enough {
			counts[title]++
			isListed[view] = true
		}
	}
	var reads, viewOfRead []int32
	for read := range int32(len(c.trace.Video)) {
		if view := viewOf(c.trace, read); isListed[view] {
			reads, viewOfRead = append(reads, read), append(viewOfRead, view)
		}
	}
	for _, places := range traces.Group(viewOfRead, len(traces.Renumber(viewOfRead, len(isListed)))) {
		title := titleOf(c.trace, reads[places[0]])
		views[title] = append(views[title], traces.Pick(reads, places))
	}
	return views
}

// merge joins two lists that are each in order of time.
func merge(a, b []placement) []placement {
	merged := slices.Grow(a, len(b))[:len(a)+len(b)]
	for at := len(merged) - 1; len(b) > 0; at-- {
		if len(a) > 0 && a[len(a)-1].time > b[len(b)-1].time {
			merged[at], a = a[len(a)-1], a[:len(a)-1]
		} else {
			merged[at], b = b[len(b)-1], b[:len(b)-1]
		}
	}
	return merged
}

func (c census) traceOf(placements []placement) (sample *model.Trace, origins []int32) {
	reads := make([]int32, len(placements))
	for i, p := range placements {
		reads[i] = p.read
	}
	sample, origins = traces.Select(c.trace, reads), reads
	for i, p := range placements {
		sample.Time[i] = p.time
		if sample.View != nil {
			sample.View[i] = p.view
		}
		if isCopy := p.view != viewOf(c.trace, p.read); isCopy {
			origins[i] = c.firstRead[p.view]
		}
	}
	sample.Site = traces.Pick(c.trace.Site, origins)
	traces.Renumber(sample.View, len(c.firstRead))
	return sample, origins
}
