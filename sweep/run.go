package sweep

import (
	"context"
	"runtime"

	"cacheadvisor/internal/badinput"
)

const maxShards = 10_000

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
		return badinput.Errorf("there is no shard %d/%d; count from 1/N to N/N, with N at most %d",
			options.Shard, options.Shards, maxShards)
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
		meter.count(grid.jobs[i], found.done[i])
		if !found.done[i] {
			todo = append(todo, i)
		}
	}
	meter.start(ctx, min(options.Workers, runtime.GOMAXPROCS(0)))
	err = newPool(options.Workers, meter).runAll(ctx, grid.jobs, todo, func(job int, result Result) error {
		return journal.add(record{m.id(), job, result})
	})
	if err != nil {
		return err
	}
	return writeTable(found)
}
