package retention

import (
	"math"
	"slices"

	"cacheadvisor/internal/sim"
)

const (
	// patience is how late, in milliseconds, a viewer may ask for more and not count as having left.
	patience = 30_000
	// Beyond a crowd of so many, a viewer is followed only if none is within this part of the video ahead.
	crowd = 64
)

// A viewer is playing straight through a video. After a seek they are another.
type viewer struct {
	asked stretch // all that they have asked for
	seen  int64   // where their last read began
	due   int64   // when they will have played it
	view  int32
	opens bool
	// teaches is unset for one who may have been left out of a crowd at first.
	teaches bool
}

// waitFor is the milliseconds until the viewer will ask for an offset, in reads as long as their last.
// One who is late is expected to be as late again.
func (v *viewer) waitFor(offset, now int64, msPerByte float64) float64 {
	step := v.asked.to - v.seen
	return leastWait + math.Abs(float64(v.due-now)) + float64((offset-v.asked.to)/step*step)*msPerByte
}

// viewers are those of one video, the furthest on first.
type viewers []viewer

// behind returns those who have yet to ask for an offset, the nearest first.
func (all viewers) behind(offset int64) viewers {
	low, high := 0, len(all)
	for low < high {
		middle := (low + high) / 2
		if all[middle].asked.to > offset {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return all[low:]
}

// advance moves a read's viewer on, or adds one.
func (t *track) advance(r *sim.Read, opens bool, due int64) {
	all := t.viewers
	ahead := len(all) - len(all.behind(r.From))
	at := ahead
	for at < len(all) && all[at].asked.to == r.From && all[at].view != r.View {
		at++
	}
	playsOn := at < len(all) && all[at].asked.to == r.From
	if !playsOn {
		if len(all) >= crowd && ahead > 0 && t.isJustAhead(&all[ahead-1], r) {
			t.thinned = true
			return
		}
		joins := viewer{asked: stretch{from: r.From}, view: r.View, opens: opens, teaches: opens || !t.thinned}
		all = slices.Insert(all, at, joins)
	}
	v := all[at]
	v.asked.to, v.seen, v.due = r.To, r.From, due
	for ; at > 0 && all[at-1].asked.to < r.To; at-- {
		all[at] = all[at-1]
	}
	all[at], t.viewers = v, all
}

// isJustAhead reports whether a viewer is playing so close ahead of a read that they can stand for its viewer too.
func (t *track) isJustAhead(v *viewer, r *sim.Read) bool {
	playing := float64(v.asked.to) - float64(v.due-r.Time)/t.msPerByte
	return playing-float64(r.From) < float64(pieces*t.piece)/crowd
}

// follow notes where a read's viewer is.
func (p *retention) follow(slot int32, r *sim.Read, opens bool) {
	t := p.track(slot)
	due := p.now + int64(float64(r.To-r.From)*t.msPerByte)
	if len(t.viewers) == 0 {
		p.rollCalls.Push(due+patience, slot)
		if len(p.spare) > 0 {
			last := len(p.spare) - 1
			t.viewers, p.spare = p.spare[last], p.spare[:last]
		}
	}
	t.advance(r, opens, due)
}

// callRoll drops the viewers of a video who have not asked for more in time, and learns what they watched.
func (p *retention) callRoll(slot int32) {
	t := p.track(slot)
	staying, next := t.viewers[:0], int64(math.MaxInt64)
	worthFalls := t.held.count == 0
	for _, v := range t.viewers {
		if v.due+patience <= p.now {
			if v.teaches {
				p.audience.add(&t.profile, v.asked, v.opens)
			}
			worthFalls = worthFalls || v.asked.to < t.held.end()
		} else {
			staying, next = append(staying, v), min(next, v.due)
		}
	}
	t.viewers = staying
	if len(staying) == 0 {
		t.viewers, t.thinned, p.spare = nil, false, append(p.spare, staying)
	} else {
		p.rollCalls.Push(max(next, p.now)+patience, slot)
	}
	if worthFalls {
		p.file(slot)
	}
}
