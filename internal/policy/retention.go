package policy

import (
	"math"

	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var retentionEntry = &Entry{
	Name: "retention", Source: "this project",
	Description: "Keeps the pieces that will serve the most views, from learned popularity and audience retention, starts first.",
	Params: []Param{
		number("start", "0.2", 1000, "what a prompt start is worth, in average views served from the cache").try("0", "0.05", "0.2", "1", "10"),
		oneOf("fill", "fetch only what is watched, or also the later pieces that are worth their room", "watched", "ahead").try("watched", "ahead"),
	},
	build: func(s Spec) sim.Factory {
		return sim.Factory{New: func(env sim.Env) (sim.Policy, error) { return newRetention(s, env), nil }}
	},
}

// retention holds a few stretches of each video, and always gives up the piece
// at the edge of one that is worth least for its size. docs/retention.md
// describes it in full.
type retention struct {
	env        sim.Env
	startWorth float64
	ahead      bool
	forecast   forecast
	audience   audience

	slots  []int32    // each video's place among the tracks, or 0
	pages  [][]track  // of tracks; one growing array would need twice the memory while it is copied
	order  heap.Keyed // cached tracks, by the worth of their weakest piece
	nodes  []node     // the rings, in step with tracks; each ring's number is its sentinel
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

func newRetention(s Spec, env sim.Env) *retention {
	videos := len(env.Trace.Size)
	p := &retention{env: env, startWorth: s.Number("start"), ahead: s.Word("fill") == "ahead", forecast: newForecast(),
		slots: make([]int32, videos), pages: [][]track{make([]track, min(rings+videos, tracksPerPage))}, order: heap.NewKeyed(rings)}
	for ring := range int32(rings) {
		p.nodes = append(p.nodes, node{older: ring, newer: ring})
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
		p.revalueOldest(starts + int32(p.forecast.views&1)) // starts and bodies take turns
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
		if lacking := to - gap.from - free; lacking > 0 {
			free += p.evictBelow(p.worth(t, reached), lacking)
		}
		if reached = min(to, gap.from+free); reached < to {
			break
		}
	}
	if part := (stretch{gap.from, reached}); reached > gap.from && t.held.accepts(part) {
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
		if worth := p.worth(t, s.to-1); worth <= least {
			offset, least = s.to-1, worth
		}
		if s.from > 0 {
			if worth := p.worth(t, s.from); worth < least {
				offset, least = s.from, worth
			}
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
		if ring = starts; t.held.items[t.held.count-1].to > t.start {
			ring = bodies
		}
	}
	if ring == ghosts || ring != int32(p.nodes[slot].queue) {
		p.moveTo(ring, slot)
	}
}

// moveTo makes a track the newest of a ring.
func (p *retention) moveTo(ring, slot int32) {
	p.inRing[p.nodes[slot].queue]--
	p.inRing[ring]++
	p.nodes[slot].queue = uint8(ring)
	unlink(p.nodes, slot)
	link(p.nodes, ring, slot)
}

// revalueOldest brings one track of a ring up to date, so that worth fades without a scan.
func (p *retention) revalueOldest(ring int32) {
	if slot := p.nodes[ring].newer; slot != ring {
		p.track(slot).chance = p.forecast.chance(&p.track(slot).evidence)
		p.moveTo(ring, slot)
		p.file(slot)
	}
}

// trackOf finds a video's track, or starts one, if need be in the oldest ghost's place.
func (p *retention) trackOf(video int32) int32 {
	if slot := p.slots[video]; slot != 0 {
		return slot
	}
	slot := p.nodes[ghosts].newer
	if p.inRing[ghosts] >= spareGhosts+ghostsPerCached*p.order.Len() {
		p.forecast.forget(&p.track(slot).evidence)
		p.slots[p.track(slot).video] = 0
	} else {
		if slot = int32(len(p.nodes)); slot%tracksPerPage == 0 {
			p.pages = append(p.pages, make([]track, tracksPerPage))
		}
		p.nodes = append(p.nodes, node{})
		link(p.nodes, ghosts, slot)
		p.inRing[ghosts]++
		p.order.Grow()
	}
	*p.track(slot) = track{video: video, profile: newProfile(&p.env, video)}
	p.slots[video] = slot
	return slot
}
