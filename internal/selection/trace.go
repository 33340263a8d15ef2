package selection

import (
	"context"
	"runtime"
	"sync"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// A Trace is made when it is first needed, and remembers every run on it. It is
// safe for concurrent use.
type Trace struct {
	plan func() (sim.Plan, error)
	runs sync.Map // runKey → func() ([]model.Outcome, error)
	// Reads is about how many reads a run replays.
	Reads int
	// mayJoin, if set, says which policies can take the requests of a view as one read.
	mayJoin func(context.Context, policy.Spec) (bool, error)
}

// running has a place for each core. The stages of advice run at once, and more runs would only take more memory.
var running = make(chan struct{}, runtime.GOMAXPROCS(0))

type runKey struct {
	policy string
	cache  model.CacheSize
}

func newTrace(options sim.Options, reads int, build func() *model.Trace) *Trace {
	plan := sync.OnceValues(func() (sim.Plan, error) { return sim.NewPlan(build(), options) })
	return &Trace{Reads: reads, plan: plan}
}

// Plan is for a replay that needs more than the scores. Such a replay is not remembered.
func (t *Trace) Plan() (sim.Plan, error) { return t.plan() }

// run returns the outcome of each part of the trace.
func (t *Trace) run(ctx context.Context, spec policy.Spec, cache model.CacheSize) ([]model.Outcome, error) {
	once, _ := t.runs.LoadOrStore(runKey{spec.Key(), cache}, sync.OnceValues(func() ([]model.Outcome, error) {
		plan, err := t.plan()
		if err != nil {
			return nil, err
		}
		if t.mayJoin != nil {
			isAlike, err := t.mayJoin(ctx, spec)
			if err != nil {
				return nil, err
			}
			if isAlike {
				plan = plan.Joining()
			}
		}
		running <- struct{}{}
		defer func() { <-running }()
		return plan.Run(ctx, spec.Factory(), plan.Capacity(cache))
	}))
	return once.(func() ([]model.Outcome, error))()
}

// Scores are those of one run.
func (t *Trace) Scores(ctx context.Context, spec policy.Spec, cache model.CacheSize) (model.Scores, error) {
	parts, err := t.run(ctx, spec, cache)
	return sim.Total(parts).Scores(), err
}

// Limits returns the scores of an endless cache, and a byte hit ratio that no
// policy can pass with the given one.
func (t *Trace) Limits(ctx context.Context, cache model.CacheSize) (ceiling model.Scores, bound float64, err error) {
	plan, err := t.plan()
	if err != nil {
		return ceiling, 0, err
	}
	ceiling, err = plan.Ceiling(ctx)
	return ceiling, min(ceiling.BHR, plan.Bound(plan.Capacity(cache))), err
}

// Average takes bf from the means, as a sweep's cells do.
func Average(samples []model.Scores) model.Scores {
	mean := model.ScoresOf(func(m model.Metric) (sum float64) {
		for _, sample := range samples {
			sum += sample.Get(m)
		}
		return sum / float64(len(samples))
	})
	if len(samples) > 1 && mean.DS > 0 {
		mean.BF = mean.BHR / mean.DS
	}
	return mean
}
