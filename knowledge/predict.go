package knowledge

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/stats"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// An Estimate is what a Base knows of one policy at one cache size.
type Estimate struct {
	model.Scores
	// Interval is nil for a cell that was measured on one seed only.
	Interval *model.Interval
	// Missed is the share of views that are not served wholly from the cache.
	Missed float64
	// Seeds holds the scores on each seed if the cell was measured, and is
	// empty if it is estimated.
	Seeds []model.Scores
}

// A Prediction is what a Base knows of one workload. It is safe for concurrent use.
type Prediction struct {
	base *Base
	// asked is the workload. physics may be of one site and one rendition of it, and then
	// shareScale turns a cache's share of the one into that of the other.
	asked Workload
	physics
	shareScale float64
	cells      []cell
	// The regression is read at a ladder of cache shares, and a curve that never
	// gets worse is drawn through those readings.
	ladder []float64
	terms  [][]float64
	curves sync.Map // policy → *[valueCount]curve
}

// rungs are the cache shares that a ladder is made from.
var rungs = []float64{
	0.0001, 0.0003, 0.001, 0.003, 0.01, 0.014, 0.02, 0.03, 0.05, 0.07, 0.1, 0.14, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1,
}

// Predict looks a workload up.
func (b *Base) Predict(w Workload) (*Prediction, error) {
	w.Startup = cmp.Or(w.Startup, sim.DefaultStartup)
	if err := w.check(); err != nil {
		return nil, err
	}
	p, stream := &Prediction{base: b, asked: w, shareScale: 1}, w
	if sitesWereSwept := b.head.Regression.Ranges["sites"][1] > 1; !sitesWereSwept {
		stream.Traits, p.shareScale = workload.OneStream(w.Traits)
	}
	p.physics = newPhysics(stream)
	if at := slices.Index(b.head.Workloads, w); at >= 0 {
		runs, err := b.runs(at)
		if err != nil {
			return nil, err
		}
		p.cells = cellsOf(w, runs)
		if len(p.cells) > 0 {
			p.ceiling = p.cells[0].ceiling()
		}
	}
	p.ladder = ladderOf(b.head.Regression.Ranges["cache"], p.cells, p.shareScale)
	for _, share := range p.ladder {
		features, _ := p.features(share)
		p.terms = append(p.terms, b.head.Regression.terms(b.head.Regression.scaled(features)))
	}
	return p, nil
}

// ladderOf lists, in order, the rungs within the swept range of shares, the ends
// of that range, and the shares of the measured cells.
func ladderOf(swept [2]float64, cells []cell, shareScale float64) []float64 {
	low, high := swept[0], swept[1]
	ladder := slices.DeleteFunc(slices.Clone(rungs), func(share float64) bool { return share < low || share > high })
	ladder = append(ladder, max(low, 1e-12), max(high, 1e-12))
	for _, c := range cells {
		ladder = append(ladder, c.share*shareScale)
	}
	slices.Sort(ladder)
	return slices.CompactFunc(ladder, sameShare)
}

// Ceiling is the best that a cache of infinite size could reach.
func (p *Prediction) Ceiling() model.Scores { return p.ceiling.scores(p.Requests) }

// At returns what is known of a policy, named as a sweep names it, if anything is.
func (p *Prediction) At(policy string, cache model.CacheSize) (Estimate, bool) {
	share := p.asked.share(cache)
	for _, c := range p.cells {
		seeds := c.seeds(slices.Index(p.base.head.Policies, policy))
		if sameShare(c.share, share) && len(seeds) > 0 {
			return measured(seeds, p.asked.Requests), true
		}
	}
	f := p.fitFor(policy)
	if f == nil {
		return Estimate{}, false
	}
	share *= p.shareScale
	var v values
	for which, c := range p.curvesOf(policy, f) {
		v[which] = p.belowLadder(which, c.at(math.Log(share)), share)
	}
	v = p.within(v)
	low, high := p.moved(v, f.Margin, -1).scores(p.Requests), p.moved(v, f.Margin, 1).scores(p.Requests)
	low.DS, high.DS = high.DS, low.DS // the better end has fewer delayed starts
	interval := &model.Interval{Low: low, High: high}
	return Estimate{Scores: v.scores(p.Requests), Interval: interval, Missed: v[misses]}, true
}

func measured(seeds []values, requests int64) Estimate {
	e := Estimate{Scores: mean(seeds).scores(requests), Missed: mean(seeds)[misses]}
	for _, v := range seeds {
		e.Seeds = append(e.Seeds, v.scores(requests))
	}
	e.Interval = stats.Interval(e.Scores, e.Seeds)
	return e
}

// belowLadder shrinks the gain of a cache smaller than any that was swept, in
// step with the views of the videos that it could hold.
func (p *Prediction) belowLadder(which int, value, share float64) float64 {
	if share >= p.ladder[0] {
		return value
	}
	left := p.hottest.at(share) / max(p.hottest.at(p.ladder[0]), 1e-12)
	if which == delays || which == misses {
		return 1 - (1-value)*left
	}
	return min(value, value*left)
}

// curvesOf gives each of a policy's values as a curve over the logarithm of the cache share.
func (p *Prediction) curvesOf(policy string, f *policyFit) *[valueCount]curve {
	if known, ok := p.curves.Load(policy); ok {
		return known.(*[valueCount]curve)
	}
	var curves [valueCount]curve
	for i, share := range p.ladder {
		best := floats.Dot(p.terms[i], p.base.head.Regression.Best[f.Group])
		for which, value := range p.values(behind(best, f.Weights.apply(p.terms[i]))) {
			curves[which] = append(curves[which], point{math.Log(share), value})
		}
	}
	for which, direction := range (values{hits: 1, offload: 1, delays: -1, misses: -1}) {
		// Where this very workload was swept, the curve goes through what was measured.
		var measured curve
		for _, c := range p.cells {
			if seeds := c.seeds(slices.Index(p.base.head.Policies, policy)); len(seeds) > 0 {
				measured = append(measured, point{math.Log(c.share * p.shareScale), mean(seeds)[which]})
			}
		}
		curves[which].through(measured, direction)
		curves[which].neverWorse(direction)
	}
	p.curves.Store(policy, &curves)
	return &curves
}
