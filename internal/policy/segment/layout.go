package segment

import (
	"math/bits"

	"cacheadvisor/internal/sim"
)

// A Layout cuts each video into a prefix and later segments, and shares the cache between the two kinds.
type Layout struct {
	// The prefix is the first KMin segments of a pyramid of blocks (1, 1, 2, 4, …), so 2^(KMin−1) blocks.
	Block, KMin int64
	// Segment is the length of the later segments. If it is zero, each is twice the one before.
	Segment sim.Length
	// Reserve is the share of the cache kept for prefixes, Cinit. At 0 they compete with later segments.
	Reserve float64
	// GrowWatched lets a view add every segment that it reaches, instead of one.
	GrowWatched bool
}

func (l *Layout) prefix() int64 { return l.Block << (l.KMin - 1) }

// segmentAt returns the segment that holds an offset of a video, and its number. The prefix is number 1.
func (l *Layout) segmentAt(offset, size int64) (from, to, number int64) {
	prefix := l.prefix()
	if offset < prefix {
		return 0, min(size, prefix), 1
	}
	if l.Segment.IsZero() {
		doublings := int64(bits.Len64(uint64(offset/prefix))) - 1
		from = prefix << doublings
		return from, min(size, 2*from), l.KMin + doublings
	}
	length := l.Segment.Of(size)
	passed := (offset - prefix) / length
	from = prefix + passed*length
	return from, min(size, from+length), 2 + passed
}
