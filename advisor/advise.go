package advisor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/study"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A consultation is one Request being answered.
type consultation struct {
	Request
	contest
	decision
	catalogue float64
	scale     scale
	advice    *Advice
}

// Advise recommends a policy. The same request always gets the same advice.
func Advise(ctx context.Context, request Request) (*Advice, error) {
	c, err := consult(ctx, request)
	if err != nil {
		return nil, err
	}
	if err := c.recommend(); err != nil {
		return nil, err
	}
	for _, add := range []func() error{c.addResults, c.addLimits, c.addSizing, c.addTree, c.addRobustness} {
		if err := add(); err != nil {
			return nil, err
		}
	}
	c.addMoney()
	c.addPublished()
	c.addWarnings()
	c.advice.Why = c.advice.why()
	return c.advice, nil
}

func consult(ctx context.Context, r Request) (c *consultation, err error) {
	r.Metric, r.Among, r.Startup = cmp.Or(r.Metric, model.BHR), cmp.Or(r.Among, policy.All), cmp.Or(r.Startup, sim.DefaultStartup)
	if err := r.check(); err != nil {
		return nil, err
	}
	if r.Knowledge == nil {
		if r.Knowledge, err = knowledge.Open(knowledge.BuiltinName); err != nil {
			return nil, err
		}
	}
	if r.Trace != nil && r.Traits.Objects == 0 {
		r.Traits = workload.Measure(r.Trace).Traits
	}
	c = &consultation{Request: r, contest: contest{ctx: ctx, cache: r.Cache, metric: r.Metric}, catalogue: r.Traits.CatalogueBytes()}
	if r.Trace != nil {
		c.catalogue = float64(r.Trace.CatalogueBytes()) / r.Trace.Kept()
	}
	c.advice = &Advice{Metric: r.Metric, CacheBytes: r.Cache.Of(c.catalogue), CatalogueBytes: int64(c.catalogue), Knowledge: r.Knowledge.Info(), Warnings: []model.Warning{}}
	if r.Trace != nil && !r.Quick {
		// A share of a part of the log would be another size.
		c.cache, c.lab, c.advice.Warmup = model.CacheSize{Bytes: c.advice.CacheBytes}, logLab(r.Trace, c.options()), logWarmup
		return c, nil
	}
	if c.prediction, err = c.predict(r.Traits); err == nil && !r.Quick {
		c.scale = scaleDown(r.Traits, c.share(), traceViews)
		c.lab = traitLab(c.scale, r.Traits.Requests, c.options(), 1)
	}
	return c, err
}

func (r Request) check() error {
	finite := func(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }
	switch {
	case r.Cache.Bytes <= 0 && !(r.Cache.Share > 0 && r.Cache.Share <= 1):
		return badinput.Errorf("give the cache's size with --cache, such as 500GB or 5%%")
	case !slices.Contains(model.Metrics(), r.Metric):
		return badinput.Errorf("there is no metric %q; choose bhr, ds, bf or offload", r.Metric)
	case r.Trace != nil && len(r.Trace.Video) == 0:
		return badinput.Errorf("the trace holds no reads")
	case !finite(r.Startup) || !finite(r.DiskBandwidth) || !finite(r.OriginPrice):
		return badinput.Errorf("the start-up time, the disk bandwidth and the price must be numbers of at least 0")
	case r.Target != nil && (!finite(*r.Target) || *r.Target > 1 && r.Metric != model.BF):
		return badinput.Errorf("a target of %g is out of range for %s; give a share such as 0.8 or 80%%", *r.Target, r.Metric)
	}
	return nil
}

func (c *consultation) options() sim.Options {
	return sim.Options{Startup: c.Startup, DiskBandwidth: c.DiskBandwidth}
}

func (c *consultation) predict(t model.Traits) (*knowledge.Prediction, error) {
	return c.Knowledge.Predict(knowledge.Workload{Traits: t, Startup: c.Startup, DiskBandwidth: c.DiskBandwidth})
}

func (c *consultation) share() float64 { return float64(c.advice.CacheBytes) / c.catalogue }

// recommend decides among the candidates, and between them and the real proxies.
func (c *consultation) recommend() error {
	specs, err := policy.Candidates(c.Among)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(specs, func(s policy.Spec) bool { return !s.KnowsFuture() }) {
		return badinput.Errorf("every policy in %q knows the future, so none can be recommended; add one that can run, such as lru", c.Among)
	}
	if c.prediction != nil && c.lab != nil {
		quick := c.contest
		quick.lab = nil
		if first, _ := quick.decide(fieldOf(specs...), fullEffort); first.pick != nil { // estimating cannot fail
			c.advice.FirstEstimate = first.pick.spec.Text
		}
	}
	if c.Among == policy.All || policy.IsProxy(c.Among) {
		err = c.decideWithProxies(specs)
	} else if policy.IsSet(c.Among) {
		c.decision, err = c.decide(fieldOf(specs...), fullEffort)
	} else { // a list is taken as it is written
		c.decision, err = c.decide(fieldOf(specs...), effort{shortlist: fullEffort.shortlist, race: fullEffort.race})
	}
	if err == nil && c.pick == nil {
		return badinput.Errorf("the knowledge base has no results for %s; leave out --quick to simulate them, or sweep them first", c.Among)
	}
	return err
}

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
		ceiling, err := plan.Ceiling(c.ctx)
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
	if cell, ok := study.Lookup(trait.ScenarioNumber(c.Traits), c.metric, c.share()); ok && c.Trace == nil {
		c.advice.Published = slices.Clone(cell.Suited)
	}
}
