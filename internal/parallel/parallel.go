// Package parallel spreads independent work over the cores. Results keep the
// order of their inputs, so nothing depends on which core finished first.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Map calls f on every item, and returns the results or one of the errors.
func Map[In, Out any](items []In, f func(In) (Out, error)) ([]Out, error) {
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

// Each calls f on every number below n.
func Each(n int, f func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
				f(int(i))
			}
		})
	}
	workers.Wait()
}

// Stretches cuts the numbers below n into stretches, and calls f on each.
func Stretches(n int, f func(first, end int)) {
	const stretchesACore = 8 // so that a core which is held up leaves its share to the others
	count := min(n, stretchesACore*runtime.GOMAXPROCS(0))
	Each(count, func(i int) { f(i*n/count, (i+1)*n/count) })
}
