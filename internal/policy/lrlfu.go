package policy

import (
	"cacheadvisor/internal/column"
	"cacheadvisor/internal/sim"
)

func segmentParams(segment, grow Param) []Param {
	return []Param{
		share("reserve", "10%", "share of the cache kept for prefixes (Cinit); at 0% they compete with later segments").try("2%", "10%", "30%", "60%", "95%"),
		whole("kmin", 6, 1, 20, "the prefix is 2^(kmin-1) blocks").try("4", "5", "6", "8", "10"),
		size("block", "32KiB", 1, false, "block size"),
		segment, grow,
	}
}

// fitBlock shares a prefix out among its 2^(kmin-1) blocks.
func fitBlock(s Spec, bytes int64) (string, int64) {
	blocks := int64(1) << (int(s.Number("kmin")) - 1)
	return "block", (bytes + blocks - 1) / blocks
}

const (
	segmentHelp = "size of the segments after the prefix"
	growHelp    = "segments that one view may add"
)

var pyramidParams = segmentParams(size("segment", "0", 1024, true, segmentHelp+"; 0 doubles each one (pyramid)"),
	oneOf("grow", growHelp, "one", "watched").try("one", "watched"))

var lrlfuEntry = &Entry{
	Name: "lrlfu", Set: Study, Source: satsiou, Params: pyramidParams,
	Description: "Keeps prefixes in reserved space, and adds doubling segments to videos with many recent views.",
	fitStart:    fitBlock,
	build:       func(s Spec) sim.Factory { return twoPoolFactory(s, true) },
}

var exponentialEntry = &Entry{
	Name: "exponential", Set: Study, Source: "Wu, Yu and Wolf, Segment-based proxy caching of multimedia streams (2001), as LRU-i in " + satsiou, Params: pyramidParams,
	Description: "Keeps prefixes by LRU in reserved space, and values doubling segments by recency and nearness to the start.",
	fitStart:    fitBlock,
	build:       func(s Spec) sim.Factory { return twoPoolFactory(s, false) },
}

var uniformEntry = &Entry{
	Name: "uniform", Source: chen,
	Params:      segmentParams(size("segment", "10%", 1024, true, segmentHelp), oneOf("grow", growHelp, "watched", "one")),
	Description: "Exponential's rules with segments of equal length.",
	fitStart:    fitBlock,
	build:       func(s Spec) sim.Factory { return twoPoolFactory(s, false) },
}

// twoPool is LRLFU, Exponential and uniform segmentation: prefixes in one pool,
// which always admits, and later segments in another, which admits by value. A
// video's record leaves with its prefix.
type twoPool struct {
	env           sim.Env
	records       []record
	heads, tails  *pool // the same pool if no space is reserved
	headsCapacity int64
	floor         int64 // the offset from which segments are in tails
	growWatched   bool
}

func twoPoolFactory(s Spec, frequency bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		layout, reserved := layoutOf(s), int64(s.Number("reserve")*float64(env.Capacity))
		t := &twoPool{env: env, records: make([]record, len(env.Trace.Size)), growWatched: s.Word("grow") == "watched"}
		env.ByVideo(column.Of(t.records))
		t.tails = newPool(env, layout, t.records, env.Capacity-reserved, frequency, false)
		t.heads, t.headsCapacity = t.tails, env.Capacity
		if s.Number("reserve") > 0 {
			t.heads, t.headsCapacity, t.floor = newPool(env, layout, t.records, reserved, frequency, true), reserved, layout.prefix
		}
		return t, nil
	}}
}

func (t *twoPool) Serve(r *sim.Read) {
	v, size := &t.records[r.Video], t.env.Trace.Size[r.Video]
	if v.held == 0 {
		t.admitPrefix(r, min(size, t.heads.layout.prefix))
		return
	}
	t.env.Ledger.Hit(r.From, min(r.To, v.held))
	idle := r.Time - v.last
	opens := v.note(&t.env, r)
	if t.growWatched {
		for grown := true; grown && v.held < r.To && v.held >= r.From; {
			grown = t.tails.extend(r, idle, t.floor, t.emptied)
		}
	} else if opens && v.held < size {
		t.tails.extend(r, idle, t.floor, t.emptied)
	}
	t.heads.offer(r.Video)
	if v.held > t.floor {
		t.tails.offer(r.Video)
	}
}

func (t *twoPool) admitPrefix(r *sim.Read, prefix int64) {
	if prefix > t.headsCapacity || !t.heads.makeRoom(prefix, -1, r.Time, t.evictPrefix) {
		return
	}
	v := &t.records[r.Video]
	v.note(&t.env, r)
	v.held = prefix
	t.heads.free -= prefix
	t.env.Ledger.Store(r.Video, 0, prefix)
	t.heads.offer(r.Video)
}

// evictPrefix evicts a prefix with all that follows it. In a single pool, the
// segments after a prefix go first, one at a time.
func (t *twoPool) evictPrefix(video int32) {
	if t.heads == t.tails {
		t.tails.trim(video, 0, t.emptied)
		return
	}
	v, size := &t.records[video], t.env.Trace.Size[video]
	prefix, segments := min(size, t.floor), int64(1)
	if v.held > prefix {
		_, _, first := t.tails.layout.around(prefix, size)
		_, _, last := t.tails.layout.around(v.held-1, size)
		segments += last - first + 1
		t.tails.victims.Remove(video)
	}
	t.env.Ledger.Evict(video, 0, v.held, segments)
	t.heads.victims.Remove(video)
	t.heads.free += prefix
	t.tails.free += v.held - prefix
	*v = record{}
}

func (t *twoPool) emptied(video int32) {
	if t.records[video].held == 0 {
		t.records[video] = record{}
	}
}
