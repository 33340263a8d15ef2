package retention

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Retention keeps the pieces that will serve the most views soonest. A prompt start is worth startWorth average
// views. If ahead is set, it also fetches the later pieces that are worth their room, and not only what is watched.
func Retention(startWorth float64, ahead bool) sim.Factory {
	return sim.Factory{Chunks: chunks, New: func(env sim.Env) (sim.Policy, error) {
		return newRetention(env, startWorth, ahead), nil
	}}
}

// retention holds a few stretches of each video, and always gives up the part that is worth least for its size.
type retention struct {
	env        sim.Env
	startWorth float64
	ahead      bool
	now        int64
	forecast   forecast
	audience   audience
	pace       pace

	tracks
	// order ranks cached tracks by their weakest part. A worth that rises is noted only when its track comes first.
	order container.Heap
	// rollCalls has a time for each track with viewers, at which to see who has left.
	rollCalls container.Timers[int32]
	spare     []viewers // emptied lists, for reuse
}

const (
	// A long read arrives in so many steps as it is played, so the policy does not learn its end in advance.
	chunks = 10
	// A piece takes another's place only if it is worth so many times as much, which saves a third of the writes.
	margin = 1.5
	// History is bounded: so many ghosts for each video in the cache, and some more.
	ghostsPerCached = 8
	spareGhosts     = 4096
)

func newRetention(env sim.Env, startWorth float64, ahead bool) *retention {
	return &retention{
		env: env, startWorth: startWorth, ahead: ahead, forecast: newForecast(),
		tracks: newTracks(len(env.Trace.Size)), order: container.NewHeap(rings),
	}
}

func (p *retention) Serve(r *sim.Read) {
	p.now = r.Time
	p.pace.tick(p.now)
	for p.rollCalls.Due(p.now) {
		p.callRoll(p.rollCalls.Pop())
	}
	slot := p.trackOf(r.Video)
	t := p.track(slot)
	hit := false
	for _, s := range t.held.list() {
		p.env.Ledger.Hit(max(r.From, s.from), min(r.To, s.to))
		hit = hit || s.from < r.To && r.From < s.to
	}
	opens := r.Opens || t.views == 0
	p.follow(slot, r, opens)
	if opens {
		p.pace.view(p.now)
		ring := p.firstRing()
		t.chance = p.forecast.view(&t.evidence, float64(ageLimit(ring)))
		p.moveTo(ring, slot)
		p.fade()
	} else if p.nodes[slot].Queue == ghosts { // a viewer is back from a pause
		p.revalue(slot, bodies)
	}
	if hit { // what the viewer has passed has lost them
		last := max(r.From, t.pieceAt(r.To-1).from)
		p.order.Lower(slot, p.worth(t, last, t.viewers.behind(last)))
	}
	storedAll := p.fill(slot, stretch{r.From, r.To})
	if p.ahead && opens && storedAll {
		p.fillAhead(slot, r)
	}
}

// fill stores what is missing of a read, piece by piece, until one is not worth its room.
func (p *retention) fill(slot int32, read stretch) (storedAll bool) {
	t := p.track(slot)
	for gap := t.gapIn(read.from, read.to); gap.from < gap.to; gap = t.gapIn(gap.to, read.to) {
		if !p.admit(slot, gap, p.worth(t, gap.from, t.viewers.behind(gap.from))) {
			return false
		}
	}
	return true
}

// fillAhead goes on beyond a read. It is for later views alone: those in progress will fetch for themselves.
func (p *retention) fillAhead(slot int32, r *sim.Read) {
	t, size := p.track(slot), p.env.Trace.Size[r.Video]
	for gap := t.gapIn(r.To, size); gap.from < gap.to; gap = t.gapIn(gap.to, size) {
		if !p.admit(slot, gap, p.worth(t, gap.from, nil)) {
			return
		}
	}
}

// admit stores as much of a part of a piece as outweighs what must go for it, and reports whether that is all.
func (p *retention) admit(slot int32, part stretch, worth float64) bool {
	t := p.track(slot)
	if !t.held.accepts(part) {
		return false
	}
	end := part.to
	limit := worth / margin
	if p.free() < end-part.from && p.order.Len() > 0 {
		_, least := p.order.Min()
		if least >= limit { // a scrap of it would be the next to go
			return false
		}
	}
	part.to = min(end, part.from+p.makeRoom(limit, end-part.from))
	if part.from == part.to || !t.held.accepts(part) {
		return false
	}
	p.env.Ledger.Store(t.video, part.from, part.to)
	t.held.add(part)
	p.order.Lower(slot, worth)
	return part.to == end
}

func (p *retention) free() int64 { return p.env.Capacity - p.env.Ledger.Used() }

// makeRoom evicts parts worth less than a limit until enough bytes are free, and returns how many are.
func (p *retention) makeRoom(limit float64, enough int64) (free int64) {
	free = p.free()
	for free < enough && p.order.Len() > 0 {
		slot, noted := p.order.Min()
		if noted >= limit {
			break
		}
		t := p.track(slot)
		part, worth := p.weakest(t)
		if worth > noted {
			p.order.Set(slot, worth)
			first, _ := p.order.Min()
			if first != slot || worth >= limit {
				continue
			}
		}
		t.held.remove(part)
		p.env.Ledger.Evict(t.video, part.from, part.to, 1)
		free += part.to - part.from
		if t.held.count == 0 {
			p.file(slot)
		}
	}
	return free
}

// file brings a track's place in the order up to date.
func (p *retention) file(slot int32) {
	t := p.track(slot)
	if t.held.count > 0 {
		_, worth := p.weakest(t)
		p.order.Lower(slot, worth)
		return
	}
	p.order.Remove(slot)
	if len(t.viewers) == 0 {
		p.moveTo(ghosts, slot)
	}
}

// trackOf finds a video's track, or starts one, if need be in the oldest ghost's place.
func (p *retention) trackOf(video int32) int32 {
	if p.slots[video] != 0 {
		return p.slots[video]
	}
	var slot int32
	historyIsFull := p.inRing[ghosts] >= spareGhosts+ghostsPerCached*p.order.Len()
	if historyIsFull {
		slot = p.oldest(ghosts)
		p.forecast.forget(&p.track(slot).evidence)
		p.slots[p.track(slot).video] = 0
	} else {
		slot = p.addSlot()
		p.order.Grow()
	}
	*p.track(slot) = track{video: video, profile: newProfile(&p.env, video)}
	p.slots[video] = slot
	return slot
}
