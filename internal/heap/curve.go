package heap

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

type entry struct {
	Curve
	time, until int64
	order, id   int32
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

func (e *entry) rankAt(now int64) rank {
	d := float64(now - e.time)
	root := e.Root * d
	bits := max(int64(math.Float64bits(e.Floor)), int64(math.Float64bits(e.Slope*d)), int64(math.Float64bits(root*root)))
	return rank{bits | (now-e.until)>>63, e.order}
}

// reaches estimates when the entry first counts with a score, whose square root is given too.
func (e *entry) reaches(score, root float64) float64 {
	if e.Floor >= score {
		return float64(e.until)
	}
	return max(float64(e.until), float64(e.time)+score/max(e.Slope, e.Root*root))
}
