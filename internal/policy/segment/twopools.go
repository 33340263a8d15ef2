package segment

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// twoPools is the cache of LRLFU, Exponential and Uniform. Prefixes (Cache A) are always admitted, and later
// segments (Cache B) by their value. A video's record leaves with its prefix.
type twoPools struct {
	env     sim.Env
	layout  Layout
	records []record
	// The two are the same pool if no space is reserved.
	prefixes, segments *pool
}

func twoPoolsFactory(layout Layout, value cachingValue) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		t := &twoPools{env: env, layout: layout, records: make([]record, len(env.Trace.Size))}
		env.ByVideo(container.ColumnOf(t.records))
		reserved := int64(layout.Reserve * float64(env.Capacity))
		t.segments = newPool(env, layout, value, t.records, env.Capacity-reserved)
		if layout.Reserve > 0 {
			t.prefixes = newPool(env, layout, value, t.records, reserved)
			t.prefixes.onlyPrefixes = true
			t.segments.floor = layout.prefix()
		} else {
			t.prefixes = t.segments
			t.segments.forgets = true
		}
		return t, nil
	}}
}

func (t *twoPools) Serve(r *sim.Read) {
	v := &t.records[r.Video]
	if v.held == 0 {
		t.admitPrefix(r)
		return
	}
	t.env.Ledger.Hit(r.From, min(r.To, v.held))
	idle := r.Time - v.last
	isAccess := v.note(&t.env, r)
	switch {
	case t.layout.GrowWatched:
		for r.From <= v.held && v.held < r.To {
			if !t.segments.admitSegment(r, idle) {
				break
			}
		}
	case isAccess && v.held < t.env.Trace.Size[r.Video]:
		t.segments.admitSegment(r, idle)
	}
	t.prefixes.rescore(r.Video)
	if v.held > t.segments.floor {
		t.segments.rescore(r.Video)
	}
}

func (t *twoPools) admitPrefix(r *sim.Read) {
	prefix := min(t.env.Trace.Size[r.Video], t.layout.prefix())
	if !t.prefixes.makeRoomForPrefix(prefix, r.Time, t.evictPrefix) {
		return
	}
	v := &t.records[r.Video]
	v.note(&t.env, r)
	v.held = prefix
	t.prefixes.free -= prefix
	t.env.Ledger.Store(r.Video, 0, prefix)
	t.prefixes.rescore(r.Video)
}

// evictPrefix evicts a prefix with all that follows it. In a single pool the later segments go first, one at a time.
func (t *twoPools) evictPrefix(video int32) {
	if t.prefixes == t.segments {
		t.segments.evictLastSegment(video)
		return
	}
	v, size := &t.records[video], t.env.Trace.Size[video]
	prefix, evicted := min(size, t.layout.prefix()), int64(1)
	if v.held > prefix {
		_, _, first := t.layout.segmentAt(prefix, size)
		_, _, last := t.layout.segmentAt(v.held-1, size)
		evicted += last - first + 1
		t.segments.victims.Remove(video)
		t.segments.free += v.held - prefix
	}
	t.env.Ledger.Evict(video, 0, v.held, evicted)
	t.prefixes.victims.Remove(video)
	t.prefixes.free += prefix
	*v = record{}
}
