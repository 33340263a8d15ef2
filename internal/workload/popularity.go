// Package workload turns traits into a trace (Generate) and a trace back into
// traits (Measure). Both use one popularity model, so they undo each other: a
// share of the videos is viewed exactly once, and among the others rank i gets
// max(2, round(K/i^α)) views, with K set by the total.
package workload

import (
	"math"

	"cacheadvisor/model"
)

// A Group is a run of neighbouring ranks that are about equally popular.
type Group struct {
	Videos float64
	Views  float64 // of each video
}

// repeated is the number of videos viewed more than once.
func repeated(t model.Traits) int64 { return int64(math.Round(float64(t.Objects) * t.Cacheable)) }

// repeatViews is the number of views that the repeated videos share.
func repeatViews(t model.Traits) int64 { return t.Requests - (t.Objects - repeated(t)) }

// Popularity lists the videos from the most viewed down, in at most about a
// thousand groups, so that its cost does not depend on the catalogue's size.
func Popularity(t model.Traits) []Group {
	groups := repeatedGroups(t, 0.02)
	if once := t.Objects - repeated(t); once > 0 {
		groups = append(groups, Group{float64(once), 1})
	}
	return groups
}

// repeatedGroups lists the videos that are viewed again.
func repeatedGroups(t model.Traits, coarseness float64) []Group {
	return zipfGroups(repeated(t), repeatViews(t), t.Zipf, shapeOf(t), coarseness)
}

// zipfGroups shares views exactly among videos. A group at rank i holds about
// i·coarseness videos.
func zipfGroups(videos, views int64, alpha float64, shape Shape, coarseness float64) []Group {
	var groups []Group
	var weights []float64
	for rank := int64(0); rank < videos; {
		width := min(max(1, int64(float64(rank)*coarseness)), videos-rank)
		groups = append(groups, Group{Videos: float64(width)})
		middle := float64(rank) + float64(width+1)/2
		weights = append(weights, math.Pow(middle, -alpha)*shape.viewsAt((middle-0.5)/float64(videos)))
		rank += width
	}
	at := func(k float64, i int) float64 { return max(2, math.Round(k*weights[i])) }
	total := func(k float64) (sum float64) {
		for i, group := range groups {
			sum += group.Videos * at(k, i)
		}
		return sum
	}
	// Bisect for the largest K whose total is not too many.
	low, high := 0.0, (float64(views)+1)/shape.viewsAt(0.5/float64(max(videos, 1)))
	for range 60 {
		middle := (low + high) / 2
		if total(middle) <= float64(views) {
			low = middle
		} else {
			high = middle
		}
	}
	// The total jumps where counts round up together; the first ranks take the rest.
	spare := float64(views) - total(low)
	for i := range groups {
		extra := min(spare, groups[i].Videos*(at(high, i)-at(low, i)))
		groups[i].Views = at(low, i) + extra/groups[i].Videos
		spare -= extra
	}
	return groups
}

// TopShare is the share of all views that the most popular share of videos draws.
func TopShare(groups []Group, share float64) float64 {
	var videos, views, top float64
	for _, group := range groups {
		videos += group.Videos
		views += group.Videos * group.Views
	}
	left := share * videos
	for _, group := range groups {
		taken := min(left, group.Videos)
		top += taken * group.Views
		left -= taken
	}
	return top / views
}

// MaxZipf is the steepest skew that traits may have.
const MaxZipf = 3

// ZipfFor finds the skew at which the top share of videos draws the given
// share of views. If none does, it returns the nearest, and false.
func ZipfFor(t model.Traits, top, views float64) (float64, bool) {
	drawn := func(alpha float64) float64 {
		t.Zipf = alpha
		return TopShare(Popularity(t), top)
	}
	low, high := 0.0, float64(MaxZipf)
	for range 16 {
		middle := (low + high) / 2
		if drawn(middle) < views {
			low = middle
		} else {
			high = middle
		}
	}
	alpha := math.Round(high*1000) / 1000
	return alpha, math.Abs(drawn(alpha)-views) < 0.01
}

// strata cuts the groups into n runs of equally many videos and returns the
// mean views of each run, rounded so that the total is kept.
func strata(groups []Group, n int) []int64 {
	var videos float64
	for _, group := range groups {
		videos += group.Videos
	}
	width := videos / float64(n)
	counts := make([]int64, n)
	var exact, usedOfGroup float64
	var given int64
	for i := range counts {
		for need := width; need > 1e-9 && len(groups) > 0; {
			taken := min(need, groups[0].Videos-usedOfGroup)
			exact += taken * groups[0].Views / width
			need -= taken
			usedOfGroup += taken
			if usedOfGroup >= groups[0].Videos-1e-9 {
				groups, usedOfGroup = groups[1:], 0
			}
		}
		counts[i] = max(2, int64(math.Round(exact))-given)
		given += counts[i]
	}
	return counts
}
