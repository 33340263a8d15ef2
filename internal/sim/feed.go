package sim

import "cacheadvisor/model"

// A feed is a plan's trace in the shape in which one kind of policy takes it.
type feed struct {
	trace *model.Trace
	// firstTo is where the first request of each read ended, if requests were joined.
	firstTo []int64
}

func (p Plan) feedFor(factory Factory) feed {
	if !factory.Streams && !p.joinsAll {
		return feed{trace: p.Trace}
	}
	trace, firstTo := p.joined()
	if !factory.Streams || factory.Chunks > 1 {
		return feed{trace: trace}
	}
	return feed{trace, firstTo}
}

// Joining returns a quicker plan, in which every policy gets the requests with which a view plays straight on as
// one read. That changes the figures of a policy that counts the requests for a file, and of any if the cache
// turns over within a view, since the read reaches its end early.
func (p Plan) Joining() Plan {
	p.joinsAll = true
	return p
}

// JoiningPays reports whether joining at least halves the reads.
func (p Plan) JoiningPays() bool {
	joined, _ := p.joined()
	return 2*len(joined.Video) <= len(p.Trace.Video)
}
