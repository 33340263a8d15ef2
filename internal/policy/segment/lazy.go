package segment

import (
	"math"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Lazy is the policy of Chen, Shen, Wee and Zhang, "Adaptive and Lazy Segmentation Based Proxy Caching for
// Streaming Media Delivery" (2003).
//
//   - Aggressive admission (§2.1): a new video is stored whole. A later access adds one segment, if viewers
//     watch far enough on average.
//   - Lazy segmentation (§2.2): a video is cut only when it must shrink, into segments as long as its mean
//     access, Lavg.
//   - Two-phase replacement (§2.3): the video with the lowest utility keeps two segments if it is whole, and
//     otherwise loses its last.
//
// p1, p2 and p3 are the exponents in the utility.
func Lazy(p1, p2, p3 float64) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		l := &lazy{cache: newCache(env), lengths: make([]lengths, len(env.Trace.Size)), p1: p1, p2: p2, p3: p3}
		env.ByVideo(container.ColumnOf(l.lengths))
		return l, nil
	}}
}

// keptSegments is the paper's a.
const keptSegments = 2

type lazy struct {
	cache
	lengths    []lengths
	p1, p2, p3 float64
}

// lengths is what Lazy adds to a video's record, in bytes.
type lengths struct {
	watched int64 // Lsum
	base    int64 // Lb; 0 until the video is segmented
}

func (l *lazy) Serve(r *sim.Read) {
	v, isAccess := l.access(r)
	size := l.env.Trace.Size[r.Video]
	isNew := l.lengths[r.Video].watched == 0
	l.lengths[r.Video].watched += r.To - r.From

	target := v.held
	switch {
	case isNew:
		target = size
	case isAccess && v.held < size:
		// Segment ns+1 is admitted if Lavg ≥ (ns+1)·Lb / a.
		base := l.baseLength(r.Video)
		nextEnd := (v.held/base + 1) * base
		if keptSegments*l.meanWatched(r.Video) >= nextEnd {
			target = min(size, nextEnd)
		}
	}

	switch {
	case l.makeRoom(r, target-v.held):
		l.grow(r.Video, target)
	case isNew: // every other video is being played, so it gets the room that there is
		l.grow(r.Video, l.free)
	}
	l.rescore(r.Video)
}

// meanWatched is Lavg.
func (l *lazy) meanWatched(video int32) int64 {
	return max(1, l.lengths[video].watched/int64(l.records[video].views))
}

// baseLength is Lb, which is fixed at Lavg when it is first needed.
func (l *lazy) baseLength(video int32) int64 {
	if l.lengths[video].base == 0 {
		l.lengths[video].base = l.meanWatched(video)
	}
	return l.lengths[video].base
}

// makeRoom replaces until so many bytes are free, and reports whether they are.
func (l *lazy) makeRoom(r *sim.Read, bytes int64) bool {
	for l.free < bytes {
		victim, found := l.victim(r)
		if !found {
			return false
		}
		base, held := l.baseLength(victim), l.records[victim].held
		segments := (held-1)/base + 1
		keep := segments - 1
		isFirstPhase := held == l.env.Trace.Size[victim]
		if isFirstPhase {
			keep = min(keep, keptSegments)
		}
		l.shrink(victim, keep*base, segments-keep)
		l.rescore(victim)
	}
	return true
}

// rescore ranks a cached video by the reciprocal of its utility, the paper's Equation 1. With F = n/(Tr−T1):
//
//	utility   = Lavg^p1 · F^p2 · min(1, 1/(F·(Tc−Tr))) / cached^p3
//	1/utility = k · max(1, F·(Tc−Tr)),  where k = cached^p3 / Lavg^p1 / F^p2
func (l *lazy) rescore(video int32) {
	v := &l.records[video]
	if v.held == 0 {
		return
	}
	n, span := float64(v.views), float64(max(v.last-v.first, 1))
	cached, watched := float64(v.held), float64(l.lengths[video].watched)
	var k float64
	if l.p1 == 1 && l.p2 == 1 && l.p3 == 1 {
		k = cached * span / watched // Equation 2
	} else {
		k = math.Pow(cached, l.p3) / math.Pow(watched/n, l.p1) / math.Pow(n/span, l.p2)
	}
	l.victims.Set(video, container.Curve{Floor: k, Slope: k * n / span}, v.use())
}
