package advisor

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// A bench is one trace, made when it is first needed, and every run on it so far.
type bench struct {
	plan func() (sim.Plan, error)
	runs sync.Map // runKey → func() ([]model.Outcome, error)
	// best is the ceiling, once it is known.
	best *model.Scores
}

type runKey struct {
	policy string
	cache  model.CacheSize
}

func newBench(options sim.Options, trace func() *model.Trace) *bench {
	return &bench{plan: sync.OnceValues(func() (sim.Plan, error) { return sim.NewPlan(trace(), options) })}
}

// run returns the outcome of each part of the trace.
func (b *bench) run(ctx context.Context, spec policy.Spec, cache model.CacheSize) ([]model.Outcome, error) {
	once, _ := b.runs.LoadOrStore(runKey{spec.Key(), cache}, sync.OnceValues(func() ([]model.Outcome, error) {
		plan, err := b.plan()
		if err != nil {
			return nil, err
		}
		return plan.Run(ctx, spec.Factory(), plan.Capacity(cache))
	}))
	return once.(func() ([]model.Outcome, error))()
}

// ceiling is not safe for concurrent use.
func (b *bench) ceiling(ctx context.Context) (model.Scores, error) {
	if b.best != nil {
		return *b.best, nil
	}
	plan, err := b.plan()
	if err != nil {
		return model.Scores{}, err
	}
	best, err := plan.Ceiling(ctx)
	if err == nil {
		b.best = &best
	}
	return best, err
}

// A gauge gives a policy's scores with a cache of any size.
type gauge func(spec policy.Spec, cache model.CacheSize) (model.Scores, error)

// gaugeOf pools the benches.
func gaugeOf(ctx context.Context, benches ...*bench) gauge {
	return func(spec policy.Spec, cache model.CacheSize) (model.Scores, error) {
		each, err := mapAll(benches, func(b *bench) (model.Scores, error) {
			parts, err := b.run(ctx, spec, cache)
			return sim.Total(parts).Scores(), err
		})
		return average(each), err
	}
}

// average takes bf from the means, as a sweep's cells do.
func average(samples []model.Scores) model.Scores {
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

// mapAll calls f on every item, on all cores, and keeps the order.
func mapAll[In, Out any](items []In, f func(In) (Out, error)) ([]Out, error) {
	out := make([]Out, len(items))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, item := range items {
		group.Go(func() (err error) {
			out[i], err = f(item)
			return err
		})
	}
	return out, group.Wait()
}
