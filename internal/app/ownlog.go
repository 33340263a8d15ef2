package app

import (
	"context"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/sample"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
	"cacheadvisor/sweep"
)

// EachLog makes a source of each of the logs, for commands that take them as separate workloads.
func (s Source) EachLog() (each []Source) {
	for _, path := range s.Logs {
		one := s
		one.Logs = []string{path}
		each = append(each, one)
	}
	return each
}

// Check measures how advice from the log's traits fares on the log.
func (w *Workload) Check(ctx context.Context, base *knowledge.Base) (report.CheckedLog, error) {
	accuracy, err := advisor.CheckLog(ctx, base, w.Log.Trace)
	return report.CheckedLog{Name: w.name(), LogAccuracy: accuracy}, err
}

// Sweep replays the log under every policy of the built-in knowledge base, and files
// the results under its traits. A long log is sampled, which keeps this to minutes.
func (w *Workload) Sweep(ctx context.Context) (*sweep.Results, error) {
	const wantedReads, fewestVideos = 500_000, 5000
	builtin, err := knowledge.Open(knowledge.BuiltinName)
	if err != nil {
		return nil, err
	}
	log, traits := w.Log.Trace, w.Traits()
	trace := sample.Thin(log, min(len(log.Video)/wantedReads, len(log.Size)/fewestVideos))
	options := sim.Options{Warmup: workload.WarmupOf(traits), Startup: w.Setup.Startup}
	plan, err := sim.NewPlan(trace, options)
	if err != nil {
		return nil, err
	}
	result := sweep.Result{
		Name: w.name(), Traits: traits, Startup: options.Startup, Warmup: options.Warmup, Sample: trace.Sample,
	}
	result.Ceiling, err = plan.Ceiling(ctx)
	if err != nil {
		return nil, err
	}
	var cells []sweep.Cell
	for _, share := range []float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6} {
		cache := model.CacheSize{Share: share}
		for _, name := range builtin.Policies() {
			cells = append(cells, sweep.Cell{Policy: name, Cache: cache, CacheBytes: cache.Of(traits.CatalogueBytes())})
		}
	}
	result.Cells, err = progress.Map(ctx, cells, func(ctx context.Context, c sweep.Cell) (sweep.Cell, error) {
		parts, err := plan.Run(ctx, policy.MustParse(c.Policy).Factory(), plan.Capacity(c.Cache))
		c.Outcome = sim.Total(parts)
		return c, err
	})
	return &sweep.Results{Name: w.name(), Engine: sim.Engine, Jobs: 1, Shards: 1, Runs: []sweep.Result{result}}, err
}
