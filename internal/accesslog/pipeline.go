package accesslog

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/accesslog/source"
	"cacheadvisor/internal/progress"
)

// A job is what one block holds, on its way to the store.
type job struct {
	// number is the block's place in its stream.
	number int
	batch  format.Batch
	// progress is the share of all input that has been read with it, or 0.
	progress float64
	// err is that of reading. It is reported after the lines before it are counted.
	err error
}

// A dispenser hands out the blocks of a stream, to one worker at a time.
type dispenser struct {
	sync.Mutex
	stream *source.Stream
	cutter *format.Cutter
	// doneBytes of totalBytes were in earlier files.
	doneBytes, totalBytes int64
	blocks                int
	ended                 bool
}

// next fills a block and starts its job, unless the stream has ended.
func (d *dispenser) next(block *format.Block, j *job) bool {
	d.Lock()
	defer d.Unlock()
	if d.ended {
		return false
	}
	j.number, j.err = d.blocks, d.cutter.Next(block)
	d.blocks++
	block.Cut, d.ended = block.Last && d.stream.Cut, block.Last || j.err != nil
	if d.totalBytes > 0 {
		j.progress = float64(d.doneBytes+d.stream.Consumed()) / float64(d.totalBytes)
	}
	return true
}

// A sequencer puts parsed jobs back in the order of the file, so that results do not depend on timing.
type sequencer struct {
	sync.Mutex
	waiting map[int]*job
	// next is the number of the job that is being stored, or is awaited.
	next int
}

// submit returns the job if its turn has come, and otherwise keeps it for the worker that stores the one before.
func (s *sequencer) submit(j *job) *job {
	s.Lock()
	defer s.Unlock()
	if j.number == s.next {
		return j
	}
	s.waiting[j.number] = j
	return nil
}

// advance ends a job's turn, and returns the next if that is waiting.
func (s *sequencer) advance() *job {
	s.Lock()
	defer s.Unlock()
	s.next++
	defer delete(s.waiting, s.next)
	return s.waiting[s.next]
}

// parse has a worker on each core take blocks from reading to storing. None waits for its turn to store, unless
// another is held up for so long that the spare jobs run out.
func (r *reader) parse(ctx context.Context, stream *source.Stream, f *format.Format) error {
	const jobsACore = 4
	cores := runtime.GOMAXPROCS(0)
	blocks := &dispenser{stream: stream, cutter: f.NewCutter(stream), doneBytes: r.doneBytes, totalBytes: r.totalBytes}
	order, spare := &sequencer{waiting: map[int]*job{}}, make(chan *job, jobsACore*cores)
	for range cap(spare) {
		spare <- new(job)
	}
	workers, ctx := errgroup.WithContext(ctx)
	for range cores {
		workers.Go(func() error {
			block, parser := new(format.Block), f.NewParser(r.shapes)
			for ctx.Err() == nil {
				var j *job
				select {
				case j = <-spare:
				case <-ctx.Done():
					return ctx.Err()
				}
				if !blocks.next(block, j) {
					spare <- j
					return nil
				}
				if j.err == nil {
					parser.Parse(block, &j.batch)
				}
				for j = order.submit(j); j != nil; j = order.advance() {
					if err := r.keep(ctx, j); err != nil {
						return err
					}
					spare <- j
				}
			}
			return ctx.Err()
		})
	}
	return workers.Wait()
}

func (r *reader) keep(ctx context.Context, j *job) error {
	const parsing = 0.85 // of the time; the rest makes a trace of the records
	progress.Report(ctx, parsing*j.progress)
	if j.err != nil {
		return j.err
	}
	if err := r.tally.add(&j.batch); err != nil {
		return err
	}
	return r.store.Add(&j.batch, j.progress)
}
