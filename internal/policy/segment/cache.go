package segment

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// A cache is one space that all segments share, and whose records outlive eviction. PCMA, PCAA and Lazy use it.
type cache struct {
	env     sim.Env
	records []record
	victims container.Kinetic
	free    int64
}

func newCache(env sim.Env) cache {
	videos := len(env.Trace.Size)
	c := cache{env: env, records: make([]record, videos), victims: container.NewKinetic(videos), free: env.Capacity}
	env.ByVideo(container.ColumnOf(c.records), c.victims.Places())
	return c
}

// access serves what is cached of a read and enters it in the video's record.
func (c *cache) access(r *sim.Read) (v *record, isAccess bool) {
	v = &c.records[r.Video]
	c.env.Ledger.Hit(r.From, min(r.To, v.held))
	return v, v.note(&c.env, r)
}

// victim returns the least valued video that nobody is playing. The caller must score the read's video anew.
func (c *cache) victim(r *sim.Read) (video int32, found bool) {
	c.victims.Remove(r.Video)
	video, _ = c.victims.Max(r.Time)
	return video, video >= 0
}

// grow stores a video up to an offset that fits, unless it is held that far already.
func (c *cache) grow(video int32, upTo int64) {
	v := &c.records[video]
	if upTo > v.held {
		c.env.Ledger.Store(video, v.held, upTo)
		c.free -= upTo - v.held
		v.held = upTo
	}
}

// shrink evicts so many segments of a video, down to an offset.
func (c *cache) shrink(video int32, downTo, segments int64) {
	v := &c.records[video]
	c.env.Ledger.Evict(video, downTo, v.held, segments)
	c.free += v.held - downTo
	v.held = downTo
	if downTo == 0 {
		c.victims.Remove(video)
	}
}
