package assemble

import (
	"cmp"
	"slices"

	"cacheadvisor/internal/traces"
)

const (
	lots = 1 << 16
	// thinning is the share of the sample that stays each time it is too large.
	thinning = 0.8
)

// lotOf is a video's number in the lottery.
func lotOf(key uint64) uint16 { return uint16(traces.Mix(key) >> 48) }

// A lottery decides which videos a sample keeps. A few videos draw so many of
// the reads that a blind draw would hold too many of those or too few, and the
// hit ratio would follow. So the lots are chosen by their traffic.
type lottery struct {
	// reads counts each lot's, kept or not.
	reads   [lots]int64
	dropped [lots]bool
	// target is the share to keep, and kept the share of the lots in use that is.
	target, kept float64
}

// keeps is true for every lot while there is no lottery.
func (l *lottery) keeps(lot uint16) bool { return l == nil || !l.dropped[lot] }

// thin lowers the target. It goes through the lots from the busiest down, and
// keeps each one that brings the share of reads so far nearer to the target.
func (l *lottery) thin() {
	l.target *= thinning
	var inUse, unused []int
	for lot, reads := range l.reads[:] {
		if reads > 0 {
			inUse = append(inUse, lot)
		} else {
			unused = append(unused, lot)
		}
	}
	slices.SortFunc(inUse, func(a, b int) int { return cmp.Or(cmp.Compare(l.reads[b], l.reads[a]), a-b) })
	l.choose(unused) // for the videos still to come
	l.kept = cmp.Or(float64(l.choose(inUse))/float64(len(inUse)), l.target)
}

func (l *lottery) choose(order []int) (kept int) {
	var owed float64
	for _, lot := range order {
		reads := float64(max(1, l.reads[lot]))
		if owed += l.target * reads; owed < reads/2 {
			l.dropped[lot] = true
		}
		if !l.dropped[lot] {
			owed -= reads
			kept++
		}
	}
	return kept
}
