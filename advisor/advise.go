package advisor

import (
	"cmp"
	"context"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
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
	for _, stage := range [][]func() error{{c.recommend, c.workAhead}, {c.addResults}, {c.addSizing, c.addLimits, c.addTree, c.addRobustness}, {c.addTarget}} {
		if _, err := mapAll(stage, func(step func() error) (any, error) { return nil, step() }); err != nil {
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
	finite := func(x float64) bool { return x >= 0 && x <= 1e15 }
	switch {
	case r.Cache.Bytes <= 0 && !(r.Cache.Share > 0 && r.Cache.Share <= 1):
		return badinput.Errorf("give the cache's size with --cache, such as 500GB or 5%%")
	case !slices.Contains(model.Metrics(), r.Metric):
		return badinput.Errorf("there is no metric %q; choose bhr, ds, bf or offload", r.Metric)
	case r.Trace != nil && len(r.Trace.Video) == 0:
		return badinput.Errorf("the trace holds no reads")
	case !finite(r.Startup) || !finite(r.DiskBandwidth) || !finite(r.OriginPrice):
		return badinput.Errorf("the start-up time, the disk bandwidth and the price must be numbers from 0 to 1e15")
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
	specs, proxies, err := c.candidates()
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
	if c.Among == policy.All || proxies {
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

// workAhead does what any advice will need, while the contest leaves a core idle.
func (c *consultation) workAhead() error {
	if c.lab == nil {
		return nil
	}
	_, runErr := c.lab.judges[0].run(c.ctx, policy.MustParse(policy.Baseline), c.cache)
	_, ceilingErr := c.lab.judges[0].ceiling(c.ctx)
	return cmp.Or(runErr, ceilingErr)
}
