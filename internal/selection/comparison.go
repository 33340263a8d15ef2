package selection

import (
	"context"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/stats"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A Comparison sets candidates against each other, for one cache size and metric.
type Comparison struct {
	// Workload is nil if nothing is to be simulated. Prediction is nil if a log is replayed.
	Workload   *Workload
	Prediction *knowledge.Prediction
	Cache      model.CacheSize
	Metric     model.Metric
	// Fits, if set, says which settings there is memory for. A search tries no others.
	Fits func(policy.Spec, model.CacheSize) bool
}

func (c Comparison) fits(spec policy.Spec) bool { return c.Fits == nil || c.Fits(spec, c.Cache) }

// Run gives the candidates their figures on the first few traces, or from the
// knowledge base if there are none.
func (c Comparison) Run(ctx context.Context, candidates Candidates, runs int) error {
	if c.Workload == nil {
		c.estimate(candidates)
		return nil
	}
	return c.replay(ctx, candidates, c.Workload.Traces[:runs], c.Workload.basis)
}

// SiftAhead makes the runs that a decision among these candidates will begin with, for a core that would else be idle.
func (c Comparison) SiftAhead(ctx context.Context, candidates Candidates) error {
	return c.sift(progress.Aside(ctx), c.fitting(candidates))
}

// fitting returns copies of the candidates that there is memory for.
func (c Comparison) fitting(candidates Candidates) Candidates {
	return candidates.Where(func(other *Candidate) bool { return c.fits(other.Spec) }).With()
}

// sift gives every candidate a cheap first figure.
func (c Comparison) sift(ctx context.Context, candidates Candidates) error {
	if c.Prediction != nil {
		c.estimate(candidates)
		return nil
	}
	return c.replay(ctx, candidates, []*Trace{c.Workload.sifting}, Sampled)
}

func (c Comparison) estimate(candidates Candidates) {
	for _, candidate := range candidates {
		estimate, isKnown := c.Prediction.At(candidate.Spec.Key(), c.Cache)
		if !isKnown {
			continue
		}
		candidate.Figures = Figures{
			Basis: Estimated, Scores: estimate.Scores, Interval: estimate.Interval,
			Missed: estimate.Missed, Samples: estimate.Seeds,
		}
		if len(estimate.Seeds) > 0 {
			candidate.Basis = Measured
		}
	}
}

func (c Comparison) replay(ctx context.Context, candidates Candidates, traces []*Trace, basis Basis) error {
	type run struct {
		candidate *Candidate
		trace     *Trace
	}
	var runs []run
	for _, candidate := range candidates {
		for _, trace := range traces {
			runs = append(runs, run{candidate, trace})
		}
	}
	outcomes, err := progress.Map(ctx, runs, func(ctx context.Context, r run) ([]model.Outcome, error) {
		return r.trace.run(ctx, r.candidate.Spec, c.Cache)
	})
	if err != nil {
		return err
	}
	for i, candidate := range candidates {
		candidate.Figures = figuresOf(outcomes[i*len(traces):][:len(traces)], basis)
	}
	return nil
}

// figuresOf takes the parts of each run.
func figuresOf(runs [][]model.Outcome, basis Basis) Figures {
	f := Figures{Basis: basis, ProxyBHR: new(0.0)}
	var totals []model.Scores
	for _, parts := range runs {
		total := sim.Total(parts)
		totals = append(totals, total.Scores())
		f.Missed += float64(total.Misses) / float64(max(total.Requests, 1))
		*f.ProxyBHR += total.ProxyBHR()
		for _, part := range parts {
			f.Samples = append(f.Samples, part.Scores())
		}
	}
	f.Missed /= float64(len(runs))
	*f.ProxyBHR /= float64(len(runs))
	f.Scores = Average(totals)
	f.Interval = stats.Interval(f.Scores, f.Samples)
	if basis != Sampled {
		f.Runs = len(runs)
	}
	return f
}
