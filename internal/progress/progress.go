// Package progress tells a front end how far long work has come.
//
// The work's context carries the way to report, so code that knows its share calls
// Report, and code that has steps gives each a Span of its own. Without a Meter in
// the context nothing listens, and results never depend on one.
package progress

import (
	"context"
	"math"
	"sync"

	"cacheadvisor/internal/parallel"
)

type listenerKey struct{}

func withListener(ctx context.Context, listen func(share float64)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Report says that this share of the context's work is done.
func Report(ctx context.Context, share float64) {
	if listen, ok := ctx.Value(listenerKey{}).(func(float64)); ok {
		listen(min(1, share))
	}
}

// Span begins the step that takes the context's work from one share to another.
func Span(ctx context.Context, from, to float64) context.Context {
	Report(ctx, from)
	return withListener(ctx, func(share float64) { Report(ctx, from+share*(to-from)) })
}

// Round is the span of one of an unknown number of rounds, counted from 0. Each takes half of what is left.
func Round(ctx context.Context, number int) context.Context {
	left := math.Exp2(-float64(number))
	return Span(ctx, 1-left, 1-left/2)
}

// Aside is for work whose reports are not to count.
func Aside(ctx context.Context) context.Context { return withListener(ctx, func(float64) {}) }

// Split cuts the context's work into equal parts that may run at once.
func Split(ctx context.Context, count int) []context.Context {
	var lock sync.Mutex
	var total float64
	parts := make([]context.Context, count)
	for i := range parts {
		var done float64
		parts[i] = withListener(ctx, func(share float64) {
			lock.Lock()
			defer lock.Unlock()
			if share > done {
				total, done = total+share-done, share
				Report(ctx, total/float64(count))
			}
		})
	}
	return parts
}

// Map is [parallel.Map] with an equal part of the work for each item.
func Map[In, Out any](ctx context.Context, items []In, f func(context.Context, In) (Out, error)) ([]Out, error) {
	parts, places := Split(ctx, len(items)), make([]int, len(items))
	for i := range places {
		places[i] = i
	}
	return parallel.Map(places, func(i int) (Out, error) {
		defer Report(parts[i], 1)
		return f(parts[i], items[i])
	})
}
