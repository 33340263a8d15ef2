package segment

import (
	"slices"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
)

// Chunk is the policy of Hong, De Vleeschauwer and Baccelli, "A chunk-based caching algorithm for streaming
// video" (2010). It cuts videos into equal chunks, and ranks those by the viewers already on their way to them,
// then by their video's score. A score starts at initial, gains with each view of its video, and falls by 1
// with each view of another. A chunk is stored only if it outranks what it evicts.
func Chunk(chunks int, gain, initial float64) sim.Factory {
	return sim.Factory{Streams: true, Chunks: chunks, New: func(env sim.Env) (sim.Policy, error) {
		videos := len(env.Trace.Size)
		return &chunked{
			env: env, chunks: int32(chunks), gain: gain, initial: initial,
			scores: make([]float64, videos),
			states: make([]chunkState, videos*chunks),
			order:  container.NewHeap(videos),
		}, nil
	}}
}

type chunked struct {
	env           sim.Env
	chunks        int32
	gain, initial float64
	// A score is kept with the number of views so far added, so that the fall
	// of all the others costs nothing. It is 0 for an unknown video.
	scores []float64
	views  float64
	states []chunkState
	// order ranks each video by its first cached chunk, which is its lowest:
	// whoever is coming to a chunk is coming to the later ones too. A key that
	// rises is brought up to date only when it comes first.
	order   container.Heap
	viewers []viewer
	leaving container.Timers[int32]
}

type chunkState struct {
	coming int32 // viewers who will reach the chunk unless they leave
	cached bool
}

// A viewer is expected at the chunks of a video from next on.
type viewer struct {
	video, next int32
	gone        int64 // when they count as having left; 0 once they have
}

func (c *chunked) Serve(r *sim.Read) {
	chunk := int32(r.From / traces.ChunkSize(c.env.Trace.Size[r.Video], int(c.chunks)))
	c.score(r)
	if c.chunks > 1 {
		c.dropLeavers(r.Time)
		c.follow(r, chunk)
	}
	state := &c.statesOf(r.Video)[chunk]
	if state.cached {
		c.env.Ledger.Hit(r.From, r.To)
		return
	}
	from, to := c.bounds(r.Video, chunk)
	leftMidChunk := c.chunks > 1 && r.To-r.From < to-from // a chunk is kept as it passes, so all of it must
	if leftMidChunk || to-from > c.env.Capacity {
		return
	}
	for c.env.Ledger.Used()+to-from > c.env.Capacity {
		if !c.evictBelow(r.Video, chunk) {
			return
		}
	}
	state.cached = true
	c.order.Lower(r.Video, c.key(r.Video, chunk))
	c.env.Ledger.Store(r.Video, from, to)
}

func (c *chunked) score(r *sim.Read) {
	switch {
	case c.scores[r.Video] == 0:
		c.views++
		c.scores[r.Video] = c.views + c.initial
	case r.Opens:
		c.views++
		c.scores[r.Video] += c.gain + 1
	}
}

// evictBelow evicts the lowest chunk if the given one outranks it.
func (c *chunked) evictBelow(video, chunk int32) bool {
	victim, first, lowest := c.lowest()
	outranks := c.key(video, chunk) > lowest
	if victim == video {
		outranks = chunk >= first // a later chunk has as many viewers coming, and wins a tie
	}
	if !outranks {
		return false
	}
	c.statesOf(victim)[first].cached = false
	if c.firstCached(victim) < 0 {
		c.order.Remove(victim)
	}
	from, to := c.bounds(victim, first)
	c.env.Ledger.Evict(victim, from, to, 1)
	return true
}

// lowest returns the cached chunk of the lowest rank.
func (c *chunked) lowest() (video, chunk int32, key float64) {
	for {
		video, noted := c.order.Min()
		chunk := c.firstCached(video)
		key := c.key(video, chunk)
		if key <= noted {
			return video, chunk, key
		}
		c.order.Set(video, key)
	}
}

// dropLeavers forgets the viewers who did not ask for more when they had played what they had.
func (c *chunked) dropLeavers(now int64) {
	for c.leaving.Due(now) {
		v := &c.viewers[c.leaving.Pop()]
		if v.gone != 0 && v.gone <= now {
			c.expect(v.video, v.next, c.chunks, -1)
			v.gone = 0
		}
	}
}

// follow moves the read's viewer past a chunk.
func (c *chunked) follow(r *sim.Read, chunk int32) {
	for int(r.View) >= len(c.viewers) {
		c.viewers = append(c.viewers, viewer{})
	}
	v := &c.viewers[r.View]
	isWatching := v.gone != 0
	playsOn := isWatching && v.video == r.Video && v.next <= chunk+1
	if playsOn {
		c.expect(v.video, v.next, chunk+1, -1)
	} else {
		if isWatching {
			c.expect(v.video, v.next, c.chunks, -1)
		}
		c.expect(r.Video, chunk+1, c.chunks, 1)
	}
	v.video, v.next = r.Video, chunk+1
	v.gone = c.env.PlayEnd(r) + 2 // the next read's time was rounded too
	if v.next < c.chunks {
		c.leaving.Push(v.gone, r.View)
	}
}

// expect changes the viewers coming to the chunks from first up to end.
func (c *chunked) expect(video, first, end, change int32) {
	states := c.statesOf(video)
	for chunk := first; chunk < end; chunk++ {
		states[chunk].coming += change
		if change < 0 && states[chunk].cached {
			c.order.Lower(video, c.key(video, chunk))
		}
	}
}

// key ranks by viewers coming, and then by score.
func (c *chunked) key(video, chunk int32) float64 {
	return float64(c.statesOf(video)[chunk].coming)*0x1p50 + c.scores[video]
}

func (c *chunked) statesOf(video int32) []chunkState {
	return c.states[int(video)*int(c.chunks):][:c.chunks]
}

// firstCached returns -1 for a video with no chunk in the cache.
func (c *chunked) firstCached(video int32) int32 {
	return int32(slices.IndexFunc(c.statesOf(video), func(s chunkState) bool { return s.cached }))
}

func (c *chunked) bounds(video, chunk int32) (from, to int64) {
	size := c.env.Trace.Size[video]
	step := traces.ChunkSize(size, int(c.chunks))
	return int64(chunk) * step, min(size, int64(chunk+1)*step)
}
