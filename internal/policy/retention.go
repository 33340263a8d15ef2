package policy

import (
	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var retentionEntry = &Entry{
	Name: "retention", Source: "this project",
	Description: "Keeps the pieces that will serve the most views, from learned popularity and audience retention, starts first.",
	Params:      []Param{number("start", "0.1", 1000, "the percent of byte hits to give up for 1% fewer delayed starts").try("0", "0.1", "0.5", "3", "100")},
	build: func(s Spec) sim.Factory {
		return sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
			return &retention{env: env, startWorth: s.Number("start"), forecast: newForecast(),
				slots: make([]int32, len(env.Trace.Size)), tracks: make([]track, 1), ghosts: make([]node, 1), order: heap.NewKeyed(1)}, nil
		}}
	},
}

// retention holds a run of bytes from the start of each video, and always
// gives up the last piece that is worth least for its size. docs/retention.md
// describes it in full.
type retention struct {
	env        sim.Env
	startWorth float64
	forecast   forecast
	audience   audience
	// hits and delays are the recent bytes served and starts delayed.
	hits, delays float64

	slots  []int32 // each video's place in tracks, or 0
	tracks []track
	order  heap.Keyed // cached tracks, by the worth of their last piece
	ghosts []node     // the other tracks, in a ring around 0, oldest first
	hand   int32      // the track that was revalued last
}

// A track is all that is remembered of a video.
type track struct {
	evidence
	chance             float64
	held, piece, start int64 // piece and start are sizes
	video              int32
	class              uint8
	curve              curve
}

// History is bounded: so many tracks for each video in the cache, and some more.
const (
	tracksPerCached = 8
	spareTracks     = 4096
)

// around returns the piece that holds an offset. The start-up piece is cut off
// the front of the equal ones.
func (t *track) around(offset int64) (from, to int64) {
	if offset < t.start {
		return 0, t.start
	}
	from = offset / t.piece * t.piece
	return max(from, t.start), from + t.piece
}

// worth is the hits that each byte of the piece at an offset can expect from the next view.
func (p *retention) worth(t *track, offset int64) float64 {
	if offset < t.start {
		// Delaying 1% more starts costs as much as serving startWorth % fewer bytes.
		return t.chance * (max(1, p.audience.reach(&t.curve, t.class, 0)) + p.startWorth*p.hits/(p.delays+1)/float64(t.start))
	}
	return t.chance * p.audience.reach(&t.curve, t.class, int(offset/t.piece))
}

func (p *retention) Serve(r *sim.Read) {
	slot := p.trackOf(r.Video)
	t := &p.tracks[slot]
	p.env.Ledger.Hit(r.From, min(r.To, t.held))

	opens := r.Opens || t.views == 0
	if opens {
		t.chance = p.forecast.view(&t.evidence)
		p.revalueNext()
		p.hits, p.delays = p.hits*(1-1.0/memory), p.delays*(1-1.0/memory)
		if t.held < min(r.To, t.start) {
			p.delays++
		}
	}
	p.hits += float64(max(0, min(r.To, t.held)-r.From))
	p.audience.add(&t.curve, t.class, float32(r.From)/float32(t.piece), float32(r.To)/float32(t.piece), opens)

	if t.held == 0 {
		unlink(p.ghosts, slot)
	}
	if r.From <= t.held && t.held < r.To {
		p.order.Remove(slot)
		p.extend(t, r.To)
	}
	p.file(slot)
}

// extend stores the watched bytes, piece by piece, while they outweigh what must go for them.
func (p *retention) extend(t *track, watched int64) {
	free, reached := p.env.Capacity-p.env.Ledger.Used(), t.held
	for reached < watched {
		_, to := t.around(reached)
		to = min(to, watched)
		if worth := p.worth(t, reached); to-reached > free {
			if free += p.evictBelow(worth, to-reached-free); to-reached > free {
				break
			}
		}
		free, reached = free-(to-reached), to
	}
	if reached > t.held {
		p.env.Ledger.Store(t.video, t.held, reached)
		t.held = reached
	}
}

// evictBelow evicts pieces worth less than a limit until it has freed enough.
func (p *retention) evictBelow(limit float64, enough int64) (freed int64) {
	for freed < enough && p.order.Len() > 0 {
		slot, worth := p.order.Min()
		if worth >= limit {
			break
		}
		t := &p.tracks[slot]
		from, _ := t.around(t.held - 1)
		p.env.Ledger.Evict(t.video, from, t.held, 1)
		freed, t.held = freed+t.held-from, from
		p.file(slot)
	}
	return freed
}

// file puts a track that is not among the ghosts where it now belongs.
func (p *retention) file(slot int32) {
	if t := &p.tracks[slot]; t.held > 0 {
		p.order.Set(slot, p.worth(t, t.held-1))
		return
	}
	p.order.Remove(slot)
	link(p.ghosts, 0, slot)
}

// revalueNext brings one more track up to date, so that worth fades without a scan.
func (p *retention) revalueNext() {
	if p.hand++; int(p.hand) >= len(p.tracks) {
		p.hand = 1
	}
	if t := &p.tracks[p.hand]; t.held > 0 {
		t.chance = p.forecast.chance(&t.evidence)
		p.file(p.hand)
	}
}

// trackOf finds a video's track, or starts one, if need be in the oldest ghost's place.
func (p *retention) trackOf(video int32) int32 {
	if slot := p.slots[video]; slot != 0 {
		return slot
	}
	slot := p.ghosts[0].newer
	if len(p.tracks) > spareTracks+tracksPerCached*p.order.Len() {
		p.forecast.forget(&p.tracks[slot].evidence)
		p.slots[p.tracks[slot].video] = 0
		unlink(p.ghosts, slot)
	} else {
		slot = int32(len(p.tracks))
		p.tracks, p.ghosts = append(p.tracks, track{}), append(p.ghosts, node{})
		p.order.Grow()
	}
	size := p.env.Trace.Size[video]
	p.tracks[slot] = track{video: video, piece: (size + pieces - 1) / pieces, start: min(size, p.env.StartupBytes(video)),
		class: lengthClass(float64(size) / p.env.Trace.ByteRate(video))}
	p.slots[video] = slot
	link(p.ghosts, 0, slot)
	return slot
}
