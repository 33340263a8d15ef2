package sweep

import (
	"context"
	"fmt"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
)

// plan generates the trace, ready to replay.
func (r recipe) plan() (sim.Plan, error) {
	return sim.NewPlan(workload.GenerateScaled(r.Traits, r.Videos, r.Seed),
		sim.Options{Warmup: r.Warmup, Startup: r.Startup, DiskBandwidth: r.DiskBandwidth})
}

// passes groups the indexes of the cells that one replay serves.
func (j job) passes(plan sim.Plan) (passes [][]int) {
	shared := map[string]int{}
	for i, cell := range j.cells {
		at, ok := shared[cell.Policy]
		if !ok {
			at = len(passes)
			passes = append(passes, nil)
		}
		passes[at] = append(passes[at], i)
		if plan.InOnePass(cell.spec.Factory()) {
			shared[cell.Policy] = at
		}
	}
	return passes
}

// runPass replays the trace once, and fills in the results of the pass's cells.
func (j job) runPass(ctx context.Context, plan sim.Plan, pass []int, results []Cell) error {
	capacities := make([]int64, len(pass))
	for size, i := range pass {
		capacities[size] = plan.Capacity(j.cells[i].Cache)
	}
	first := j.cells[pass[0]]
	runs, err := plan.RunSizes(ctx, first.spec.Factory(), capacities)
	if err != nil {
		return fmt.Errorf("%s: %w", first.Policy, err)
	}
	catalogue := float64(plan.Trace.CatalogueBytes()) / plan.Trace.Kept()
	for size, i := range pass {
		c := j.cells[i]
		results[i] = Cell{c.Policy, c.Cache, c.Cache.Of(catalogue), sim.Total(runs[size])}
	}
	return nil
}
