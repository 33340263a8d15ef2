package workload

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cacheadvisor/internal/traces"
)

// Real views are not shuffled. A video has a life, which may be a small part of the
// period, and begins late if the video is new. Within it the views come in bursts, so
// the gaps between them range from far below their mean to far above it. Short gaps
// follow short gaps, and come early in the life of a video that fades.
//
// A Recency holds these things for each class of popularity. Time is counted in views
// of any video, as a share of all, which takes the daily rhythm out of it.

// A Recency says how the views of a video bunch in time.
type Recency struct {
	// classes go from the least viewed videos up.
	classes []pattern
	rhythm  rhythm
}

// A pattern describes the videos that have about so many views.
type pattern struct {
	views float64
	// life is the time from a video's first view to its last, as a share of the period.
	life quantiles
	// gaps are the times between its views, as multiples of their mean.
	gaps quantiles
	// start is the time before its life, over the time after it.
	start quantiles
	// fade is the correlation of a gap with the video's age, and clump with the gap before it.
	fade, clump float64
}

// quantiles give a distribution by the base-2 logarithms of its values at the knots.
type quantiles [len(knots)]float64

var knots = [...]float64{0.005, 0.03, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97, 0.995}

// at is the value that a share p of all lie below.
func (q quantiles) at(p float64) float64 {
	above, _ := slices.BinarySearch(knots[:], p)
	if above == 0 || above == len(knots) {
		return math.Exp2(q[min(above, len(knots)-1)])
	}
	// The tails are nearly straight on a scale of log odds.
	along := math.Log(odds(p)/odds(knots[above-1])) / math.Log(odds(knots[above])/odds(knots[above-1]))
	return math.Exp2(q[above-1] + along*(q[above]-q[above-1]))
}

func odds(p float64) float64 { return p / (1 - p) }

// patternFor is that of the class nearest to a video with so many views.
func (r Recency) patternFor(views float64) pattern {
	distance := func(p pattern) float64 { return math.Abs(math.Log(p.views / views)) }
	return slices.MinFunc(r.classes, func(a, b pattern) int { return cmp.Compare(distance(a), distance(b)) })
}

// order lists the rank of each view in order of time. Counts are those of the
// repeated videos; the others, up to the number of videos, have one view.
func (r Recency) order(counts []int64, videos int64, random *rand.Rand) []int32 {
	var ranks []int32
	var moments []float64
	var p pattern
	for rank, count := range counts {
		if rank == 0 || count != counts[rank-1] {
			p = r.patternFor(float64(count))
		}
		// Irrational steps spread neighbouring ranks over both distributions, so the few at
		// the top, which draw so many views, cannot all be unlucky.
		_, lifePlace := math.Modf(0.5 + float64(rank)*math.Phi)
		_, startPlace := math.Modf(0.5 + float64(rank)*math.Sqrt2)
		gaps := p.drawGaps(int(count)-1, random)
		moments = appendLife(moments, gaps, p.life.at(lifePlace), p.start.at(startPlace))
		for range count {
			ranks = append(ranks, int32(rank))
		}
	}
	for rank := int32(len(counts)); rank < int32(videos); rank++ {
		ranks, moments = append(ranks, rank), append(moments, random.Float64())
	}
	return traces.Pick(ranks, ascending(moments))
}

// appendLife adds the times, from 0 to 1, of the views of one video.
func appendLife(moments, gaps []float64, life, start float64) []float64 {
	sum := floats.Sum(gaps)
	unit := min(life/float64(len(gaps)), 1/sum)
	now := start / (1 + start) * (1 - unit*sum)
	moments = append(moments, now)
	for _, gap := range gaps {
		now += unit * gap
		moments = append(moments, now)
	}
	return moments
}

// drawGaps takes n gaps evenly from the distribution, and puts them in the order of
// a hidden slowness that grows with age and wanders.
func (p pattern) drawGaps(n int, random *rand.Rand) []float64 {
	wandering := math.Sqrt(max(0, p.clump-p.fade*p.fade))
	noise := math.Sqrt(max(0, 1-p.fade*p.fade-wandering*wandering))
	memory := math.Exp(-1 / math.Sqrt(float64(n)))
	slowness, mood := make([]float64, n), random.NormFloat64()
	for i := range slowness {
		age := math.Sqrt(12) * ((float64(i)+0.5)/float64(n) - 0.5) // with a variance of 1
		mood = memory*mood + math.Sqrt(1-memory*memory)*random.NormFloat64()
		slowness[i] = p.fade*age + wandering*mood + noise*random.NormFloat64()
	}
	gaps := make([]float64, n)
	for place, i := range ascending(slowness) {
		gaps[i] = p.gaps.at((float64(place) + random.Float64()) / float64(n))
	}
	return gaps
}

// ascending lists the indexes of the values, from the smallest value up.
func ascending(values []float64) []int32 {
	type entry struct {
		value float64
		index int32
	}
	entries := make([]entry, len(values))
	for i, value := range values {
		entries[i] = entry{value, int32(i)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.value != b.value {
			return cmp.Compare(a.value, b.value)
		}
		return int(a.index - b.index)
	})
	order := make([]int32, len(entries))
	for i, e := range entries {
		order[i] = e.index
	}
	return order
}
