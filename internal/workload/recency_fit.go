package workload

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat"

	"cacheadvisor/internal/traces"
)

// Each class has twice the views of the one before. It is joined with the next until
// it has fewestGaps, and looks at no more videos once it has mostGaps.
const fewestGaps, mostGaps = 100, 50_000

// A classTally gathers what the videos of one class show.
type classTally struct {
	videos, views       float64
	starts, lives, gaps []float64
	// The rest is over videos with gaps enough to correlate, weighted by them.
	fade, clump, weight float64
}

// measureRecency takes the title and the time of each view, in order. It returns no
// classes if too few videos are viewed again to tell.
func measureRecency(titles []int32, times []int64) (r Recency) {
	var tallies [64]classTally
	for _, views := range traces.Group(titles, int(slices.Max(titles))+1) {
		if len(views) < 2 {
			continue
		}
		tally := &tallies[bits.Len(uint(len(views)-1))]
		if len(tally.gaps) < mostGaps {
			tally.add(views, len(titles))
		}
	}
	var joined classTally
	for _, tally := range tallies {
		joined.join(tally)
		if len(joined.gaps) >= fewestGaps {
			r.classes = append(r.classes, joined.pattern())
			joined = classTally{}
		}
	}
	if r.classes != nil {
		r.rhythm = measureRhythm(times)
	}
	return r
}

// add takes the places of one video's views among all.
func (t *classTally) add(views []int32, all int) {
	n := len(views) - 1
	life := float64(views[n] - views[0])
	gaps := make([]float64, n)
	for i := range gaps {
		gaps[i] = float64(views[i+1]-views[i]) * float64(n) / life
	}
	t.videos++
	t.views += float64(len(views))
	t.lives = append(t.lives, life/float64(all))
	t.starts = append(t.starts, float64(views[0]+1)/float64(all-int(views[n])))
	t.gaps = append(t.gaps, gaps...)
	if n < 4 {
		return
	}
	// Ranks, since a few long gaps would rule a correlation of the gaps themselves.
	ranks, ages := make([]float64, n), make([]float64, n)
	for place, i := range ascending(gaps) {
		ranks[i], ages[i] = float64(place), float64(i)
	}
	t.weight += float64(n)
	t.fade += float64(n) * stat.Correlation(ranks, ages, nil)
	// Neighbours in a shuffled list have a correlation of -1/n, not 0.
	t.clump += float64(n)*stat.Correlation(ranks[1:], ranks[:n-1], nil) + 1
}

func (t *classTally) join(other classTally) {
	t.videos += other.videos
	t.views += other.views
	t.lives = append(t.lives, other.lives...)
	t.starts = append(t.starts, other.starts...)
	t.gaps = append(t.gaps, other.gaps...)
	t.fade += other.fade
	t.clump += other.clump
	t.weight += other.weight
}

func (t classTally) pattern() pattern {
	return pattern{
		views: t.views / t.videos, life: quantilesOf(t.lives), gaps: quantilesOf(t.gaps), start: quantilesOf(t.starts),
		fade: t.fade / max(1, t.weight), clump: min(1, max(0, t.clump/max(1, t.weight))),
	}
}

func quantilesOf(values []float64) (q quantiles) {
	slices.Sort(values)
	for i, p := range knots {
		q[i] = math.Log2(values[int(p*float64(len(values)))])
	}
	return q
}
