package policy

import (
	"slices"

	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
)

// The source gives no values. A video that is viewed less than once in a views
// sinks below every new one, so a small a fills a large cache with one-timers.
var scoreParams = []Param{
	whole("a", 1_000_000, 1, 1_000_000, "what a view adds to its video's score, while every other score falls by 1").try("1000", "1000000"),
	whole("b", 1000, 0, 1_000_000, "a new video's score; it shifts all scores alike"),
}

var chunkSimpleEntry = &Entry{
	Name: "chunk-simple", Source: hong, Params: scoreParams,
	Description: "Scores videos up for their own views and down for all others', and stores one only if it outranks what it evicts.",
	build:       func(s Spec) sim.Factory { return chunkFactory(s, 1) },
}

var chunkEntry = &Entry{
	Name: "chunk", Source: hong, Params: append([]Param{whole("chunks", 5, 2, 100, "equal chunks in a video")}, scoreParams...),
	Description: "Ranks chunks by the viewers already on their way to them, and then by their video's score.",
	build:       func(s Spec) sim.Factory { return chunkFactory(s, int(s.Number("chunks"))) },
}

func chunkFactory(s Spec, chunks int) sim.Factory {
	return sim.Factory{Streams: true, Chunks: chunks, New: func(env sim.Env) (sim.Policy, error) {
		videos := len(env.Trace.Size)
		c := &chunked{env: env, chunks: int32(chunks), gain: s.Number("a"), initial: s.Number("b"),
			scores: make([]float64, videos), states: make([]chunkState, videos*chunks), order: heap.NewKeyed(videos)}
		return c, nil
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
	order   heap.Keyed
	viewers []viewer
	leaving heap.Timers[int32]
}

type chunkState struct {
	coming int32 // viewers who will reach the chunk unless they leave
	cached bool
}

// A viewer is expected at the chunks of video from next on, until gone; 0 if they left.
type viewer struct {
	video, next int32
	gone        int64
}

func (c *chunked) statesOf(video int32) []chunkState {
	return c.states[int(video)*int(c.chunks):][:c.chunks]
}

// firstCached returns -1 for a video with no chunk in the cache.
func (c *chunked) firstCached(video int32) int32 {
	return int32(slices.IndexFunc(c.statesOf(video), func(s chunkState) bool { return s.cached }))
}

// key ranks by viewers coming, and then by score.
func (c *chunked) key(video, chunk int32) float64 {
	return float64(c.statesOf(video)[chunk].coming)*0x1p50 + c.scores[video]
}

// expect changes the viewers coming to the chunks from first up to end.
func (c *chunked) expect(video, first, end, change int32) {
	states := c.statesOf(video)
	for chunk := first; chunk < end; chunk++ {
		if states[chunk].coming += change; change < 0 && states[chunk].cached {
			c.order.Lower(video, c.key(video, chunk))
		}
	}
}

func (c *chunked) bounds(video, chunk int32) (from, to int64) {
	size := c.env.Trace.Size[video]
	step := traces.ChunkSize(size, int(c.chunks))
	return int64(chunk) * step, min(size, int64(chunk+1)*step)
}

func (c *chunked) Serve(r *sim.Read) {
	chunk := int32(r.From / traces.ChunkSize(c.env.Trace.Size[r.Video], int(c.chunks)))
	if r.Opens || c.scores[r.Video] == 0 {
		if c.views++; c.scores[r.Video] == 0 {
			c.scores[r.Video] = c.views + c.initial
		} else {
			c.scores[r.Video] += c.gain + 1
		}
	}
	if c.chunks > 1 {
		c.follow(r, chunk)
	}
	state := &c.statesOf(r.Video)[chunk]
	if state.cached {
		c.env.Ledger.Hit(r.From, r.To)
		return
	}
	from, to := c.bounds(r.Video, chunk)
	if to-from > c.env.Capacity || c.chunks > 1 && r.To-r.From < to-from {
		return // a chunk is kept as it passes, so only if all of it does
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

// evictBelow evicts the lowest chunk if the given one outranks it. Of a video's
// own chunks with as many viewers coming, the later one ranks higher.
func (c *chunked) evictBelow(video, chunk int32) bool {
	for {
		victim, noted := c.order.Min()
		first := c.firstCached(victim)
		lowest := c.key(victim, first)
		if lowest > noted {
			c.order.Set(victim, lowest)
			continue
		}
		if victim == video && first > chunk || victim != video && lowest >= c.key(video, chunk) {
			return false
		}
		if c.statesOf(victim)[first].cached = false; c.firstCached(victim) < 0 {
			c.order.Remove(victim)
		}
		from, to := c.bounds(victim, first)
		c.env.Ledger.Evict(victim, from, to, 1)
		return true
	}
}

// follow moves the read's viewer past a chunk, and forgets viewers who did not
// ask for more when they had played what they had.
func (c *chunked) follow(r *sim.Read, chunk int32) {
	for c.leaving.Due(r.Time) {
		if v := &c.viewers[c.leaving.Pop()]; v.gone != 0 && v.gone <= r.Time {
			c.expect(v.video, v.next, c.chunks, -1)
			v.gone = 0
		}
	}
	for int(r.View) >= len(c.viewers) {
		c.viewers = append(c.viewers, viewer{})
	}
	v := &c.viewers[r.View]
	if v.gone != 0 && v.video == r.Video && v.next <= chunk+1 {
		c.expect(v.video, v.next, chunk+1, -1)
	} else {
		if v.gone != 0 {
			c.expect(v.video, v.next, c.chunks, -1)
		}
		c.expect(r.Video, chunk+1, c.chunks, 1)
	}
	v.video, v.next, v.gone = r.Video, chunk+1, c.env.PlayEnd(r)+2 // the next read's time was rounded too
	if v.next < c.chunks {
		c.leaving.Push(v.gone, r.View)
	}
}
