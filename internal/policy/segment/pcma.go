package segment

import (
	"math"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// PCMA is the Proxy Cache Moderate Approach of Neves et al., "Selecting the most suited cache strategy for
// specific streaming media workloads".
//
//   - Segmentation: four segments, of 10%, 20%, 40% and the remaining 30%.
//   - Admission: a video is stored whole while there is room. After that a new video gets its prefix, the
//     first segment, and each later access adds one more.
//   - Replacement: of the videos not being played, the one with the lowest caching priority loses its last
//     segment, until there is room.
//
// With watchedOnly, which is not in the paper, no segment is stored that the viewer does not reach.
func PCMA(watchedOnly bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		p := &pcma{proxyCache: proxyCache{newCache(env), watchedOnly}}
		if env.Trace.View != nil {
			p.admitted = make([]int64, len(env.Trace.Size))
		}
		return p, nil
	}}
}

type pcma struct {
	proxyCache
	// admitted is how far each video's latest access was let fill it, so that a view of many reads still adds
	// one segment. It is nil if every read is a view.
	admitted []int64
}

func (p *pcma) Serve(r *sim.Read) {
	v, isAccess := p.access(r)
	size := p.env.Trace.Size[r.Video]

	target := size
	fitsWhole := size-v.held <= p.free
	if !fitsWhole {
		target = segmentEnd(size, v.held)
	}
	if p.admitted != nil {
		if isAccess {
			p.admitted[r.Video] = target
		} else if !fitsWhole {
			target = min(target, p.admitted[r.Video])
		}
	}
	p.store(r, target)
}

// segmentEnds cuts a video into 10%, 20%, 40% and 30%, rounding up.
func segmentEnds(size int64) (first, second, third, fourth int64) {
	return (size + 9) / 10, (3*size + 9) / 10, (7*size + 9) / 10, size
}

// segmentEnd is the end of the segment that holds an offset.
func segmentEnd(size, offset int64) int64 {
	first, second, third, fourth := segmentEnds(size)
	switch {
	case offset < first:
		return first
	case offset < second:
		return second
	case offset < third:
		return third
	}
	return fourth
}

// wholeSegments is the length of the leading segments that fit in so many bytes.
func wholeSegments(size, bytes int64) (length int64) {
	first, second, third, fourth := segmentEnds(size)
	for _, end := range [...]int64{first, second, third, fourth} {
		if end <= bytes {
			length = end
		}
	}
	return length
}

// proxyCache is the replacement policy, which PCMA and PCAA share.
type proxyCache struct {
	cache
	watchedOnly bool
}

// store caches the read's video up to a target, or as many of its segments as room can be made for.
func (p *proxyCache) store(r *sim.Read, target int64) {
	v, size := &p.records[r.Video], p.env.Trace.Size[r.Video]
	if p.watchedOnly {
		target = min(target, segmentEnd(size, r.To-1))
	}
	for target-v.held > p.free {
		victim, found := p.victim(r)
		if !found {
			target = wholeSegments(size, v.held+p.free)
			break
		}
		p.evictLastSegments(victim, target-v.held-p.free)
	}
	p.grow(r.Video, target)
	if v.held > 0 {
		p.victims.Set(r.Video, inversePriority(v), v.use())
	}
}

// evictLastSegments frees so many bytes, or all that the video has. The paper picks a victim for each segment,
// but losing one does not change a priority, so it would pick the same video again.
func (p *proxyCache) evictLastSegments(video int32, bytes int64) {
	size, held := p.env.Trace.Size[video], p.records[video].held
	keep := wholeSegments(size, held-bytes)
	var segments int64
	for offset := keep; offset < held; offset = segmentEnd(size, offset) {
		segments++
	}
	p.shrink(video, keep, segments)
}

// inversePriority is the reciprocal of the caching priority, the paper's Equation 1:
//
//	CP   = n/(Tc−Tr) · min(1, ((Tr−T1)/n) / (Tc−Tr))
//	1/CP = max((Tc−Tr)/n, (Tc−Tr)²/(Tr−T1))
func inversePriority(v *record) container.Curve {
	n, span := float64(v.views), float64(v.last-v.first)
	if n == 1 || span == 0 {
		// CP is 0. A huge power of two puts these videos first, and keeps them exactly in LRU order.
		return container.Curve{Slope: 0x1p100}
	}
	return container.Curve{Slope: 1 / n, Root: 1 / math.Sqrt(span)}
}
