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
	block format.Block
	batch format.Batch
	// progress is the share of all input that has been read with it, or 0.
	progress float64
	// err is that of reading. It is reported after the lines before it are counted.
	err error
	// turn is closed once the block before is stored, and stored once this one is.
	turn, stored chan struct{}
}

// A dispenser hands out the blocks of a stream, to one worker at a time.
type dispenser struct {
	sync.Mutex
	stream *source.Stream
	cutter *format.Cutter
	// doneBytes of totalBytes were in earlier files.
	doneBytes, totalBytes int64
	lastStored            chan struct{}
	ended                 bool
}

// next fills a job, unless the stream has ended.
func (d *dispenser) next(j *job) bool {
	d.Lock()
	defer d.Unlock()
	if d.ended {
		return false
	}
	j.err = d.cutter.Next(&j.block)
	j.block.Cut, d.ended = j.block.Last && d.stream.Cut, j.block.Last || j.err != nil
	if d.totalBytes > 0 {
		j.progress = float64(d.doneBytes+d.stream.Consumed()) / float64(d.totalBytes)
	}
	j.turn, j.stored = d.lastStored, make(chan struct{})
	d.lastStored = j.stored
	return true
}

// parse has a worker on each core take a block from reading to storing, which keeps the block in that
// core's cache. Blocks are stored in the order of the file, so results do not depend on timing.
func (r *reader) parse(ctx context.Context, stream *source.Stream, f *format.Format) error {
	blocks := &dispenser{stream: stream, cutter: f.NewCutter(stream), doneBytes: r.doneBytes, totalBytes: r.totalBytes}
	blocks.lastStored = make(chan struct{})
	close(blocks.lastStored)
	workers, ctx := errgroup.WithContext(ctx)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() error {
			j, parser := new(job), f.NewParser(r.shapes)
			for ctx.Err() == nil && blocks.next(j) {
				if j.err == nil {
					parser.Parse(&j.block, &j.batch)
				}
				if err := r.keep(ctx, j); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return workers.Wait()
}

// keep waits for a job's turn, and stores it.
func (r *reader) keep(ctx context.Context, j *job) error {
	select {
	case <-j.turn:
	case <-ctx.Done():
		return ctx.Err()
	}
	if j.err != nil {
		return j.err
	}
	if err := r.tally.add(&j.batch); err != nil {
		return err
	}
	if err := r.store.Add(&j.batch, j.progress); err != nil {
		return err
	}
	close(j.stored)
	return nil
}
