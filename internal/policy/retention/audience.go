package retention

import (
	"math/bits"

	"cacheadvisor/internal/sim"
)

// pieces is the number of equal pieces that retention cuts a video into. The
// start-up piece is cut off their front, and numbered after them.
const (
	pieces     = 20
	startPiece = pieces
)

// A curve counts views, and how many times each piece was watched.
type curve struct {
	views   float32
	watched [pieces + 1]float32
}

// open counts a view. Halving at a limit lets the curve follow a change.
func (c *curve) open(limit float32) {
	c.views++
	if c.views > limit {
		c.views /= 2
		for i := range c.watched {
			c.watched[i] /= 2
		}
	}
}

// blend is the share of views that watch a piece, taking a prior as if it came
// from so many views.
func (c *curve) blend(piece int64, prior, views float32) float32 {
	return (c.watched[piece] + prior*views) * (1 / (c.views + views)) // the division need not wait for the prior
}

// A profile is how one video is cut, and how it has been watched.
type profile struct {
	piece, start int64 // sizes
	msPerByte    float64
	class        uint8
	own          curve
}

func newProfile(env *sim.Env, video int32) profile {
	size := env.Trace.Size[video]
	seconds := min(float64(size)/env.Trace.ByteRate(video), 1<<(lengthClasses-2))
	return profile{
		piece:     (size + pieces - 1) / pieces,
		start:     min(size, env.StartupBytes(video)),
		msPerByte: 1000 / env.Trace.ByteRate(video),
		class:     uint8(bits.Len(uint(seconds))),
	}
}

// pieceAt returns the piece that holds an offset.
func (v *profile) pieceAt(offset int64) stretch {
	if offset < v.start {
		return stretch{0, v.start}
	}
	from := offset / v.piece * v.piece
	return stretch{max(from, v.start), from + v.piece}
}

// An audience learns which pieces viewers watch: in all, and for each doubling
// of a video's length, since people finish short videos more often.
type audience struct {
	all      curve
	byLength [lengthClasses]curve
	// bytes and views are the recent totals.
	bytes, views float64
}

const (
	lengthClasses = 16
	// trust is how many views a curve needs to weigh as much as the one above it.
	trust = 30
	// A shared curve, and a video's own, are halved at so many views.
	sharedViews = 8192
	ownViews    = 1024
)

// add counts what a viewer watched.
func (a *audience) add(v *profile, read stretch, opens bool) {
	class := &a.byLength[v.class]
	if opens {
		a.all.open(sharedViews)
		class.open(sharedViews)
		v.own.open(ownViews)
		a.bytes, a.views = a.bytes*(1-1.0/sharedViews), a.views*(1-1.0/sharedViews)+1
	}
	a.bytes += float64(read.to - read.from)
	count := func(piece int64, share float32) {
		a.all.watched[piece] += share
		class.watched[piece] += share
		v.own.watched[piece] += share
	}
	if read.from == 0 {
		count(startPiece, 1)
	}
	perByte := 1 / float32(v.piece)
	for piece := read.from / v.piece; piece*v.piece < read.to; piece++ {
		count(piece, float32(min(read.to, (piece+1)*v.piece)-max(read.from, piece*v.piece))*perByte)
	}
}

// reach is the share of a video's views that are expected to watch the piece at an offset.
func (a *audience) reach(v *profile, offset int64) float64 {
	piece := int64(startPiece)
	if offset >= v.start {
		piece = offset / v.piece
	}
	ofAll := a.all.blend(piece, 0.5, 1)
	ofLength := a.byLength[v.class].blend(piece, ofAll, trust)
	return float64(v.own.blend(piece, ofLength, trust))
}

// viewBytes is what an average view has lately watched.
func (a *audience) viewBytes() float64 { return a.bytes / max(1, a.views) }
