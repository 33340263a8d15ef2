package sim

import (
	"context"
	"math"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/traces"
)

// A remainder is the part of a read that its viewer has yet to ask for.
type remainder struct {
	from, time int64
	read       int32
}

// runPaced replays the reads of a site chunk by chunk, each when playback reaches it. It gives what
// [traces.Pace] would, but holds only the reads in progress.
func (p *replay) runPaced(ctx context.Context, site, chunks int) error {
	t := p.env.Trace
	var playing container.Timers[remainder]
	playUntil := func(now int64) {
		for playing.Due(now) {
			p.serveChunk(playing.Pop(), chunks, &playing)
		}
	}
	for i, now := range t.Time {
		if i%4096 == 0 {
			if err := p.checkIn(ctx, site, i); err != nil {
				return err
			}
		}
		if site == everySite || int(t.Site[i]) == site {
			playUntil(now)
			from, _ := t.Range(i)
			p.serveChunk(remainder{from, now, int32(i)}, chunks, &playing)
		}
	}
	playUntil(math.MaxInt64)
	return nil
}

// serveChunk serves the first chunk of a remainder, and sets a timer for the rest.
func (p *replay) serveChunk(rest remainder, chunks int, playing *container.Timers[remainder]) {
	t, r := p.env.Trace, &p.read
	from, to := t.Range(int(rest.read))
	*r = Read{Time: rest.time, From: rest.from, Video: t.Video[rest.read], View: rest.read, Index: rest.read}
	chunk := traces.ChunkSize(t.Size[r.Video], chunks)
	r.To = min(to, (r.From/chunk+1)*chunk)
	if t.View != nil {
		r.View = t.View[r.Index]
	}
	if t.Site != nil {
		r.Site = t.Site[r.Index]
	}
	if r.To < to {
		due := t.Time[r.Index] + int64(float64(r.To-from)*(1000/t.ByteRate(r.Video)))
		playing.Push(due, remainder{r.To, due, r.Index})
	}
	p.servePartOfView(r, r.To == to)
}
