package sim

import "cacheadvisor/model"

// A feed is a plan's trace in the shape in which one kind of policy takes it.
type feed struct {
	trace *model.Trace
	// firstTo is where the first request of each read ended, if requests were joined.
	firstTo []int64
}

func (p Plan) feedFor(factory Factory) feed {
	if !factory.Streams {
		return feed{trace: p.Trace}
	}
	trace, firstTo := p.joined()
	if factory.Chunks > 1 {
		return feed{trace: trace}
	}
	return feed{trace, firstTo}
}
