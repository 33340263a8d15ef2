package policy

import "math/bits"

// pieces is the number of equal pieces that retention cuts a video into.
const pieces = 20

// A curve counts views, and how many times each piece was watched.
type curve struct {
	views   float32
	watched [pieces]float32
}

// add counts a read that runs between two positions, given in pieces.
func (c *curve) add(from, to float32, opens bool, limit float32) {
	if opens {
		if c.views++; c.views > limit { // halving lets the curve follow a change
			c.views /= 2
			for i := range c.watched {
				c.watched[i] /= 2
			}
		}
	}
	first, last := int(from), int(to)
	for i := first; i < last && i < pieces; i++ {
		c.watched[i]++
	}
	if first < pieces {
		c.watched[first] -= from - float32(first)
	}
	if last < pieces {
		c.watched[last] += to - float32(last)
	}
}

// blend is the share of views that watch a piece, taking a prior as if it came
// from so many views.
func (c *curve) blend(piece int, prior, views float32) float32 {
	return (c.watched[piece] + prior*views) / (c.views + views)
}

// An audience learns how far viewers watch: in all, and for each doubling of a
// video's length, since people finish short videos more often.
type audience struct {
	all      curve
	byLength [16]curve
}

// trust is how many views of its own a curve needs to weigh as much as the one above it.
const trust = 30

func lengthClass(seconds float64) uint8 { return uint8(min(15, bits.Len64(uint64(seconds)))) }

func (a *audience) add(own *curve, class uint8, from, to float32, opens bool) {
	a.all.add(from, to, opens, 8192)
	a.byLength[class].add(from, to, opens, 8192)
	own.add(from, to, opens, 1024)
}

// reach is the share of a video's views that are expected to watch a piece.
func (a *audience) reach(own *curve, class uint8, piece int) float64 {
	return float64(own.blend(piece, a.byLength[class].blend(piece, a.all.blend(piece, 0.5, 1), trust), trust))
}
