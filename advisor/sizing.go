package advisor

import (
	"math"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// gauges returns a quick way to score any cache size, and a careful one.
func (c *consultation) gauges() (quick, careful gauge) {
	if c.lab != nil {
		return gaugeOf(c.ctx, c.lab.sketch), gaugeOf(c.ctx, c.lab.judges[:min(3, c.pick.rounds)]...)
	}
	estimate := func(spec policy.Spec, cache model.CacheSize) (model.Scores, error) {
		known, _ := c.prediction.At(spec.Key(), cache)
		return known.Scores, nil
	}
	return estimate, estimate
}

// times is the user's cache, larger or smaller, in the unit it was given in.
func (c *consultation) times(factor float64) model.CacheSize {
	if c.cache.Bytes > 0 {
		return model.CacheSize{Bytes: max(1, int64(factor*float64(c.cache.Bytes)))}
	}
	return model.CacheSize{Share: factor * c.cache.Share}
}

// sizable reports whether the entrant can be scored at any cache size.
func (c *consultation) sizable(e *entrant) bool {
	if c.lab != nil {
		return true
	}
	_, known := c.prediction.At(e.spec.Key(), c.times(1.0001))
	return known
}

// contenders are the pick and its nearest rivals.
func (c *consultation) contenders() field {
	most := 3
	if c.scale.views() > traceViews*6/5 { // each of their curves takes six runs
		most = 2
	}
	return append(field{c.pick}, c.ranked...).families().where(c.sizable).first(most)
}

func (c *consultation) addSizing() (err error) {
	sizing, baseline := &c.advice.Sizing, &entrant{spec: policy.MustParse(policy.Baseline)}
	quick, _ := c.gauges()
	drawn := c.contenders()
	if len(drawn) > 0 && c.advice.Baseline != nil && c.sizable(baseline) {
		if baseline.scores = c.advice.Baseline.Scores; drawn.find(baseline.spec) == nil {
			drawn = append(drawn, baseline)
		}
		own, err := quick(c.pick.spec, c.cache)
		if err != nil {
			return err
		}
		if sizing.LRUBytes, err = c.smallest(quick, baseline.spec, own.Get(c.metric), 1.03); err != nil {
			return err
		}
	}
	sizing.Curves, err = mapAll(drawn, func(e *entrant) (Curve, error) { return c.curve(quick, e) })
	return err
}

// curve spans seven doublings around the user's cache, or up to the whole catalogue.
func (c *consultation) curve(measure gauge, e *entrant) (Curve, error) {
	top := min(3, math.Floor(math.Log2(1/c.share())+1e-9))
	var factors []float64
	for power := top - 6; power <= top; power++ {
		factors = append(factors, math.Exp2(power))
	}
	if top < 0 {
		factors = append(factors, 1)
	}
	point := func(factor float64) (Point, error) {
		if factor == 1 && (c.lab == nil || c.lab.sketch == c.lab.judges[0]) {
			return Point{c.advice.CacheBytes, e.scores}, nil
		}
		scores, err := measure(e.spec, c.times(factor))
		return Point{c.times(factor).Of(c.catalogue), scores}, err
	}
	points, err := mapAll(factors, point)
	return Curve{e.spec.Text, points}, err
}

// smallest finds, to within a factor of precision, the least cache with which a
// policy reaches the value. It returns 0 if no cache does.
func (c *consultation) smallest(measure gauge, spec policy.Spec, value, precision float64) (int64, error) {
	// Some policies set space aside, and so need more than the catalogue to hold it all.
	low, high := min(1, 1e-5/c.share()), max(1, 1.25/c.share())
	reaches := func(factor float64) (bool, error) {
		scores, err := measure(spec, c.times(factor))
		return !c.metric.Better(value, scores.Get(c.metric)), err
	}
	if ok, err := reaches(high); !ok || err != nil {
		return 0, err
	}
	for middle := 1.0; high/low > precision; middle = math.Sqrt(low * high) {
		ok, err := reaches(middle)
		if err != nil {
			return 0, err
		}
		if ok {
			high = middle
		} else {
			low = middle
		}
	}
	return c.times(high).Of(c.catalogue), nil
}

// addTarget prefers the recommendation, unless a rival needs clearly less.
func (c *consultation) addTarget() error {
	if c.Target == nil {
		return nil
	}
	target := &Target{Value: *c.Target, BeyondCeiling: c.metric.Better(*c.Target, c.advice.Ceiling.Get(c.metric))}
	if c.advice.Sizing.Target = target; target.BeyondCeiling {
		return nil
	}
	_, measure := c.gauges()
	for _, e := range c.contenders() {
		if target.Reachable {
			less, err := measure(e.spec, model.CacheSize{Bytes: 1 + target.CacheBytes/10*9})
			if err != nil {
				return err
			}
			if c.metric.Better(target.Value, less.Get(c.metric)) {
				continue
			}
		}
		bytes, err := c.smallest(measure, e.spec, target.Value, 1.01)
		if err != nil {
			return err
		}
		if bytes > 0 {
			target.Reachable, target.Policy, target.CacheBytes = true, e.spec.Text, bytes
		}
	}
	return nil
}

func (c *consultation) addMoney() {
	if c.OriginPrice == 0 {
		return
	}
	watched := float64(c.Traits.Requests) * float64(c.Traits.VideoSize) * workload.SessionOf(c.Traits.Session).Mean()
	if c.Trace != nil {
		watched = 0
		for read := range c.Trace.Video {
			from, to := c.Trace.Range(read)
			watched += float64(to-from) / c.Trace.Kept()
		}
	}
	const month = 30 * 24 * 3600
	bill := func(offload float64) float64 {
		return units.Round(c.OriginPrice*watched/1e9*month/c.Traits.Period*(1-offload), 6)
	}
	c.advice.Money = &Money{PricePerGB: c.OriginPrice, NoCache: bill(0), Recommended: bill(c.pick.scores.Offload)}
	if c.advice.Baseline != nil {
		c.advice.Money.Baseline = new(bill(c.advice.Baseline.Offload))
	}
}
