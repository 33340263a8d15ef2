package wholefile

import "cacheadvisor/internal/sim"

// Storage says how a cache treats requests, whatever its rule. The zero Storage stores whole files at once.
type Storage struct {
	// Slice, if set, cuts files into slices, which are the objects.
	Slice sim.Length
	// Uses is the request that stores an object; those before it pass through.
	Uses int
	// FullOnly passes a miss through unless it asks for the whole object.
	FullOnly bool
	// Footprint, if set, is the space that an object of some size takes.
	Footprint func(size int64) int64
	// Usable, if set, is the part of the capacity that objects can have.
	Usable func(capacity int64) int64
}

func (st *Storage) footprint(size int64) int64 {
	if st.Footprint == nil {
		return size
	}
	return st.Footprint(size)
}

func (st *Storage) usable(capacity int64) int64 {
	if st.Usable == nil {
		return capacity
	}
	return st.Usable(capacity)
}

// isIdeal reports whether any miss may store its object, at no cost beyond its size.
func (st *Storage) isIdeal() bool { return !st.FullOnly && st.Footprint == nil && st.Usable == nil }

// with makes a policy of a rule.
func (st Storage) with(newRule func(*shelf) rule) sim.Factory {
	return sim.Factory{Clockless: true, New: func(env sim.Env) (sim.Policy, error) {
		objects, err := objectsOf(env, st.Slice)
		if err != nil {
			return nil, err
		}
		env.Capacity = st.usable(env.Capacity)
		c := &cache{shelf: newShelf(env, objects, st), Storage: st}
		if st.Uses > 1 {
			c.misses = make([]uint8, len(objects.size))
		}
		c.rule = newRule(&c.shelf)
		if objects.areVideos() && st.isIdeal() {
			return videoCache{c}, nil
		}
		return c, nil
	}}
}

// A cache turns reads into requests for objects, and puts them to its rule.
type cache struct {
	shelf
	Storage
	rule   rule
	misses []uint8 // of each object since it was last admitted; nil if the first admits it
}

func (c *cache) Serve(r *sim.Read) {
	c.read = r.Index
	first, end := c.span(r)
	for id := first; id < end; id++ {
		_, from, to := c.place(id)
		from, to = max(r.From, from), min(r.To, to)
		switch {
		case c.rule.hit(id):
			c.env.Ledger.Hit(from, to)
		case c.FullOnly && to-from < c.size[id]: // it passes through
		default:
			c.miss(id)
		}
	}
}

func (c *cache) miss(id int32) {
	if c.slots[id].Cost > c.env.Capacity {
		return
	}
	if c.misses != nil {
		c.misses[id]++
		if int(c.misses[id]) < c.Uses {
			return
		}
		c.misses[id] = 0
	}
	c.rule.admit(id)
}

// A videoCache's objects are the videos themselves and cost their size, so it can be a [sim.BatchPolicy].
type videoCache struct{ *cache }

func (c videoCache) ServeBatch(first int, verdicts []sim.Verdict) {
	for i, video := range c.env.Trace.Video[first:][:len(verdicts)] {
		verdicts[i] = sim.Verdict{Size: c.slots[video].Cost}
		c.read, c.verdict = int32(first+i), &verdicts[i]
		if c.rule.hit(video) {
			verdicts[i].Hit = 1
		} else {
			c.miss(video)
		}
	}
}
