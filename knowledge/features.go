package knowledge

import (
	"math"

	"cacheadvisor/internal/trait"
)

// featureVersion numbers the features and the targets. Raise it when they
// change, and stored regressions are fitted anew as they are opened.
const featureVersion, featureCount = 2, 23

func (w Workload) check() error { return trait.Check(w.Traits) }

// features describes a cache on this workload by the quantities that decide how
// policies behave. A weight says how fast behaviour changes with its feature;
// they are the maximum-likelihood length scales on the default sweep, rounded.
func (p physics) features(share float64) (values, weights []float64) {
	add := func(weight, value float64) {
		values = append(values, value)
		weights = append(weights, weight)
	}
	soft := func(x float64) float64 { return math.Log(x + 0.02) } // a logarithm that stays finite at 0
	full := func(x float64) float64 { return x / (1 + x) }        // any amount, squeezed below 1
	size, startup := float64(p.VideoSize), p.Startup*p.Bitrate/8
	const prefix = 1 << 20 // of the policies that reserve a tenth of the cache for prefixes

	add(1.2, math.Log(share))
	add(1.3, soft(p.hottest.at(share)))
	add(0.7, soft(p.bestParts.at(share)))
	add(1.7, soft(p.recent.at(share)))
	add(0.7, p.recent.at(share/p.watched))
	add(0.5, p.recent.at(10*share))
	add(1.7, p.recent.at(share*size/10/min(prefix, size)))
	add(1.4, full(share/max(p.Cacheable, 1e-3)))
	add(1.8, math.Log(float64(p.Requests)/float64(p.Objects)))
	add(1, p.Zipf)
	add(0.7, math.Log(p.watched))
	add(0.7, p.finished)
	add(0.9, math.Log(size))
	add(1.1, full(p.inPlay/share))
	add(0.4, full(3/math.Sqrt(share*p.sweptVideos())))
	add(0.3, p.SizeSpread)
	add(0.8, full(10*startup/size))
	add(0.5, indicator(startup > prefix))

	// These count only once a sweep has varied them.
	add(2, p.diskLoad())
	add(2, full(p.drifted()))
	add(2, math.Log(float64(max(p.Sites, 1))))
	add(1, p.Warmup)
	add(1.5, full(p.strength))
	return values, weights
}

// indicator is a fact as a number: 1 if it holds, and 0 if not.
func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// diskLoad goes from 0, for a disk with no limit, towards 1 as viewers ask for more than it can give.
func (p physics) diskLoad() float64 {
	if p.DiskBandwidth > 0 {
		demand := float64(p.Requests) * p.watched * float64(p.VideoSize) * 8 / p.Period
		return demand / (demand + p.DiskBandwidth)
	}
	return 0
}

// drifted is how far a video's rank wanders in the period, as a share of the
// catalogue. A random walk covers the square root of its number of steps.
func (p physics) drifted() float64 {
	steps := float64(p.Requests) / float64(max(p.DriftEvery, 1))
	return float64(p.Drift) * math.Sqrt(steps) / float64(p.Objects)
}

// sweptVideos is the catalogue that the default sweep would scale this workload
// down to. It knows nothing of larger ones, so they are taken to behave alike.
func (p physics) sweptVideos() float64 {
	const views, fewest = 25_000, 500
	return min(float64(p.Objects), max(fewest, views*float64(p.Objects)/float64(p.Requests)))
}
