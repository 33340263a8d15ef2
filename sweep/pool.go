package sweep

import (
	"context"
	"fmt"
	"strings"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/model"
)

// viewsInMemory bounds the traces held at once; a longer one runs alone.
const viewsInMemory = 50_000_000

// A pool shares the cores between jobs, and between the cells of each, so that
// a grid of one workload keeps them as busy as a grid of thousands.
type pool struct {
	workers       int
	cores, memory *semaphore.Weighted
	meter         *meter
}

func newPool(workers int, meter *meter) pool {
	return pool{workers, semaphore.NewWeighted(int64(workers)), semaphore.NewWeighted(viewsInMemory), meter}
}

// runAll runs the jobs that todo lists, and saves each as it ends.
func (p pool) runAll(ctx context.Context, jobs []job, todo []int, save func(int, Result) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(p.workers + 1) // one more, to use the time that another waits for the disk
	for _, i := range todo {
		room := min(jobs[i].views(), viewsInMemory)
		if p.memory.Acquire(running, room) != nil {
			break
		}
		group.Go(func() error {
			defer p.memory.Release(room)
			result, err := p.run(running, jobs[i])
			if err != nil {
				flags := trait.Setup{Traits: jobs[i].Traits}.Answers().Flags()
				return fmt.Errorf("the workload %s: %w", strings.Join(flags, " "), err)
			}
			if err := save(i, result); err != nil {
				return err
			}
			p.meter.advance(1, 0)
			return nil
		})
	}
	err := group.Wait()
	if ctx.Err() != nil {
		return ctx.Err() // an interruption is not the fault of the job that noticed it
	}
	return err
}

func (p pool) run(ctx context.Context, j job) (Result, error) {
	plan, ceiling, err := p.prepare(ctx, j)
	if err != nil {
		return Result{}, err
	}
	cells, err := p.replay(ctx, j, plan)
	if err != nil {
		return Result{}, err
	}
	return Result{
		Name:          j.name,
		Traits:        j.Traits,
		Startup:       j.Startup,
		DiskBandwidth: j.DiskBandwidth,
		Warmup:        j.Warmup,
		Seed:          j.Seed,
		Sample:        plan.Trace.Sample,
		Ceiling:       ceiling,
		Cells:         cells,
	}, nil
}

// prepare makes a job's trace and finds its ceiling, on one core.
func (p pool) prepare(ctx context.Context, j job) (plan sim.Plan, ceiling model.Scores, err error) {
	if err := p.cores.Acquire(ctx, 1); err != nil {
		return plan, ceiling, err
	}
	defer p.cores.Release(1)
	plan, err = j.plan()
	if err != nil {
		return plan, ceiling, err
	}
	ceiling, err = plan.Ceiling(ctx)
	return plan, ceiling, err
}

// replay runs a job's cells, on as many cores as are free.
func (p pool) replay(ctx context.Context, j job, plan sim.Plan) ([]Cell, error) {
	cells := make([]Cell, len(j.cells))
	group, running := errgroup.WithContext(ctx)
	for _, pass := range j.passes(plan) {
		if p.cores.Acquire(running, 1) != nil {
			break
		}
		group.Go(func() error {
			defer p.cores.Release(1)
			if err := j.runPass(running, plan, pass, cells); err != nil {
				return err
			}
			p.meter.advance(0, j.views()*int64(len(pass)))
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return cells, ctx.Err() // an interruption may have left passes unstarted
}
