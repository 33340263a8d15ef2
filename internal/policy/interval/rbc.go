package interval

import (
	"math"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// RBC is the Resource Based Caching of Tewari et al. It caches whole videos or intervals by their goodness, the
// gain for the space or bandwidth that they take, and sets disk bandwidth aside for each. If known is set, it
// counts each video's views in advance.
func RBC(known bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) { return newRBC(env, known), nil }}
}

func newRBC(env sim.Env, known bool) *rbc {
	videos := len(env.Trace.Size)
	c := &rbc{
		env: env, whole: newFrequent(env, known), intervals: newIntervals(env, true), bandwidth: env.DiskRate,
		allotted: make([]float64, videos), streaming: make([]float64, videos),
	}
	if env.DiskRate == 0 {
		c.bandwidth = math.Inf(1)
	}
	return c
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
	streams           container.Timers[int32]
}

// change adds to the bandwidth that is set aside for a video, and to that in use.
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
	if c.whole.known {
		times := c.env.Trace.Time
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
		video, lowest := int32(-1), math.Inf(1)
		ofInterval := 1 / c.intervals.longestSeconds()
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
	fitsWithoutIntervals := c.unallotted()+2*c.intervals.rates >= bandwidth
	if beatsIntervals && fitsWithoutIntervals {
		for c.unallotted() < bandwidth && c.intervals.longestSeconds() > 0 {
			c.intervals.dropLongest(now)
		}
	}
	return c.unallotted() >= bandwidth
}
