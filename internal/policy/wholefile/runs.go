package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// RunOptions describe an LRU or FIFO cache of slices.
type RunOptions struct {
	Storage
	// Refresh has a hit send a slice to the back of the queue, which is LRU.
	Refresh bool
	// Prefix is the bytes at the start of a file whose slices are stored at once, whatever Uses says.
	Prefix int64
	// FetchSlices has a miss fetch whole slices even when it does not store them.
	FetchSlices bool
	// Managed is nginx's way: use counters wait in the eviction queue and leave
	// with it, and eviction follows the request.
	Managed bool
}

// Runs builds a cache in which neighbouring slices that were last touched together form a run. A run takes one
// place in the queue, so a read costs the same however many slices it covers.
func Runs(options RunOptions) sim.Factory {
	return sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
		files, err := objectsOf(env, sim.Length{})
		if err != nil {
			return nil, err
		}
		capacity := options.usable(env.Capacity)
		return &runCache{
			RunOptions: options, ledger: env.Ledger, files: files, capacity: capacity, free: capacity,
			first: make([]int32, len(files.size)), runs: make([]run, 1), nodes: make(container.Links, 1),
		}, nil
	}}
}

// A run is the slices from lo up to hi of a file. In the queue, lo is oldest.
type run struct {
	file           int32 // or dropped
	previous, next int32 // the file's neighbouring runs, or 0
	uses           int32 // the requests so far, or stored
	lo, hi         int64
}

// stored is the uses of a run that is in the cache, and dropped the file of one that is spare.
const stored, dropped = -1, -1

type runCache struct {
	RunOptions
	ledger   *sim.Ledger
	files    objects
	first    []int32 // each file's first run, or 0
	runs     []run
	nodes    container.Links // the queue, in step with runs; 0 is its sentinel
	spare    []int32
	capacity int64
	free     int64
	// lastRuns holds the run that each recent view entered last, which is where its next request goes on.
	lastRuns [recentViews]int32
}

func (c *runCache) Serve(r *sim.Read) {
	first, end := c.files.span(r)
	for file := first; file < end; file++ {
		_, base, top := c.files.place(file)
		step := c.Slice.Of(top - base)
		early := (c.Prefix + step - 1) / step // the slices of the prefix
		hi := (min(r.To, top)-base-1)/step + 1
		for lo := (max(r.From, base) - base) / step; lo < hi; {
			limit := hi
			if lo < early {
				limit = min(hi, early)
			}
			lo = c.serveAlike(r, run{file: file, lo: lo, hi: limit}, step)
		}
	}
	c.trim()
}

// serveAlike serves the first slices of want that are all in one state, and
// returns where it stopped.
func (c *runCache) serveAlike(r *sim.Read, want run, step int64) int64 {
	lastRun := &c.lastRuns[r.View%recentViews]
	before, at := int32(0), c.first[want.file]
	if want.lo > 0 {
		at = c.searchFrom(*lastRun, want)
		before = c.runs[at].previous
	}
	for at != 0 && c.runs[at].hi <= want.lo {
		before, at = at, c.runs[at].next
	}
	known := at != 0 && c.runs[at].lo <= want.lo
	if known {
		want.hi, want.uses = min(want.hi, c.runs[at].hi), c.runs[at].uses
	} else if at != 0 {
		want.hi = min(want.hi, c.runs[at].lo)
	}
	if c.footprint(step) > c.capacity {
		want.hi = want.lo + 1 // only a file's last, shorter slice may fit
	}
	video, from, to, cost := c.measure(want, step)
	needsMoreUses := int(want.uses)+1 < c.Uses && want.lo*step >= c.Prefix
	switch {
	case want.uses == stored:
		c.ledger.Hit(max(from, r.From), min(to, r.To))
		if !c.Refresh {
			*lastRun = at
			return want.hi
		}
	case needsMoreUses, c.footprint(min(step, to-from)) > c.capacity:
		want.uses = min(want.uses+1, int32(c.Uses))
		if c.FetchSlices {
			c.ledger.Fetch(video, from, to)
		}
	default:
		want.uses = stored
		c.free -= cost
		c.ledger.Store(video, from, to)
	}
	if known {
		before = c.carve(before, at, want)
	}
	*lastRun = c.enter(before, want)
	if !c.Managed {
		c.trim()
	}
	return want.hi
}

// measure returns a run's bytes and the space they take.
func (c *runCache) measure(r run, step int64) (video int32, from, to, cost int64) {
	video, base, top := c.files.place(r.file)
	from, to = base+r.lo*step, min(top, base+r.hi*step)
	full := r.hi - r.lo - 1
	return video, from, to, full*c.footprint(step) + c.footprint(to-from-full*step)
}

// trim evicts the oldest slices until the rest fit.
func (c *runCache) trim() {
	for c.free < 0 {
		at := c.nodes[0].Newer
		oldest := &c.runs[at]
		victims := *oldest
		if oldest.uses == stored {
			step := c.Slice.Of(c.files.size[oldest.file])
			victims.hi = min(oldest.hi, oldest.lo+(-c.free-1)/c.footprint(step)+1)
			video, from, to, cost := c.measure(victims, step)
			c.free += cost
			c.ledger.Evict(video, from, to, victims.hi-victims.lo)
		}
		oldest.lo = victims.hi
		if oldest.lo == oldest.hi {
			c.drop(at)
		}
	}
}
