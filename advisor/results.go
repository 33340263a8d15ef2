package advisor

import (
	"math"
	"slices"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/study"
	"cacheadvisor/internal/trait"
	"cacheadvisor/model"
)

func (c *consultation) result(e *entrant) Result {
	requests := c.Traits.Requests
	if c.lab != nil {
		requests = c.lab.requests
	}
	return Result{Policy: e.spec.Text, CacheBytes: c.advice.CacheBytes, Requests: requests, Misses: int64(math.Round(e.missed * float64(requests))),
		Scores: e.scores, Interval: e.interval, Basis: e.basis, Tuned: e.parent != nil, Bound: !e.runnable()}
}

// alongside judges other policies as thoroughly as the pick, and ranks those that are known.
func (c *consultation) alongside(specs ...policy.Spec) (field, error) {
	f := fieldOf(specs...)
	err := c.judge(f, c.pick.rounds)
	return f.where((*entrant).known).ranked(c.metric), err
}

func (c *consultation) addResults() error {
	a, best := c.advice, c.ranked[0].scores.Get(c.metric)
	baseline, err := c.alongside(policy.MustParse(policy.Baseline))
	if err != nil {
		return err
	}
	if len(baseline) > 0 {
		a.Baseline = new(c.result(baseline[0]))
		a.Baseline.Suited = c.metric.Suited(a.Baseline.Get(c.metric), best)
	}
	// What is shown twice has the same figures in both places.
	for _, shown := range c.shownElsewhere() {
		if e := c.all.find(policy.MustParse(shown.Policy)); e != nil && e.rounds < c.pick.rounds {
			if err := c.judge(field{e}, c.pick.rounds); err != nil {
				return err
			}
		}
	}
	all := c.all.where((*entrant).known).ranked(c.metric)
	firm := func(e *entrant) bool { return c.lab == nil || e.rounds > 0 }
	for _, e := range append(all.where(firm), all.where(func(e *entrant) bool { return !firm(e) })...) {
		result := c.result(e)
		if result.Suited = firm(e) && e.runnable() && c.metric.Suited(e.scores.Get(c.metric), best); result.Suited {
			a.Suited = append(a.Suited, result.Policy)
		}
		a.Results = append(a.Results, result)
	}
	a.Recommended, a.Basis = c.pick.spec.Text, c.pick.basis
	a.Overturned = a.FirstEstimate != "" && !slices.Contains(a.Suited, a.FirstEstimate)
	if a.Basis != Replayed {
		a.Seeds = len(c.pick.samples)
	}
	if a.Basis == Simulated && c.scale.videos < c.Traits.Objects {
		a.Sample = float64(c.scale.videos) / float64(c.Traits.Objects)
	}
	return nil
}

func (c *consultation) shownElsewhere() (shown []Result) {
	if c.advice.Baseline != nil {
		shown = append(shown, *c.advice.Baseline)
	}
	if d := c.advice.Deployment; d != nil {
		shown = append(shown, d.Plain, d.Best)
	}
	return shown
}

// addLimits finds the ceiling and the upper bound, on the traces that judged the pick.
func (c *consultation) addLimits() error {
	if c.lab == nil {
		c.advice.Ceiling = c.prediction.Ceiling()
		return nil
	}
	var bound float64
	var ceilings []model.Scores
	for _, judge := range c.lab.judges[:c.pick.rounds] {
		plan, err := judge.plan()
		if err != nil {
			return err
		}
		ceiling, err := judge.ceiling(c.ctx)
		if err != nil {
			return err
		}
		ceilings = append(ceilings, ceiling)
		bound += min(ceiling.BHR, plan.Bound(plan.Capacity(c.cache))) / float64(c.pick.rounds)
	}
	c.advice.Ceiling, c.advice.UpperBound = average(ceilings), &bound
	return nil
}

func (c *consultation) addPublished() {
	if cell, ok := study.Lookup(trait.ScenarioNumber(c.Traits), c.metric, c.share()); ok && c.Trace == nil && c.options() == (sim.Options{Startup: sim.DefaultStartup}) {
		c.advice.Published = slices.Clone(cell.Suited)
	}
}
