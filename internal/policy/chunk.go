package policy

import (
	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
)

var scoreParams = []Param{
	whole("a", 1000, 1, 1_000_000, "what a view adds to its video's score, while every other score falls by 1"),
	whole("b", 1000, 0, 1_000_000, "a new video's score"),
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
	return sim.Factory{Chunks: chunks, New: func(env sim.Env) (sim.Policy, error) {
		videos := len(env.Trace.Size)
		c := &chunked{env: env, chunks: int32(chunks), gain: s.Number("a"), initial: s.Number("b"),
			scores: make([]float64, videos), coming: make([]int32, videos*chunks), order: heap.NewKeyed(videos * chunks)}
		if chunks > 1 {
			c.viewers = map[int32]viewer{}
		}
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
	order  heap.Keyed
	// coming counts the viewers who will reach each chunk unless they leave.
	coming  []int32
	viewers map[int32]viewer
	leaving heap.Timers[int32]
}

// A viewer is expected at the chunks of video from next on, until gone.
type viewer struct {
	video, next int32
	gone        int64
}

// key ranks by viewers coming, then by score, then by nearness to the end.
func (c *chunked) key(video, chunk int32) float64 {
	return float64(c.coming[video*c.chunks+chunk])*0x1p36 + c.scores[video] + float64(chunk)/128
}

// expect changes the viewers coming to the chunks from first up to end.
func (c *chunked) expect(video, first, end, change int32) {
	for chunk := first; chunk < end; chunk++ {
		id := video*c.chunks + chunk
		if c.coming[id] += change; c.order.Has(id) {
			c.order.Set(id, c.key(video, chunk))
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
		c.expect(r.Video, 0, c.chunks, 0)
	}
	if c.viewers != nil {
		c.follow(r, chunk)
	}
	id, key := r.Video*c.chunks+chunk, c.key(r.Video, chunk)
	if c.order.Has(id) {
		c.env.Ledger.Hit(r.From, r.To)
		return
	}
	from, to := c.bounds(r.Video, chunk)
	if to-from > c.env.Capacity || c.chunks > 1 && r.To-r.From < to-from {
		return // a chunk is kept as it passes, so only if all of it does
	}
	for c.env.Ledger.Used()+to-from > c.env.Capacity {
		victim, lowest := c.order.Min()
		if lowest >= key {
			return
		}
		c.order.Remove(victim)
		victimFrom, victimTo := c.bounds(victim/c.chunks, victim%c.chunks)
		c.env.Ledger.Evict(victim/c.chunks, victimFrom, victimTo, 1)
	}
	c.order.Set(id, key)
	c.env.Ledger.Store(r.Video, from, to)
}

// follow moves the read's viewer past a chunk, and forgets viewers who did not
// ask for more when they had played what they had.
func (c *chunked) follow(r *sim.Read, chunk int32) {
	for c.leaving.Due(r.Time) {
		view := c.leaving.Pop()
		if v, watching := c.viewers[view]; watching && v.gone <= r.Time {
			c.expect(v.video, v.next, c.chunks, -1)
			delete(c.viewers, view)
		}
	}
	v, watching := c.viewers[r.View]
	if watching && v.video == r.Video && v.next <= chunk+1 {
		c.expect(v.video, v.next, chunk+1, -1)
	} else {
		if watching {
			c.expect(v.video, v.next, c.chunks, -1)
		}
		c.expect(r.Video, chunk+1, c.chunks, 1)
	}
	gone := c.env.PlayEnd(r) + 2 // the next read's time was rounded too
	c.viewers[r.View] = viewer{r.Video, chunk + 1, gone}
	c.leaving.Push(gone, r.View)
}
