package hardware

import (
	"cmp"
	"context"
	"slices"

	"cacheadvisor/internal/sim"
)

// Sites are the caches that viewers reach, with the trace that they serve.
type Sites struct {
	Plan   sim.Plan
	Policy sim.Factory
	// Bytes is the disk of all sites together, and PageCache the spare memory of each. Both are at
	// full size, and shrink here if the trace is a sample.
	Bytes, PageCache int64
}

// A span is some bytes of a video.
type span struct {
	from, to int64
	video    int32
}

// Bytes say where the data of some reads came from and went.
type Bytes struct {
	Watched, Origin, FromDisk, FromMemory, Written float64
}

func (b *Bytes) add(other Bytes) {
	b.Watched += other.Watched
	b.Origin += other.Origin
	b.FromDisk += other.FromDisk
	b.FromMemory += other.FromMemory
	b.Written += other.Written
}

// A flow is what one read moved. It is valid only during the call that it is passed to.
type flow struct {
	*sim.Read
	Bytes
	// seconds is how long the read plays.
	seconds float64
	// fetched are the requests to the origin.
	fetched []span
	// isCounted is false during the warm-up, and noStore true if no cache may keep the read.
	isCounted, noStore bool
}

// shrunk is a size in step with the trace.
func (s Sites) shrunk(bytes int64) int64 { return max(1, int64(float64(bytes)*s.Plan.Trace.Kept())) }

// replay passes on the flow of each read, site after site, and returns the sum of those that are counted.
func (s Sites) replay(ctx context.Context, each func(*flow)) (total Bytes, err error) {
	tapped := s.Policy
	tapped.NewStack = nil // a stack has no ledger to tap
	tapped.New = func(env sim.Env) (sim.Policy, error) {
		t := &tap{env: env, firstCounted: s.Plan.FirstCounted(), each: each, total: &total}
		env.Ledger.Observer, env.Ledger.Tap = t, t
		if s.PageCache > 0 {
			caches := 1
			if s.Policy.AllSites {
				caches = s.Plan.Sites()
			}
			for range caches {
				memory, err := newPageCache(env.Trace, s.shrunk(s.PageCache))
				if err != nil {
					return nil, err
				}
				t.memories = append(t.memories, memory)
			}
		}
		return s.Policy.New(env)
	}
	_, err = s.Plan.Run(ctx, tapped, s.shrunk(s.Bytes))
	return total, err
}

// A tap turns what a ledger tells it into flows.
type tap struct {
	env          sim.Env
	firstCounted int32
	each         func(*flow)
	total        *Bytes
	// memories has one page cache for each site that the policy serves, or none.
	memories []pageCache

	// These are of the current read.
	hits, stored, fetched []span
	flow                  flow
}

func (t *tap) Observe(event sim.Event, video int32, from, to int64) {
	switch event {
	case sim.Hit:
		t.hits = append(t.hits, span{from, to, video})
	case sim.Stored:
		t.stored = append(t.stored, span{from, to, video})
	}
}

func (t *tap) Fetched(video int32, from, to int64) {
	t.fetched = append(t.fetched, span{from, to, video})
}

func (t *tap) Settled(r *sim.Read, hit, relayed, written int64) {
	trace := t.env.Trace
	t.fetchMisses(r, hit)
	inMemory := relayed
	if t.memories != nil {
		inMemory += t.memories[int(r.Site)%len(t.memories)].serve(t.hits, t.stored)
	}
	f := &t.flow
	f.Read, f.fetched = r, united(t.fetched)
	f.Bytes = Bytes{
		Watched: float64(r.To - r.From), Origin: float64(lengthOf(f.fetched)),
		FromDisk: float64(hit - inMemory), FromMemory: float64(inMemory), Written: float64(written),
	}
	f.seconds = f.Watched / trace.ByteRate(r.Video)
	f.isCounted, f.noStore = r.View >= t.firstCounted, trace.NoStore != nil && trace.NoStore[r.Index]
	if f.isCounted {
		t.total.add(f.Bytes)
	}
	t.each(f)
	t.hits, t.stored, t.fetched = t.hits[:0], t.stored[:0], t.fetched[:0]
}

// fetchMisses adds the gaps between the read's hits to what is fetched. Hits that
// name no range, such as those handed on from another viewer, are taken to be its end.
func (t *tap) fetchMisses(r *sim.Read, hit int64) {
	missing, at := r.To-r.From-hit, r.From
	fetchUpTo := func(end int64) {
		if bytes := min(end-at, missing); bytes > 0 {
			t.Fetched(r.Video, at, at+bytes)
			missing -= bytes
		}
	}
	for _, h := range t.hits {
		fetchUpTo(h.from)
		at = h.to
	}
	fetchUpTo(r.To)
}

// united joins, in place, the spans that touch or overlap.
func united(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int {
		return cmp.Or(cmp.Compare(a.video, b.video), cmp.Compare(a.from, b.from))
	})
	joined := spans[:0]
	for _, s := range spans {
		last := len(joined) - 1
		if last >= 0 && joined[last].video == s.video && s.from <= joined[last].to {
			joined[last].to = max(joined[last].to, s.to)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

func lengthOf(spans []span) (bytes int64) {
	for _, s := range spans {
		bytes += s.to - s.from
	}
	return bytes
}
