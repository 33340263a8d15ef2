package retention

import (
	"math"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Retention keeps the pieces that will serve the most views. A prompt start is worth startWorth average views.
// If ahead is set, it also fetches the later pieces that are worth their room, and not only what is watched.
func Retention(startWorth float64, ahead bool) sim.Factory {
	return sim.Factory{New: func(env sim.Env) (sim.Policy, error) { return newRetention(env, startWorth, ahead), nil }}
}

// retention holds a few stretches of each video, and always gives up the piece
// at the edge of one that is worth least for its size.
type retention struct {
	env        sim.Env
	startWorth float64
	ahead      bool
	forecast   forecast
	audience   audience

	slots  []int32         // each video's place among the tracks, or 0
	pages  [][]track       // of tracks; one growing array would need twice the memory while it is copied
	order  container.Heap  // cached tracks, by the worth of their weakest piece
	nodes  container.Links // the rings, in step with tracks; each ring's number is its sentinel
	inRing [rings]int
}

// Every track waits in one ring, by what is cached of it, for its turn to be
// forgotten or revalued.
const (
	ghosts = iota // nothing
	starts        // at most the start-up piece
	bodies        // more
	rings
)

// A track is all that is remembered of a video.
type track struct {
	evidence
	chance float64
	video  int32
	profile
	held stretches
}

const (
	// A video is valued over a horizon of so many views for each body in the
	// cache: a burst that is over before it can be noticed is not worth the room.
	horizonPerBody = 4
	// History is bounded: so many ghosts for each video in the cache, and some more.
	ghostsPerCached = 8
	spareGhosts     = 4096

	tracksPerPage = 1 << 14
)

func newRetention(env sim.Env, startWorth float64, ahead bool) *retention {
	videos := len(env.Trace.Size)
	p := &retention{
		env: env, startWorth: startWorth, ahead: ahead, forecast: newForecast(),
		slots: make([]int32, videos),
		pages: [][]track{make([]track, min(rings+videos, tracksPerPage))},
		order: container.NewHeap(rings),
	}
	for ring := range int32(rings) {
		p.nodes = append(p.nodes, container.Sentinel(ring))
	}
	return p
}

func (p *retention) track(slot int32) *track {
	return &p.pages[uint32(slot)/tracksPerPage][uint32(slot)%tracksPerPage]
}

func (p *retention) Serve(r *sim.Read) {
	slot := p.trackOf(r.Video)
	t := p.track(slot)
	for _, s := range t.held.list() {
		p.env.Ledger.Hit(max(r.From, s.from), min(r.To, s.to))
	}
	opens := r.Opens || t.views == 0
	if opens {
		t.chance = p.forecast.view(&t.evidence, horizonPerBody*float64(p.inRing[bodies]))
		p.revalueOldest(starts + int32(p.forecast.views%2)) // starts and bodies take turns
	}
	p.audience.add(&t.profile, stretch{r.From, r.To}, opens)
	end := r.To
	if p.ahead {
		end = p.env.Trace.Size[r.Video]
	}
	for gap := t.held.gapIn(r.From, end); gap.from < gap.to; gap = t.held.gapIn(gap.to, end) {
		p.order.Remove(slot) // a video is not its own victim
		p.admit(t, gap)
	}
	p.file(slot)
}

// worth is the hits that each byte of the piece at an offset can expect from the next view.
func (p *retention) worth(t *track, offset int64) float64 {
	worth := t.chance * p.audience.reach(&t.profile, offset)
	if offset < t.start {
		worth *= 1 + p.startWorth*p.audience.viewBytes()/float64(t.start)
	}
	return worth
}

// admit stores a gap, piece by piece, while each outweighs what must go for it.
func (p *retention) admit(t *track, gap stretch) {
	free, reached := p.env.Capacity-p.env.Ledger.Used(), gap.from
	for reached < gap.to && t.held.accepts(gap) {
		to := min(t.pieceAt(reached).to, gap.to)
		lacking := to - gap.from - free
		if lacking > 0 {
			free += p.evictBelow(p.worth(t, reached), lacking)
		}
		reached = min(to, gap.from+free)
		if reached < to {
			break
		}
	}
	part := stretch{gap.from, reached}
	if reached > gap.from && t.held.accepts(part) {
		p.env.Ledger.Store(t.video, part.from, part.to)
		t.held.add(part)
	}
}

// evictBelow evicts pieces worth less than a limit until it has freed enough.
func (p *retention) evictBelow(limit float64, enough int64) (freed int64) {
	for freed < enough && p.order.Len() > 0 {
		slot, worth := p.order.Min()
		if worth >= limit {
			break
		}
		t := p.track(slot)
		offset, _ := p.weakest(t)
		gone := t.held.trim(offset, t.pieceAt(offset))
		p.env.Ledger.Evict(t.video, gone.from, gone.to, 1)
		freed += gone.to - gone.from
		p.file(slot)
	}
	return freed
}

// weakest finds the least worth at an edge of a video's stretches.
func (p *retention) weakest(t *track) (offset int64, least float64) {
	least = math.Inf(1)
	for _, s := range t.held.list() {
		last := p.worth(t, s.to-1)
		if last <= least {
			offset, least = s.to-1, last
		}
		if s.from == 0 {
			continue // a video's start goes only when nothing follows it
		}
		first := p.worth(t, s.from)
		if first < least {
			offset, least = s.from, first
		}
	}
	return offset, least
}

// file gives a track its place in the order and in a ring.
func (p *retention) file(slot int32) {
	t, ring := p.track(slot), int32(ghosts)
	if t.held.count == 0 {
		p.order.Remove(slot)
	} else {
		_, worth := p.weakest(t)
		p.order.Set(slot, worth)
		ring = starts
		if t.held.items[t.held.count-1].to > t.start {
			ring = bodies
		}
	}
	if ring == ghosts || ring != int32(p.nodes[slot].Queue) {
		p.moveTo(ring, slot)
	}
}

// moveTo makes a track the newest of a ring.
func (p *retention) moveTo(ring, slot int32) {
	p.inRing[p.nodes[slot].Queue]--
	p.inRing[ring]++
	p.nodes[slot].Queue = uint8(ring)
	p.nodes.Unlink(slot)
	p.nodes.Link(ring, slot)
}

// revalueOldest brings one track of a ring up to date, so that worth fades without a scan.
func (p *retention) revalueOldest(ring int32) {
	slot := p.nodes[ring].Newer
	if slot != ring {
		p.track(slot).chance = p.forecast.chance(&p.track(slot).evidence)
		p.moveTo(ring, slot)
		p.file(slot)
	}
}

// trackOf finds a video's track, or starts one, if need be in the oldest ghost's place.
func (p *retention) trackOf(video int32) int32 {
	if p.slots[video] != 0 {
		return p.slots[video]
	}
	slot := p.nodes[ghosts].Newer
	historyIsFull := p.inRing[ghosts] >= spareGhosts+ghostsPerCached*p.order.Len()
	if historyIsFull {
		p.forecast.forget(&p.track(slot).evidence)
		p.slots[p.track(slot).video] = 0
	} else {
		slot = int32(len(p.nodes))
		if slot%tracksPerPage == 0 {
			p.pages = append(p.pages, make([]track, tracksPerPage))
		}
		p.nodes = append(p.nodes, container.Link{})
		p.nodes.Link(ghosts, slot)
		p.inRing[ghosts]++
		p.order.Grow()
	}
	*p.track(slot) = track{video: video, profile: newProfile(&p.env, video)}
	p.slots[video] = slot
	return slot
}
