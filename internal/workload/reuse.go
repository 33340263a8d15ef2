package workload

import "cacheadvisor/model"

// Warmup is the share of the views that fill the cache before counting begins, for a
// log or an audience with recency. Such an audience has no first day.
const Warmup = 0.2

// WarmupOf is the warm-up that advice gives a workload that is described.
func WarmupOf(t model.Traits) float64 {
	if t.Recency == "" {
		return 0
	}
	return Warmup
}

// A Reuse is when the views of one video come, without drawing them, for models that
// must be quick. Times are shares of the period, and all values are equally likely.
type Reuse struct {
	Gaps, FirstViews []float64
}

// ReuseOf returns the function from a video's views to its Reuse. The traits must have recency.
func ReuseOf(t model.Traits) func(views float64) Reuse {
	r, shares := recencyOf(t), evenShares(10)
	return func(views float64) (reuse Reuse) {
		if views < 2 {
			return Reuse{FirstViews: shares}
		}
		p := r.patternFor(views)
		var gaps, starts []float64
		for _, share := range shares {
			gaps, starts = append(gaps, p.gaps.at(share)), append(starts, p.start.at(share))
		}
		for _, share := range shares {
			life := p.life.at(share)
			for i := range shares {
				reuse.Gaps = append(reuse.Gaps, min(1, life*gaps[i]/(views-1)))
				reuse.FirstViews = append(reuse.FirstViews, starts[i]/(1+starts[i])*(1-life))
			}
		}
		return reuse
	}
}
