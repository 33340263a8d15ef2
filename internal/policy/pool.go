package policy

import (
	"math/bits"

	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

// A layout cuts a video into a prefix and later segments.
type layout struct {
	prefix, block int64
	segment       length
	kmin          int64
}

func layoutOf(s Spec) layout {
	kmin := int64(s.Number("kmin"))
	return layout{s.Bytes("block") << (kmin - 1), s.Bytes("block"), s.length("segment"), kmin}
}

// around returns the segment that holds an offset, and its number.
func (l layout) around(offset, size int64) (from, to, number int64) {
	if offset < l.prefix {
		return 0, min(size, l.prefix), 1
	}
	if l.segment == (length{}) {
		doublings := int64(bits.Len64(uint64(offset/l.prefix))) - 1
		return l.prefix << doublings, min(size, l.prefix<<(doublings+1)), l.kmin + doublings
	}
	step := l.segment.of(size)
	passed := (offset - l.prefix) / step
	return l.prefix + passed*step, min(size, l.prefix+(passed+1)*step), 2 + passed
}

// A pool is space whose videos are scored by d/n, or by d·i without frequency,
// where i numbers their last segment there.
type pool struct {
	env       sim.Env
	layout    layout
	records   []record
	victims   heap.Kinetic
	free      int64
	frequency bool
	// prefixes marks a pool that holds nothing else.
	prefixes bool
}

func newPool(env sim.Env, layout layout, records []record, capacity int64, frequency, prefixes bool) *pool {
	p := &pool{env, layout, records, heap.NewKinetic(len(records)), capacity, frequency, prefixes}
	env.ByVideo(p.victims.Places())
	return p
}

// slope is the growth of the score of a video that is held up to an offset.
func (p *pool) slope(video int32, upTo int64) float64 {
	switch {
	case p.frequency:
		return 1 / float64(p.records[video].views)
	case p.prefixes:
		return 1
	}
	_, _, number := p.layout.around(upTo-1, p.env.Trace.Size[video])
	return float64(number)
}

// offer makes a video a possible victim, or scores it anew.
func (p *pool) offer(video int32) {
	v := &p.records[video]
	p.victims.Set(video, heap.Curve{Slope: p.slope(video, v.held)}, v.use())
}

// makeRoom calls evict on the videos whose score is above a limit, worst first,
// until the bytes fit, and reports whether they do.
func (p *pool) makeRoom(bytes int64, limit float64, now int64, evict func(video int32)) bool {
	for p.free < bytes {
		victim, score := p.victims.Max(now)
		if victim < 0 || score <= limit {
			return false
		}
		evict(victim)
	}
	return true
}

// extend adds the next segment of the read's video if it is worth more than the
// segments it displaces, judged by the time since the video's previous access.
func (p *pool) extend(r *sim.Read, idle, floor int64, emptied func(video int32)) bool {
	v := &p.records[r.Video]
	from, to, _ := p.layout.around(v.held, p.env.Trace.Size[r.Video])
	if p.free < to-from {
		p.victims.Remove(r.Video) // until the caller offers it again
	}
	if !p.makeRoom(to-from, float64(idle)*p.slope(r.Video, to), r.Time, func(video int32) { p.trim(video, floor, emptied) }) {
		return false
	}
	p.env.Ledger.Store(r.Video, from, to)
	p.free -= to - from
	v.held = to
	return true
}

// trim evicts a video's last segment, and calls emptied if that was its last above floor.
func (p *pool) trim(video int32, floor int64, emptied func(video int32)) {
	v := &p.records[video]
	from, to, _ := p.layout.around(v.held-1, p.env.Trace.Size[video])
	p.env.Ledger.Evict(video, from, to, 1)
	p.free += to - from
	if v.held = from; from <= floor {
		p.victims.Remove(video)
		emptied(video)
	} else if !p.frequency {
		p.offer(video)
	}
}
