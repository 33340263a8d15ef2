package segment

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// A cachingValue values the segment of a video that ends at upTo. Each has the form 1/(slope·(Tc−Tr)), and
// returns the slope.
type cachingValue func(p *pool, video int32, upTo int64) (slope float64)

// A pool is a space for prefixes, for later segments, or for both.
type pool struct {
	env            sim.Env
	layout         Layout
	value          cachingValue
	records        []record
	victims        container.Kinetic
	capacity, free int64

	onlyPrefixes bool
	// floor is the offset at which the pool's part of a video begins.
	floor int64
	// forgets says that a video's record leaves with its last segment here.
	forgets bool
}

func newPool(env sim.Env, layout Layout, value cachingValue, records []record, capacity int64) *pool {
	p := &pool{
		env: env, layout: layout, value: value, records: records,
		victims: container.NewKinetic(len(records)), capacity: capacity, free: capacity,
	}
	env.ByVideo(p.victims.Places())
	return p
}

// rescore makes a video a possible victim, by the value of its last segment.
func (p *pool) rescore(video int32) {
	v := &p.records[video]
	p.victims.Set(video, container.Curve{Slope: p.value(p, video, v.held)}, v.use())
}

// makeRoomForPrefix calls evict on the least valued videos until a prefix fits, and reports whether it does.
func (p *pool) makeRoomForPrefix(prefix, now int64, evict func(video int32)) bool {
	if prefix > p.capacity {
		return false
	}
	for p.free < prefix {
		victim, _ := p.victims.Max(now)
		if victim < 0 {
			return false
		}
		evict(victim)
	}
	return true
}

// admitSegment adds the next segment of the read's video, if it is valued above those it displaces. Its value
// goes by idle, the time since the access before this one. The caller must rescore the video.
func (p *pool) admitSegment(r *sim.Read, idle int64) bool {
	v := &p.records[r.Video]
	from, to, _ := p.layout.segmentAt(v.held, p.env.Trace.Size[r.Video])
	score := float64(idle) * p.value(p, r.Video, to)
	for p.free < to-from {
		p.victims.Remove(r.Video) // a video is not its own victim
		victim, victimScore := p.victims.Max(r.Time)
		outranksVictim := victim >= 0 && score < victimScore
		if !outranksVictim {
			return false
		}
		p.evictLastSegment(victim)
	}
	p.env.Ledger.Store(r.Video, from, to)
	p.free -= to - from
	v.held = to
	return true
}

func (p *pool) evictLastSegment(video int32) {
	v := &p.records[video]
	from, to, _ := p.layout.segmentAt(v.held-1, p.env.Trace.Size[video])
	p.env.Ledger.Evict(video, from, to, 1)
	p.free += to - from
	v.held = from
	if v.held > p.floor {
		p.rescore(video)
		return
	}
	p.victims.Remove(video)
	if p.forgets {
		*v = record{}
	}
}
