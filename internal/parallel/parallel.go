// Package parallel spreads independent work over the cores. Results keep the
// order of their inputs, so nothing depends on which core finished first.
package parallel

import (
	"runtime"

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
