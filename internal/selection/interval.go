package selection

import (
	"math"

	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A Doubt is what the seeds of a described workload do not show: how far one
// catalogue at full size may lie from the figures.
type Doubt struct {
	// Views may be of videos that are smaller or larger than the mean, by these factors.
	lowLuck, highLuck float64
	// cached is the number of videos that the scaled cache holds; 0 if it was not scaled.
	cached float64
	// firstViews is how much more first views weigh because the period was shortened.
	firstViews float64
	// audience is how far the generator is from a real audience, where it claims to be like one,
	// or a sample from its log.
	audience float64
}

// NewDoubt takes the scale at which the traits were simulated, which is zero if they were not.
func NewDoubt(t model.Traits, scale Scale, cacheBytes int64) Doubt {
	var d Doubt
	d.lowLuck, d.highLuck = workload.SizeLuck(t)
	// The errors of a share on the real traces are nearly all within these.
	const ofMeasured, ofAnswered = 0.03, 0.04
	if workload.IsMeasured(t.Recency) {
		d.audience = ofMeasured
	} else if t.Recency != "" {
		d.audience = ofAnswered
	}
	if scale.Videos == 0 {
		return d
	}
	if !scale.IsFull() {
		d.cached = scale.Cached(cacheBytes)
	}
	d.firstViews = float64(t.Objects)/float64(scale.Traits.Requests) - float64(t.Objects)/float64(t.Requests)
	return d
}

// SampleDoubt is what the stretches of a sample do not show: how far it may lie from its log.
func SampleDoubt() Doubt { return Doubt{lowLuck: 1, highLuck: 1, audience: 0.02} }

// Widen adds the doubt to an interval around the scores.
func (d Doubt) Widen(s model.Scores, interval model.Interval) model.Interval {
	hits, delays := d.margin(s.BHR), d.margin(s.DS)
	// A byte that misses may cost the origin more than a byte.
	fetched := max(1, (1-s.Offload)/max(1-s.BHR, 0.001))
	// The most viewed videos are hits, so their size only dilutes the misses.
	gain, loss := 1-1/d.highLuck, 1/d.lowLuck-1
	low, high := interval.Low, interval.High
	wide := model.Interval{
		Low: model.Scores{
			BHR:     max(0, s.BHR-together(s.BHR-low.BHR, hits, (1-s.BHR)*loss)),
			DS:      max(0, s.DS-together(s.DS-low.DS, delays)-d.firstViews),
			Offload: s.Offload - together(s.Offload-low.Offload, hits*fetched, (1-s.Offload)*loss),
		},
		High: model.Scores{
			BHR: min(1, s.BHR+together(high.BHR-s.BHR, hits, (1-s.BHR)*gain)+d.firstViews),
			DS:  min(1, s.DS+together(high.DS-s.DS, delays)),
			Offload: min(1,
				s.Offload+together(high.Offload-s.Offload, hits*fetched, (1-s.Offload)*gain)+d.firstViews*fetched),
		},
	}
	const fewestDelays = 1e-9 // keeps the balance factor finite
	wide.Low.BF = min(low.BF, wide.Low.BHR/max(wide.High.DS, fewestDelays))
	wide.High.BF = max(high.BF, wide.High.BHR/max(wide.Low.DS, s.DS/100, fewestDelays))
	return wide
}

// margin is that on a share. Near 0 and 1 there is less room for an error.
func (d Doubt) margin(share float64) float64 {
	return together(d.scalingError(share), d.audience*2*math.Sqrt(max(0, share*(1-share))))
}

// scalingError is the margin that scaling down puts on a share. A cache of a few
// videos cannot follow the popularity curve as closely as one of thousands, and the
// error falls with their number. BenchmarkIntervals checks the two constants.
func (d Doubt) scalingError(share float64) float64 {
	const least, perVideo = 0.003, 0.8
	if d.cached == 0 {
		return 0
	}
	return least + perVideo/max(d.cached, 1)*math.Sqrt(max(share*(1-share), 0.001))
}

// together is the margin of a sum of independent errors.
func together(margins ...float64) (total float64) {
	for _, margin := range margins {
		total = math.Hypot(total, margin)
	}
	return total
}
