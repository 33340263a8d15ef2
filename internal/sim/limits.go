package sim

import (
	"context"
	"math"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// endless keeps every video whole from its first read on.
type endless struct {
	ledger *Ledger
	seen   []bool
}

func (e *endless) Serve(r *Read) {
	if e.seen[r.Video] {
		e.ledger.Hit(r.From, r.To)
		return
	}
	e.seen[r.Video] = true
	e.ledger.Fetch(r.Video, 0, e.ledger.sizes[r.Video])
}

// Ceiling is the best that a cache of infinite size could reach on each metric.
// No one cache reaches them all: bhr takes fetching whole videos, and offload
// fetching only what is watched.
func (p Plan) Ceiling(ctx context.Context) (model.Scores, error) {
	p.options.DiskBandwidth, p.options.Parts = 0, 1
	parts, err := p.Run(ctx, Factory{AllSites: true, Clockless: true, New: func(env Env) (Policy, error) {
		return &endless{env.Ledger, make([]bool, len(env.Trace.Size))}, nil
	}}, 0)
	if err != nil {
		return model.Scores{}, err
	}
	parts[0].OriginBytes = p.unavoidableBytes()
	return parts[0].Scores(), nil
}

func (p *Plan) counted(read int) bool {
	if p.Trace.View != nil {
		return p.Trace.View[read] >= p.warm
	}
	return int32(read) >= p.warm
}

func (p *Plan) storable(read int) bool { return p.Trace.NoStore == nil || !p.Trace.NoStore[read] }

// unavoidableBytes is what the counted reads must fetch: each distinct byte
// once, except of videos that the warm-up could have fetched whole.
func (p Plan) unavoidableBytes() (total int64) {
	t := p.Trace
	warmed := make([]bool, len(t.Size))
	for read, video := range t.Video {
		if !p.counted(read) && p.storable(read) {
			warmed[video] = true
		}
	}
	for read := range t.NoStore {
		if p.counted(read) && !p.storable(read) {
			from, to := t.Range(read)
			total += to - from
		}
	}
	return total + traces.DistinctBytes(t, func(read int) bool { return !warmed[t.Video[read]] && p.storable(read) })
}

// Bound is a byte hit ratio that no policy with this capacity can exceed, even
// one that knows the future, keeps any parts it likes and prefetches the rest
// of a video when it is read. A byte that hits has taken space at least since
// the previous read of its video, and there is only capacity × time of space to
// go round, so the bound spends it on the shortest waits first.
func (p Plan) Bound(capacity int64) float64 {
	t := p.Trace
	var bins [waitBins]float64             // the bytes that could hit after each wait
	previous := make([]int64, len(t.Size)) // the time of each video's last read, plus one
	start, end := int64(-1), int64(0)
	var watched float64
	for i, video := range t.Video {
		from, to := t.Range(i)
		storable := p.storable(i)
		if p.counted(i) {
			if start < 0 {
				start = t.Time[i]
			}
			end = max(end, t.Time[i]+1+int64(1000*float64(to-from)/t.ByteRate(video)))
			watched += float64(to - from)
			if storable && previous[video] > 0 {
				wait := t.Time[i] - max(start, previous[video]-1)
				bins[binOf(wait)] += float64(to - from)
			}
		}
		if storable {
			previous[video] = t.Time[i] + 1
		}
	}
	budget, hits := float64(capacity)*float64(end-start), 0.0
	for bin, bytes := range bins {
		wait := shortestIn(bin)
		if bytes*wait > budget {
			return (hits + budget/wait) / watched
		}
		hits, budget = hits+bytes, budget-bytes*wait
	}
	return hits / watched
}

// Waits are binned by the leading bits of a float, 64 bins to a doubling. Taking each for the shortest of its bin
// still gives a bound.
const (
	waitBins    = 65 * 64
	droppedBits = 52 - 6
)

func binOf(wait int64) uint64 {
	return (math.Float64bits(float64(wait+1)) - math.Float64bits(1)) >> droppedBits
}

func shortestIn(bin int) float64 {
	return math.Float64frombits(uint64(bin)<<droppedBits+math.Float64bits(1)) - 1
}
