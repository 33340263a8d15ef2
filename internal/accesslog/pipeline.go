package accesslog

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/accesslog/source"
)

// A job is one block on its way from the file to the store.
type job struct {
	block    format.Block
	batch    format.Batch
	progress float64
	parsed   chan struct{}
}

var jobs = sync.Pool{New: func() any { return &job{parsed: make(chan struct{}, 1)} }}

// parse reads a stream with one goroutine, parses its blocks with one a core,
// and stores them in the order of the file, so results do not depend on timing.
func (r *reader) parse(ctx context.Context, stream *source.Stream, f *format.Format) error {
	cutter := f.NewCutter(stream)
	next := func() (*job, error) {
		j := jobs.Get().(*job)
		err := cutter.Next(&j.block)
		j.block.Cut, j.progress = j.block.Last && stream.Cut, 0
		if r.totalBytes > 0 {
			j.progress = float64(r.doneBytes+stream.Consumed()) / float64(r.totalBytes)
		}
		return j, err
	}
	workers := runtime.GOMAXPROCS(0)
	if workers == 1 {
		// One block at a time stays in the core's cache from reading to storing.
		for parser, last := f.NewParser(r.shapes), false; !last && ctx.Err() == nil; {
			j, err := next()
			if err != nil {
				return err
			}
			parser.Parse(&j.block, &j.batch)
			last = j.block.Last
			if err := r.keep(j); err != nil {
				return err
			}
		}
		return ctx.Err()
	}

	group, running := errgroup.WithContext(ctx)
	unparsed, inOrder := make(chan *job, 4*workers), make(chan *job, 4*workers)
	var readError error // reported after the lines before it are counted
	group.Go(func() error {
		defer close(unparsed)
		defer close(inOrder)
		for last := false; !last && running.Err() == nil; {
			var j *job
			j, readError = next()
			if readError != nil {
				break
			}
			last = j.block.Last
			unparsed <- j
			select {
			case inOrder <- j:
			case <-running.Done():
			}
		}
		return running.Err()
	})
	for range workers {
		group.Go(func() error {
			parser := f.NewParser(r.shapes)
			for j := range unparsed {
				parser.Parse(&j.block, &j.batch)
				j.parsed <- struct{}{}
			}
			return nil
		})
	}
	group.Go(func() error {
		for j := range inOrder {
			<-j.parsed
			if err := r.keep(j); err != nil {
				return err
			}
		}
		return readError
	})
	return group.Wait()
}

func (r *reader) keep(j *job) error {
	defer jobs.Put(j)
	if err := r.tally.add(&j.batch); err != nil {
		return err
	}
	return r.store.Add(&j.batch, j.progress)
}
