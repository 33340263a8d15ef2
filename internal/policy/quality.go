package policy

import (
	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var qualityEntry = &Entry{
	Name: "quality", Source: "Podlipnig and Böszörményi, Replacement strategies for quality based video caching (2002), as described in " + thesis,
	Description: "Makes room by dropping quality layers, and serves a reduced video at the quality that is left.",
	Params: []Param{
		oneOf("pattern", "which layer goes next", "lru-r", "vertical", "horizontal", "combined"),
		whole("layers", 4, 1, 16, "equal quality steps in a video"),
	},
	build: func(s Spec) sim.Factory {
		return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
			videos := len(env.Trace.Size)
			q := &quality{env: env, order: heap.NewKeyed(videos), kept: make([]uint8, videos), position: make([]float64, videos),
				layers: int64(s.Number("layers")), reposition: s.Word("pattern") == "lru-r"}
			q.base = map[string]int64{"horizontal": 0, "combined": q.layers / 2, "vertical": q.layers, "lru-r": q.layers}[s.Word("pattern")]
			return q, nil
		}}
	},
}

// quality only ever reduces a video: one that was reduced returns to full
// quality after it has left the cache.
type quality struct {
	env      sim.Env
	order    heap.Keyed
	kept     []uint8
	position []float64 // in the LRU order
	layers   int64
	// Layers above base go from every video before any lower one; from base
	// down, one video goes before the next.
	base       int64
	reposition bool
}

// bytes is the size of the first layers of something. Rounding up keeps a base layer from being empty.
func (q *quality) bytes(size, layers int64) int64 { return (size*layers + q.layers - 1) / q.layers }

func (q *quality) place(video int32, position float64) {
	q.position[video] = position
	q.order.Set(video, position-float64(max(0, int64(q.kept[video])-q.base))*0x1p32)
}

func (q *quality) Serve(r *sim.Read) {
	ledger, size := q.env.Ledger, q.env.Trace.Size[r.Video]
	switch kept := int64(q.kept[r.Video]); {
	case kept == q.layers:
		ledger.Hit(r.From, r.To)
	case kept > 0:
		ledger.Degrade((r.To - r.From) * kept / q.layers)
	case size > q.env.Capacity:
		return
	default:
		for ledger.Used()+size > q.env.Capacity {
			q.reduce(float64(r.Index))
		}
		ledger.Store(r.Video, 0, size)
		q.kept[r.Video] = uint8(q.layers)
	}
	q.place(r.Video, float64(r.Index))
}

func (q *quality) reduce(now float64) {
	video, _ := q.order.Min()
	size, left := q.env.Trace.Size[video], int64(q.kept[video])-1
	if from, to := q.bytes(size, left), q.bytes(size, left+1); from < to {
		q.env.Ledger.Evict(video, from, to, 1)
	}
	if q.kept[video]--; left == 0 {
		q.order.Remove(video)
		return
	}
	position := q.position[video]
	if q.reposition { // back towards the front, by the share of quality that is left
		position += (now - position) * float64(left) / float64(q.layers)
	}
	q.place(video, position)
}
