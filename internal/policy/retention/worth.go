package retention

import "math"

const (
	// nearestViewers is how many of those on their way to a piece are counted.
	nearestViewers = 3
	// leastWait, in milliseconds, keeps the worth of a piece that is needed now finite.
	leastWait = 1000
)

// worth is the hits that the byte at an offset can expect, for each view of any video that it is kept for.
func (p *retention) worth(t *track, offset int64, coming viewers) float64 {
	reach := p.audience.reach(&t.profile, offset)
	// Views that have not begun come at a rate, and must first play up to the offset.
	worth := t.chance * reach
	if !t.thinned { // those left out of a crowd may be anywhere
		worth /= 1 + worth*float64(offset)*t.msPerByte*p.pace.viewsPerMs
	}
	if len(coming) > 0 {
		worth += p.hitsPerMs(t, offset, reach, coming) / p.pace.viewsPerMs
	}
	if offset < t.start {
		worth *= 1 + p.startWorth*p.audience.viewBytes()/float64(t.start)
	}
	return worth
}

// hitsPerMs is the best that can be had by keeping a byte for the nearest viewer, or the nearest two, and so on:
// the chance that one of them gets there, over the time spent waiting.
func (p *retention) hitsPerMs(t *track, offset int64, reach float64, coming viewers) (best float64) {
	allLeave, waited, lastWait := 1.0, 0.0, 0.0
	for i := 0; i < min(len(coming), nearestViewers) && allLeave > 0; i++ {
		v := &coming[i]
		wait := max(v.waitFor(offset, p.now, t.msPerByte), lastWait)
		waited, lastWait = waited+allLeave*(wait-lastWait), wait
		allLeave *= 1 - min(1, reach/p.audience.reach(&t.profile, v.seen))
		best = max(best, (1-allLeave)/waited)
	}
	return best
}

// weakest finds the part of a video that is worth least. Worth falls from each viewer to the next one ahead, so
// it looks only behind viewers and at the edges of stretches.
func (p *retention) weakest(t *track) (part stretch, least float64) {
	least = math.Inf(1)
	consider := func(s stretch, end int64, coming viewers) {
		from := max(s.from, t.pieceAt(end-1).from)
		if len(coming) > 0 {
			from = max(from, coming[0].asked.to)
		}
		worth := p.worth(t, from, coming)
		if worth < least {
			part, least = stretch{from, end}, worth
		}
	}
	coming, list := t.viewers, t.held.list()
	for i := len(list) - 1; i >= 0; i-- {
		s := list[i]
		coming = coming.behind(s.to - 1)
		consider(s, s.to, coming)
		for t.held.hasRoom() && len(coming) > 0 && coming[0].asked.to > s.from {
			end := coming[0].asked.to
			coming = coming.behind(end - 1)
			consider(s, end, coming)
		}
		if s.from > 0 { // a video's start goes only from its end
			end := min(s.to, t.pieceAt(s.from).to)
			coming = coming.behind(end - 1)
			if len(coming) == 0 || coming[0].asked.to <= s.from {
				consider(s, end, coming)
			}
		}
	}
	return part, least
}

// A pace is how fast views have lately come. It turns a viewer's wait into views.
type pace struct {
	views, ms  float64
	last       int64
	viewsPerMs float64
}

func (p *pace) view(now int64) {
	const keep = 1 - 1.0/1024
	if p.views == 0 {
		p.last = now
	}
	p.views, p.ms, p.last = p.views*keep+1, p.ms*keep+float64(now-p.last), now
	p.tick(now)
}

// tick lets the pace fall while no view comes.
func (p *pace) tick(now int64) { p.viewsPerMs = p.views / (p.ms + float64(now-p.last) + leastWait) }
