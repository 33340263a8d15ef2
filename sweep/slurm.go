package sweep

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/gofrs/flock"

	"cacheadvisor/internal/badinput"
)

const (
	defaultTasks = 16
	// fruitlessRounds is how many arrays in a row may end without one finished job.
	fruitlessRounds = 3
	// queueFailures is how many times in a row the controller may fail to answer.
	queueFailures = 5
)

// tick is the time between looks at the folder. Tests shorten it.
var tick = time.Second

// Slurm says how to run a sweep as a job array. The nodes must see Program and
// the sweep's folder at the same paths as this machine does.
type Slurm struct {
	// Program is the cacheadvisor binary that the tasks run.
	Program string
	// Shards is the number of tasks; 0 for 16.
	Shards int
	// Sbatch holds further arguments for sbatch, such as "--partition=short".
	Sbatch []string
	// Progress is as in Options. Note, if set, hears what is submitted or cancelled.
	Progress func(Progress)
	Note     func(string)
}

// Run submits the shards that have jobs left and waits for them, again and
// again until the sweep is whole. It takes over the tasks of an earlier call
// that was killed, and cancels the tasks when ctx ends.
func (s Slurm) Run(ctx context.Context, grid *Grid, dir string) error {
	s.Shards = cmp.Or(s.Shards, defaultTasks)
	if s.Shards < 1 || s.Shards > maxShards {
		return badinput.Errorf("a sweep cannot have %d shards; give 1 to %d", s.Shards, maxShards)
	}
	s.Shards = min(s.Shards, len(grid.jobs))
	if s.Note == nil {
		s.Note = func(string) {}
	}
	array, err := newJobArray(dir, s)
	if err != nil {
		return err
	}
	m, err := grid.claim(dir)
	if err != nil {
		return err
	}
	lock := flock.New(lockPath(dir, "slurm"))
	if err := tryLock(lock, dir); err != nil {
		return err
	}
	defer lock.Close()

	w := &watch{Slurm: s, array: array, jobs: grid.jobs, found: newCensus(dir, m), meter: &meter{report: s.Progress}}
	err = w.finish(ctx)
	if ctx.Err() == nil {
		return err
	}
	if err := array.cancel(); err != nil {
		s.Note(fmt.Sprintf("The tasks may still be running: %v", err))
	} else {
		s.Note("Cancelled the tasks.")
	}
	return ctx.Err()
}

// A watch judges tasks by what they leave in the folder and not by their exit
// codes, which a cluster without accounting soon forgets.
type watch struct {
	Slurm
	array jobArray
	jobs  []job
	found *census
	meter *meter
}

// finish waits for any tasks of an earlier run, and then submits what is left until nothing is.
func (w *watch) finish(ctx context.Context) error {
	if err := w.found.update(nil); err != nil {
		return err
	}
	for i, j := range w.jobs {
		w.meter.count(j, w.found.done[i])
	}
	w.meter.start(ctx, w.Shards)
	active, err := w.array.active(ctx)
	if err != nil {
		return err
	}
	if active {
		w.Note("Following the tasks that an earlier run submitted.")
		if err := w.wait(ctx); err != nil {
			return err
		}
	}
	shards := shardOf(w.jobs, w.Shards)
	for fruitless := 0; fruitless < fruitlessRounds; {
		if err := w.look(); err != nil {
			return err
		}
		before := len(w.found.done)
		left := unfinished(shards, func(job int) bool { return w.found.done[job] })
		if len(left) == 0 {
			return writeTable(w.found)
		}
		id, err := w.array.submit(ctx, left)
		if err != nil {
			return err
		}
		w.Note(fmt.Sprintf("Submitted %d of %d shards as Slurm job %s.", len(left), w.Shards, id))
		if err := w.wait(ctx); err != nil {
			return err
		}
		if len(w.found.done) > before {
			fruitless = 0
		} else {
			fruitless++
		}
	}
	return fmt.Errorf("%d job arrays in a row ended without finishing a job. "+
		"Check the time and memory limits, and that the nodes see %s and %s. %s",
		fruitlessRounds, w.Program, w.array.dir, w.array.lastWords())
}

// look reports the jobs that have appeared in the folder.
func (w *watch) look() error {
	return w.found.update(func(job int, _ []byte) error {
		w.meter.advance(1, w.jobs[job].work())
		return nil
	})
}

// wait returns when no task is queued or running. It asks the controller less
// and less often, since a whole cluster shares it.
func (w *watch) wait(ctx context.Context) error {
	const longestPause = 30 // ticks
	failures, nextAsk := 0, 1
	for ticks := 1; ; ticks++ {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(tick):
		}
		if err := w.look(); err != nil {
			return err
		}
		// With every job in, the tasks are about to end, so ask at once, unless the controller is failing.
		aboutToEnd := len(w.found.done) >= len(w.jobs) && failures == 0
		if ticks < nextAsk && !aboutToEnd {
			continue
		}
		nextAsk = ticks + min(1+ticks/5, longestPause)
		active, err := w.array.active(ctx)
		switch {
		case err != nil:
			failures++
			if failures == queueFailures {
				return fmt.Errorf("%w; the tasks were left running, so run the same command again to follow them", err)
			}
		case !active:
			return w.look()
		default:
			failures = 0
		}
	}
}
