package sim

import (
	"context"

	"cacheadvisor/internal/container"
	"cacheadvisor/model"
)

// replay is the state of one cache serving one trace.
type replay struct {
	env    Env
	policy Policy
	ledger Ledger
	disk   disk
	read   Read
	plan   Plan
	warm   model.Outcome
	parts  []model.Outcome
	// views is kept only if a view can have several reads.
	views    []viewState
	verdicts [batch]Verdict
}

type viewState struct {
	startupLeft float32 // seconds of playback still to be tested
	// video and other are the last two read, from 1: picture and sound take turns.
	video, other    int32
	missed, delayed bool
}

// turnTo notes a read of a video, and reports whether that is neither of the last two.
func (v *viewState) turnTo(video int32) (isNew bool) {
	number := video + 1
	if number == v.video {
		return false
	}
	isNew = number != v.other
	v.video, v.other = number, v.video
	return isNew
}

// outcomeOf is where a view is counted.
func (p *replay) outcomeOf(view int32) *model.Outcome {
	if view < p.plan.warm {
		return &p.warm
	}
	if len(p.parts) == 1 {
		return &p.parts[0]
	}
	return &p.parts[int(view-p.plan.warm)*len(p.parts)/int(p.plan.views-p.plan.warm)]
}

// batch is the number of reads whose rows are asked for together, one batch ahead.
const batch = 16

// everySite stands for the site of a cache that serves them all.
const everySite = -1

// checkIn tells the plan how far the replay has come, and returns an error if it is to stop.
func (p *replay) checkIn(ctx context.Context, site, read int) error {
	if p.plan.Progress != nil {
		share := float64(read) / float64(len(p.env.Trace.Video))
		if site != everySite {
			share = (float64(site) + share) / float64(p.plan.sites)
		}
		p.plan.Progress(share)
	}
	return ctx.Err()
}

// run replays the reads of a site.
func (p *replay) run(ctx context.Context, site int) error {
	videos := p.env.Trace.Video
	batcher, batched := p.policy.(BatchPolicy)
	batched = batched && p.plan.isPlain() && p.ledger.Observer == nil
	if !batched {
		p.env.ByVideo(container.ColumnOf(p.env.Trace.Size))
	}
	for first, turn := 0, 0; first < len(videos); turn++ {
		if turn%1024 == 0 {
			if err := p.checkIn(ctx, site, first); err != nil {
				return err
			}
		}
		end := min(first+batch, len(videos))
		if batched {
			end = min(end, p.plan.partEnd(first))
		}
		for _, c := range p.ledger.columns {
			c.Prefetch(videos[end:min(end+batch, len(videos))])
		}
		if batched {
			batcher.ServeBatch(first, p.verdicts[:end-first])
			p.count(first, p.verdicts[:end-first])
		} else {
			p.serveEach(first, end, site)
		}
		first = end
	}
	return nil
}

func (p *replay) serveEach(first, end, site int) {
	t, r := p.env.Trace, &p.read
	for i := first; i < end; i++ {
		if t.Site != nil {
			r.Site = t.Site[i]
			if site != everySite && int(r.Site) != site {
				continue
			}
		}
		if t.Time != nil {
			r.Time = t.Time[i]
		}
		r.Index, r.Video = int32(i), t.Video[i]
		r.From, r.To = t.Range(i)
		if t.View == nil {
			p.serveView(r)
		} else {
			r.View = t.View[i]
			p.servePartOfView(r, true)
		}
	}
}

// serveView serves a read that is a view by itself.
func (p *replay) serveView(r *Read) {
	r.View, r.Opens = r.Index, true
	out := p.outcomeOf(r.View)
	out.Requests++
	out.VideosSeen += p.ledger.videos
	if p.serve(r, out) {
		out.Misses++
		if p.env.startsLate(r) {
			out.Delayed++
		}
	}
}

// servePartOfView serves a read that may be one of several. Their view is counted, missed and delayed at most once.
// A read of the trace is finished by its last chunk.
func (p *replay) servePartOfView(r *Read, finishes bool) {
	if finishes {
		p.ledger.prefetches.unfinished[r.View]--
	}
	view, out := &p.views[r.View], p.outcomeOf(r.View)
	isFirstRead := view.video == 0
	if isFirstRead {
		view.startupLeft = float32(p.env.Startup)
		out.Requests++
		out.VideosSeen += p.ledger.videos
	}
	r.Opens = view.turnTo(r.Video)
	missed := p.serve(r, out)
	if missed && !view.missed {
		view.missed = true
		out.Misses++
	}
	isStarting := view.startupLeft > 1e-4 && !view.delayed
	if isStarting {
		rate := p.env.Trace.ByteRate(r.Video)
		needed := min(r.To-r.From, max(1, int64(float64(view.startupLeft)*rate)))
		if p.ledger.promptUntil < r.From+needed {
			view.delayed = true
			out.Delayed++
		}
		view.startupLeft -= float32(float64(r.To-r.From) / rate)
	}
}

// serve passes one read to the policy, and reports whether any of it missed.
func (p *replay) serve(r *Read, out *model.Outcome) bool {
	l, t := &p.ledger, p.env.Trace
	l.begin(r, out)
	switch {
	case t.NoStore != nil && t.NoStore[r.Index]: // it goes past the cache
	case p.env.DiskRate == 0:
		p.policy.Serve(r)
	case p.disk.available(r.Time) >= t.ByteRate(r.Video):
		p.policy.Serve(r)
		p.disk.stream(r.Time, l.hit-l.relayed+l.written, t.ByteRate(r.Video))
	default:
		if memory, ok := p.policy.(MemoryPolicy); ok {
			memory.ServeWithoutDisk(r)
		}
	}
	return l.settle()
}
