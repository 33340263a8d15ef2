package policy

import (
	"math"

	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var rbcEntry = &Entry{
	Name: "rbc", Source: "Tewari et al.'s Resource Based Caching, as described in " + rbcStudy, Params: []Param{knownParam},
	Description: "Caches whole videos or intervals by gain for their space, and sets disk bandwidth aside for each.",
	build:       func(s Spec) sim.Factory { return rbcFactory(s, false) },
}

var pooledRBCEntry = &Entry{
	Name: "pooled-rbc", Source: rbcStudy, Params: []Param{knownParam},
	Description: "RBC in which the whole videos share the bandwidth set aside for them.",
	build:       func(s Spec) sim.Factory { return rbcFactory(s, true) },
}

func rbcFactory(s Spec, pooled bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		c := &rbc{env: env, whole: newFrequent(env, s.KnowsFuture()), intervals: newIntervals(env, true), pooled: pooled, bandwidth: env.DiskRate}
		if env.DiskRate == 0 {
			c.bandwidth = math.Inf(1)
		}
		c.allotted, c.streaming = make([]float64, len(env.Trace.Size)), make([]float64, len(env.Trace.Size))
		return c, nil
	}}
}

// In rbc the space goodness of a whole video comes to its views a second, and
// that of an interval to one over its length in seconds. The bandwidth goodness
// of an interval is 1/2, since it is written as fast as it is read, and that of
// a stored video is 1, so only intervals give way for bandwidth.
type rbc struct {
	env       sim.Env
	whole     frequent
	intervals intervals
	pooled    bool
	bandwidth float64
	// allotted and streaming are each video's bandwidth, set aside and in use.
	allotted, streaming []float64
	// taken adds up the larger of the two over videos; pool and busy add up each.
	taken, pool, busy float64
	streams           heap.Timers[int32]
}

func (c *rbc) change(video int32, allotted, streaming float64) {
	c.taken -= max(c.allotted[video], c.streaming[video])
	c.allotted[video] += allotted
	c.streaming[video] += streaming
	c.taken += max(c.allotted[video], c.streaming[video])
	c.pool, c.busy = c.pool+allotted, c.busy+streaming
}

func (c *rbc) unallotted() float64 {
	if c.pooled {
		return c.bandwidth - 2*c.intervals.rates - max(c.pool, c.busy)
	}
	return c.bandwidth - 2*c.intervals.rates - c.taken
}

// perSecond turns a count of views into a rate.
func (c *rbc) perSecond(count float64, now int64) float64 {
	if times := c.env.Trace.Time; c.whole.known {
		now = times[len(times)-1]
	}
	return 1000 * count / float64(now+1)
}

func (c *rbc) ServeWithoutDisk(r *sim.Read) {
	c.whole.count(r)
	c.intervals.arrive(r)
}

func (c *rbc) Serve(r *sim.Read) {
	for c.streams.Due(r.Time) {
		video := c.streams.Pop()
		c.change(video, 0, -c.env.Trace.ByteRate(video))
	}
	c.whole.count(r)
	interval, possible := c.intervals.arrive(r)
	size, rate := c.env.Trace.Size[r.Video], c.env.Trace.ByteRate(r.Video)
	goodness := c.perSecond(float64(c.whole.counts[r.Video]), r.Time)
	// Until a play time has passed, a count overstates the viewers at once.
	viewers := min(goodness*float64(size)/rate, float64(c.whole.counts[r.Video]))
	switch {
	case c.whole.files.Has(r.Video):
		if c.env.DiskRate == 0 || c.takeStream(r, rate) {
			c.env.Ledger.Hit(r.From, r.To)
		}
	case possible && 1/interval.seconds() > goodness:
		if c.makeRoom(interval.space(), 2*rate, 1/interval.seconds(), false, r.Time) {
			c.intervals.add(interval)
		}
	case c.makeRoom(size, (viewers+1)*rate, goodness, viewers > 1, r.Time):
		c.whole.store(r.Video)
		if c.env.DiskRate > 0 {
			c.change(r.Video, viewers*rate, 0)
		}
	}
}

// takeStream finds bandwidth for one more viewer of a stored video.
func (c *rbc) takeStream(r *sim.Read, rate float64) bool {
	spare := func() float64 {
		if c.pooled {
			return c.unallotted() + max(0, c.pool-c.busy)
		}
		return c.unallotted() + max(0, c.allotted[r.Video]-c.streaming[r.Video])
	}
	for spare() < rate {
		if c.pooled || c.intervals.longestSeconds() == 0 {
			return false
		}
		c.intervals.dropLongest(r.Time)
	}
	c.change(r.Video, 0, rate)
	c.streams.Push(c.env.PlayEnd(r), r.Video)
	return true
}

// makeRoom evicts entities of lower goodness until both space and bandwidth are free.
func (c *rbc) makeRoom(space int64, bandwidth, goodness float64, beatsIntervals bool, now int64) bool {
	if space > c.env.Capacity {
		return false
	}
	for c.env.Ledger.Used()+space > c.env.Capacity {
		video, lowest, ofInterval := int32(-1), math.Inf(1), 1/c.intervals.longestSeconds()
		if c.whole.files.Len() > 0 {
			video, lowest = c.whole.files.Min()
			lowest = c.perSecond(lowest, now)
		}
		switch {
		case min(lowest, ofInterval) >= goodness:
			return false
		case ofInterval < lowest:
			c.intervals.dropLongest(now)
		default:
			c.whole.evict(video)
			c.change(video, -c.allotted[video], 0)
		}
	}
	if beatsIntervals && c.unallotted()+2*c.intervals.rates >= bandwidth {
		for c.unallotted() < bandwidth && c.intervals.longestSeconds() > 0 {
			c.intervals.dropLongest(now)
		}
	}
	return c.unallotted() >= bandwidth
}
