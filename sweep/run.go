package sweep

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/trait"
)

const (
	maxShards = 10_000
	// viewsInMemory bounds the traces held at once; a longer one runs alone.
	viewsInMemory = 50_000_000
)

// Options say how to run a sweep. None of them changes its results.
type Options struct {
	// Shard, from 1 to Shards, picks a fixed part of the grid; both 0 for all.
	Shard, Shards int
	// Workers is the number of simulations at once; 0 for one on each core.
	Workers int
	// Progress, if set, is called before any work starts and then as it
	// advances, one call at a time.
	Progress func(Progress)
}

// Run computes the jobs that dir does not hold yet. However it ends, finished
// jobs are kept, and running it again does the rest.
func Run(ctx context.Context, grid *Grid, dir string, options Options) error {
	if options.Shard == 0 && options.Shards == 0 {
		options.Shard, options.Shards = 1, 1
	}
	if options.Shard < 1 || options.Shard > options.Shards || options.Shards > maxShards {
		return badinput.Errorf("there is no shard %d/%d; count from 1/N to N/N, with N at most %d", options.Shard, options.Shards, maxShards)
	}
	if options.Workers < 1 {
		options.Workers = runtime.GOMAXPROCS(0)
	}
	m, err := grid.claim(dir)
	if err != nil {
		return err
	}
	found := newCensus(dir, m)
	journal, err := openJournal(found, options.Shard, options.Shards)
	if err != nil {
		return err
	}
	defer journal.close()

	var todo []int
	meter := &meter{report: options.Progress}
	for i, shard := range shardOf(grid.jobs, options.Shards) {
		if shard != options.Shard {
			continue
		}
		if meter.count(grid.jobs[i], found.done[i]); !found.done[i] {
			todo = append(todo, i)
		}
	}
	meter.start(ctx, min(options.Workers, runtime.GOMAXPROCS(0)))
	err = newCrew(options.Workers, meter).runAll(ctx, grid.jobs, todo, func(job int, result Result) error {
		return journal.add(record{m.id(), job, result})
	})
	if err != nil {
		return err
	}
	return writeTable(found)
}

// A crew shares the cores between jobs, and between the cells of each, so that
// a grid of one workload keeps them as busy as a grid of thousands.
type crew struct {
	workers       int
	cores, memory *semaphore.Weighted
	meter         *meter
}

func newCrew(workers int, meter *meter) crew {
	return crew{workers, semaphore.NewWeighted(int64(workers)), semaphore.NewWeighted(viewsInMemory), meter}
}

func (c crew) runAll(ctx context.Context, jobs []job, todo []int, save func(int, Result) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(c.workers + 1) // one more, to use the time that another waits for the disk
	for _, i := range todo {
		room := min(jobs[i].views(), viewsInMemory)
		if c.memory.Acquire(running, room) != nil {
			break
		}
		group.Go(func() error {
			defer c.memory.Release(room)
			result, err := c.run(running, jobs[i])
			if err != nil {
				return fmt.Errorf("the workload %s: %w", strings.Join(trait.Setup{Traits: jobs[i].Traits}.Answers().Flags(), " "), err)
			}
			if err = save(i, result); err == nil {
				c.meter.advance(1, 0)
			}
			return err
		})
	}
	err := group.Wait()
	return cmp.Or(ctx.Err(), err)
}

func (c crew) run(ctx context.Context, j job) (Result, error) {
	result := Result{Name: j.name, Traits: j.Traits, Startup: j.Startup, DiskBandwidth: j.DiskBandwidth, Warmup: j.Warmup, Seed: j.Seed,
		Cells: make([]Cell, len(j.cells))}
	if err := c.cores.Acquire(ctx, 1); err != nil {
		return result, err
	}
	plan, err := j.plan()
	if err == nil {
		result.Sample = plan.Trace.Sample
		result.Ceiling, err = plan.Ceiling(ctx)
	}
	c.cores.Release(1)
	if err != nil {
		return result, err
	}
	group, running := errgroup.WithContext(ctx)
	for _, pass := range j.passes(plan) {
		if c.cores.Acquire(running, 1) != nil {
			break
		}
		group.Go(func() error {
			defer c.cores.Release(1)
			err := j.runPass(running, plan, pass, result.Cells)
			if err == nil {
				c.meter.advance(0, j.views()*int64(len(pass)))
			}
			return err
		})
	}
	err = group.Wait()
	return result, cmp.Or(err, ctx.Err())
}
