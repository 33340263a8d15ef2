package sim

import "cacheadvisor/model"

// A feed is a plan's trace in the shape in which one kind of policy takes it.
type feed struct {
	trace *model.Trace
	// firstTo is where the first request of each read ended, if requests were joined.
	firstTo []int64
}

func (p Plan) feedFor(factory Factory) feed {
	if !p.joins(factory) {
		return feed{trace: p.Trace}
	}
	trace, firstTo := p.joined()
	if factory.Chunks > 1 {
		return feed{trace: trace}
	}
	return feed{trace, firstTo}
}

func (p Plan) joins(factory Factory) bool {
	return factory.Streams || p.joinsAll || p.joinsPaced && factory.Chunks > 1
}

// Joining returns a quicker plan, in which more policies get the requests with which a view plays straight on as
// one read: those that take a read as it is played, and all if each request is for a file of its own. The others must
// see ranges as they came, since they count the requests for a file or a slice. A joined read reaches its last
// segment early, which matters only if the cache turns over within a view.
func (p Plan) Joining() Plan {
	p.joinsPaced, p.joinsAll = true, isSegmented(p.Trace)
	return p
}

// isSegmented reports whether nearly all reads are of segments.
func isSegmented(t *model.Trace) bool {
	if t.Segments == nil {
		return false
	}
	const share = 100
	others := 0
	for _, video := range t.Video {
		if t.Segments[video] == nil {
			others++
		}
	}
	return share*others < len(t.Video)
}
