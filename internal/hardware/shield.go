package hardware

import (
	"cmp"
	"context"
	"slices"

	"cacheadvisor/internal/sim"
)

// Fetches are the requests that all the sites make of their parent, in order of time.
type Fetches struct {
	// Total is what the trace counted at the sites.
	Total    Bytes
	sites    Sites
	requests []fetch
}

type fetch struct {
	span
	time               int64
	read               int32
	isCounted, noStore bool
}

// Fetches replays the sites. A parent changes nothing for them, so one replay serves any number of shields.
func (s Sites) Fetches(ctx context.Context) (f Fetches, err error) {
	f.sites = s
	f.Total, err = s.replay(ctx, func(read *flow) {
		for _, fetched := range read.fetched {
			f.requests = append(f.requests, fetch{fetched, read.Time, read.Index, read.isCounted, read.noStore})
		}
	})
	slices.SortFunc(f.requests, func(a, b fetch) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.read, b.read),
			cmp.Compare(a.video, b.video), cmp.Compare(a.from, b.from))
	})
	return f, err
}

// Shield passes the fetches through a cache of so many bytes at full size, and returns what that takes
// from the origin and writes. Its policy must go by requests alone, as those of the real proxies do.
func (f Fetches) Shield(ctx context.Context, policy sim.Factory, bytes int64) (origin, written float64, err error) {
	shield, err := newCache(policy, f.sites.Plan.Trace, f.sites.shrunk(bytes))
	if err != nil {
		return 0, 0, err
	}
	var r sim.Read
	for i, request := range f.requests {
		if i%(1<<14) == 0 && ctx.Err() != nil {
			return 0, 0, ctx.Err()
		}
		out := &shield.Outcome
		out.OriginBytes, out.WrittenBytes = 0, 0
		if request.noStore {
			out.OriginBytes = request.to - request.from
		} else {
			r.Video, r.From, r.To = request.video, request.from, request.to
			shield.Serve(&r)
		}
		if request.isCounted {
			origin += float64(out.OriginBytes)
			written += float64(out.WrittenBytes)
		}
	}
	return origin, written, nil
}
