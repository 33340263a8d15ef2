package sim

import (
	"context"

	"cacheadvisor/internal/column"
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

// run replays the reads of one site, or all of them if site is negative.
func (p *replay) run(ctx context.Context, site int) error {
	videos := p.env.Trace.Video
	plain := p.plan.isPlain() && p.env.Trace.View == nil // pacing cuts a view into several reads
	policy, batched := p.policy.(BatchPolicy)
	if batched = batched && plain && p.ledger.Observer == nil; !batched {
		p.env.ByVideo(column.Of(p.env.Trace.Size))
	}
	partEnd := len(videos)
	for first, turn := 0, 0; first < len(videos); turn++ {
		if turn%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if plain && (first == 0 || first == partEnd) {
			partEnd = p.plan.partEnd(first)
		}
		end := min(first+batch, partEnd)
		for _, c := range p.ledger.columns {
			c.Prefetch(videos[end:min(end+batch, len(videos))])
		}
		switch {
		case batched:
			policy.ServeBatch(first, p.verdicts[:end-first])
			p.count(first, p.verdicts[:end-first])
		case plain:
			p.servePlain(first, end)
		default:
			p.serveEach(first, end, site)
		}
		first = end
	}
	return nil
}

// servePlain is serveEach for a plain trace's reads within one part, without the tests that those never need.
func (p *replay) servePlain(first, end int) {
	t, l, r, out := p.env.Trace, &p.ledger, &p.read, p.outcomeOf(int32(first))
	l.read, l.out, r.Opens = r, out, true
	startup := p.env.StartupBytes(0)
	for i := first; i < end; i++ {
		if t.Time != nil {
			r.Time = t.Time[i]
		}
		r.Index, r.View, r.Video = int32(i), int32(i), t.Video[i]
		r.From, r.To = t.Range(i)
		out.VideosSeen += l.videos
		l.hit, l.written, l.promptUntil = 0, 0, r.From
		p.policy.Serve(r)
		l.settle()
		if t.Bitrates != nil {
			startup = p.env.StartupBytes(r.Video)
		}
		// The sign bits count without a branch, which no processor would predict.
		missed := uint64(l.hit-(r.To-r.From)) >> 63
		late := uint64(l.promptUntil-min(r.To, r.From+startup)) >> 63
		out.Misses += int64(missed)
		out.Delayed += int64(missed & late)
	}
	out.Requests += int64(end - first)
}

func (p *replay) serveEach(first, end, site int) {
	t, l, r := p.env.Trace, &p.ledger, &p.read
	for i := first; i < end; i++ {
		if t.Site != nil {
			if r.Site = t.Site[i]; site >= 0 && int(r.Site) != site {
				continue
			}
		}
		if t.Time != nil {
			r.Time = t.Time[i]
		}
		r.Index, r.Video, r.View, r.Opens = int32(i), t.Video[i], int32(i), true
		r.From, r.To = t.Range(i)
		if t.View != nil {
			p.serveOfView(r)
			continue
		}
		out := p.outcomeOf(r.View)
		out.Requests++
		out.VideosSeen += l.videos
		if p.serve(r, out) {
			out.Misses++
			if l.promptUntil < min(r.To, r.From+p.env.StartupBytes(r.Video)) {
				out.Delayed++
			}
		}
	}
}

// serveOfView serves a read that may be one of several in its view.
func (p *replay) serveOfView(r *Read) {
	r.View = p.env.Trace.View[r.Index]
	view, out := &p.views[r.View], p.outcomeOf(r.View)
	if view.video == 0 {
		view.startupLeft = float32(p.env.Startup)
		out.Requests++
		out.VideosSeen += p.ledger.videos
	}
	if r.Opens = view.video != r.Video+1 && view.other != r.Video+1; view.video != r.Video+1 {
		view.video, view.other = r.Video+1, view.video
	}
	if p.serve(r, out) && !view.missed {
		view.missed = true
		out.Misses++
	}
	if view.startupLeft > 1e-4 && !view.delayed {
		rate := p.env.Trace.ByteRate(r.Video)
		needed := min(r.To-r.From, max(1, int64(float64(view.startupLeft)*rate)))
		if view.delayed = p.ledger.promptUntil < r.From+needed; view.delayed {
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
	case t.NoStore != nil && t.NoStore[r.Index]:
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
