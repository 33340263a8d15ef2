package segment

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Quality is the policy of Podlipnig and Böszörményi, "Replacement strategies for quality based video caching"
// (2002). It makes room by dropping a video's equal layers of quality, in LRU order and by a pattern:
//
//	vertical    every layer of one video before the next video
//	horizontal  the top layer of every video before any lower layer
//	combined    horizontal for the upper half of the layers, and then vertical
//	lru-r       vertical, but a video that loses a layer moves back from the end of the queue
func Quality(pattern string, layers int64) sim.Factory {
	base := layers
	switch pattern {
	case "horizontal":
		base = 0
	case "combined":
		base = layers / 2
	}
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		videos := len(env.Trace.Size)
		return &quality{
			env: env, layers: layers, base: base, reposition: pattern == "lru-r",
			order: container.NewHeap(videos), kept: make([]uint8, videos), position: make([]float64, videos),
		}, nil
	}}
}

// quality only ever reduces a video: one that was reduced returns to full
// quality after it has left the cache.
type quality struct {
	env      sim.Env
	order    container.Heap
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
	aboveBase := max(0, int64(q.kept[video])-q.base)
	q.order.Set(video, position-float64(aboveBase)*0x1p32) // a layer outweighs any position
}

func (q *quality) Serve(r *sim.Read) {
	ledger, size := q.env.Ledger, q.env.Trace.Size[r.Video]
	kept := int64(q.kept[r.Video])
	switch {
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
	from, to := q.bytes(size, left), q.bytes(size, left+1)
	if from < to {
		q.env.Ledger.Evict(video, from, to, 1)
	}
	q.kept[video]--
	if left == 0 {
		q.order.Remove(video)
		return
	}
	position := q.position[video]
	if q.reposition { // back towards the front, by the share of quality that is left
		position += (now - position) * float64(left) / float64(q.layers)
	}
	q.place(video, position)
}
