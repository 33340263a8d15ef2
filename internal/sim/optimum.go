package sim

import (
	"slices"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/traces"
)

// Optimum is the offload of a cache that knows the future. Most policies take a read at once, and some as it is
// played, which lets a small cache pass bytes from one viewer to the next. So it is the better of both ways.
func (p Plan) Optimum(capacity int64) float64 {
	const mostSteps, mostPacedReads = 10, 1_000_000
	best := p.belady(capacity)
	steps := min(mostSteps, mostPacedReads/len(p.Trace.Video))
	if steps > 1 {
		p.Trace = traces.Pace(p.Trace, steps)
		best = max(best, p.belady(capacity))
	}
	return best
}

// belady is the offload of Belady's rule on single bytes: keep those that are read again soonest. No cache that
// stores only what is read, when it is read, does better.
func (p Plan) belady(capacity int64) float64 {
	var hits, watched int64
	for read := range p.Trace.Video {
		if p.counted(read) {
			from, to := p.Trace.Range(read)
			watched += to - from
		}
	}
	for site := range p.sites {
		hits += p.mostHits(p.reuses(uint8(site)), capacity/int64(p.sites))
	}
	return float64(hits) / float64(watched)
}

// A reuse is some bytes of one read that another is the next to ask for.
type reuse struct {
	read, next int32
	bytes      int64
}

// A claim is a range of a video, and the next read that asks for it.
type claim struct {
	from, to int64
	read     int32
}

// reuses reads a site's trace backwards, and lists its reuses from the last to the first.
func (p Plan) reuses(site uint8) (found []reuse) {
	t := p.Trace
	claims := make([][]claim, len(t.Size)) // in order of offset, and never overlapping
	for read := len(t.Video) - 1; read >= 0; read-- {
		if !p.storable(read) || t.Site != nil && t.Site[read] != site {
			continue
		}
		from, to := t.Range(read)
		later := claims[t.Video[read]]
		first, _ := slices.BinarySearchFunc(later, from, func(c claim, offset int64) int {
			if c.to <= offset {
				return -1
			}
			return 1
		})
		end := first
		for ; end < len(later) && later[end].from < to; end++ {
			c := later[end]
			if p.counted(int(c.read)) { // a read of the warm-up fetches for free
				found = append(found, reuse{int32(read), c.read, min(to, c.to) - max(from, c.from)})
			}
		}
		now := make([]claim, 0, 3)
		if first < end && later[first].from < from {
			now = append(now, claim{later[first].from, from, later[first].read})
		}
		now = append(now, claim{from, to, int32(read)})
		if first < end && later[end-1].to > to {
			now = append(now, claim{to, later[end-1].to, later[end-1].read})
		}
		claims[t.Video[read]] = slices.Replace(later, first, end, now...)
	}
	return found
}

// mostHits keeps each reuse, and when the cache overflows gives up the bytes that wait for the furthest read.
func (p Plan) mostHits(reuses []reuse, capacity int64) (hits int64) {
	reads := len(p.Trace.Video)
	keptFor, waiting := make([]int64, reads), container.NewBitset(uint32(reads))
	var used int64
	for read := range int32(reads) {
		hits, used = hits+keptFor[read], used-keptFor[read]
		for ; len(reuses) > 0 && reuses[len(reuses)-1].read == read; reuses = reuses[:len(reuses)-1] {
			r := reuses[len(reuses)-1]
			keptFor[r.next] += r.bytes
			used += r.bytes
			waiting.Add(uint32(r.next))
		}
		for used > capacity {
			furthest := waiting.Max()
			dropped := min(keptFor[furthest], used-capacity)
			keptFor[furthest] -= dropped
			used -= dropped
			if keptFor[furthest] == 0 {
				waiting.Remove(furthest)
			}
		}
	}
	return hits
}
