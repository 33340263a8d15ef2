package sim

import (
	"sync"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// A feed is a plan's trace in the shape in which one kind of policy takes it.
type feed struct {
	trace *model.Trace
	// firstTo is where the first request of each read ended, if requests were joined.
	firstTo []int64
	// lastRead is the index of each view's last read; nil if every read is a view.
	lastRead []int32
}

type feedKey struct {
	streams bool
	chunks  int
}

// feedFor makes each feed once, for all the runs that need it.
func (p Plan) feedFor(factory Factory) feed {
	key := feedKey{factory.Streams, max(1, factory.Chunks)}
	once, _ := p.feeds.LoadOrStore(key, sync.OnceValue(func() feed {
		f := feed{trace: p.Trace}
		if key.streams {
			f.trace, f.firstTo = traces.Join(f.trace)
		}
		if key.chunks > 1 {
			f.trace, f.firstTo = traces.Pace(f.trace, key.chunks), nil
		}
		f.lastRead = lastReads(f.trace, p.views)
		return f
	}))
	return once.(func() feed)()
}

func (f feed) newLedger() Ledger {
	sizes := f.trace.Size
	return Ledger{sizes: sizes, firstTo: f.firstTo, prefetches: newPrefetches(f.lastRead, len(sizes))}
}
