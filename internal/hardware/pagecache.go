package hardware

import (
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// readAhead is how much of a file Linux brings into memory at a time, by default.
const readAhead = 128 << 10

// A pageCache keeps what the disk last read or wrote.
type pageCache struct{ lru *sim.Shadow }

func newPageCache(trace *model.Trace, bytes int64) (pageCache, error) {
	lru, err := newCache(wholefile.LRU(wholefile.Storage{Slice: sim.Length{Bytes: readAhead}}), trace, bytes)
	return pageCache{lru}, err
}

// newCache builds a cache that is fed by hand, and takes each request for a viewer of its own.
func newCache(policy sim.Factory, trace *model.Trace, bytes int64) (*sim.Shadow, error) {
	return sim.NewShadow(policy, sim.Env{Trace: trace, Ledger: new(sim.Ledger), Capacity: bytes}, nil)
}

// serve returns how many of the bytes to be read were in memory.
func (p pageCache) serve(read, written []span) (inMemory int64) {
	before := p.lru.Outcome.HitBytes
	p.touch(read)
	inMemory = p.lru.Outcome.HitBytes - before
	p.touch(written)
	return inMemory
}

func (p pageCache) touch(spans []span) {
	var r sim.Read
	for _, s := range spans {
		r.Video, r.From, r.To = s.video, s.from, s.to
		p.lru.Serve(&r)
	}
}
