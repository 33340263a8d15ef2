package container

import "math"

// A Curve is a score that never falls as time passes. With d the time since the
// last Use, it is the largest of Floor, Slope·d and (Root·d)².
type Curve struct{ Floor, Slope, Root float64 }

// A Use starts a curve at Time. The score does not count before Until, which
// is not before Time. Of equal scores, the one with the lower Order wins.
type Use struct {
	Time, Until int64
	Order       int32
}

// An entry's times are floats, which hold milliseconds exactly for 280,000 years.
type entry struct {
	floor, slope, root float64
	time, until        float64
	order, id          int32
}

// A rank is a score with its tie-break. The score is kept as its bits, which
// order as it does and compare without a branch; -1 while it does not count.
type rank struct {
	bits  int64
	order int32
}

// anyScore is the lowest rank that counts.
var anyScore = rank{0, math.MaxInt32}

func (a rank) score() float64 { return math.Float64frombits(uint64(a.bits)) }

func (a rank) below(b rank) bool {
	if a.bits == b.bits {
		return a.order > b.order
	}
	return a.bits < b.bits
}

func (e *entry) rankAt(now float64) rank {
	d := now - e.time
	root := e.root * d
	bits := max(bitsOf(e.floor), bitsOf(e.slope*d), bitsOf(root*root))
	tooEarly := bitsOf(now-e.until) >> 63 // -1 before until, else 0
	return rank{bits | tooEarly, e.order}
}

func bitsOf(f float64) int64 { return int64(math.Float64bits(f)) }

// reaches estimates when the entry first counts with a score, whose square root is given too.
func (e *entry) reaches(score, root float64) float64 {
	if e.floor >= score {
		return e.until
	}
	return max(e.until, e.time+score/max(e.slope, e.root*root))
}
