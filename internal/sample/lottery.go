package sample

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"cacheadvisor/internal/traces"
)

const (
	lots = 1 << 16
	// fewestHotReads keeps chance from making a lot hot in a tiny sample.
	fewestHotReads = 50
)

// LotOf is the lot of the title with this key.
func LotOf(key uint64) uint16 { return uint16(traces.Mix(key) >> 48) }

// A Lottery decides which reads of a stream a sample keeps, in bounded memory.
// Titles are hashed into lots. A lot is kept whole, dropped, or hot, and a hot one
// keeps some of its viewers. The nil Lottery keeps everything.
type Lottery struct {
	// reads and bytes count each lot's, kept or not.
	reads, bytes           [lots]float64
	totalReads, totalBytes float64
	// droppedAt is the share of all reads that a lot had when it was dropped.
	droppedAt [lots]float64
	// held is the share of each lot's reads that is kept, and heldBefore what it
	// was before the last draw.
	held, heldBefore [lots]float64
	hot              [lots]bool
	// target is the share to keep, and kept the share of the lots in use that is.
	target, kept float64
	// byViewer is false if the log does not tell viewers apart; single reads are then drawn.
	byViewer bool
	random   *rand.Rand
}

// NewLottery returns a lottery that keeps everything until it first shrinks.
func NewLottery(byViewer bool) *Lottery {
	l := &Lottery{target: 1, kept: 1, byViewer: byViewer, random: rand.New(rand.NewPCG(1, 1))}
	for lot := range l.held {
		l.held[lot] = 1
	}
	return l
}

// Count notes a read of the stream. A dropped lot that has since risen to be hot,
// as a new release does, is taken up again from here on.
func (l *Lottery) Count(lot uint16, bytes int64) {
	l.reads[lot]++
	l.bytes[lot] += float64(bytes)
	l.totalReads++
	l.totalBytes += float64(bytes)
	if l.held[lot] == 0 && l.reads[lot] > 2*l.droppedAt[lot]*l.totalReads && l.isHot(int(lot)) {
		l.hot[lot], l.held[lot] = true, l.target
	}
}

func (l *Lottery) isHot(lot int) bool {
	isHeavy := isHot(l.reads[lot], l.totalReads, l.target) || isHot(l.bytes[lot], l.totalBytes, l.target)
	return isHeavy && l.reads[lot] >= fewestHotReads
}

// Holds reports whether any of a lot's reads are kept.
func (l *Lottery) Holds(lot uint16) bool { return l == nil || l.held[lot] > 0 }

// HotShare is the share of a hot lot's views that is kept, and 0 for any other lot.
func (l *Lottery) HotShare(lot uint16) float64 {
	if l == nil || !l.hot[lot] {
		return 0
	}
	return l.held[lot]
}

// Kept is the share of the titles that the sample stands for.
func (l *Lottery) Kept() float64 { return l.kept }

// Admits reports whether to keep a new read.
func (l *Lottery) Admits(lot uint16, viewer uint32) bool { return l.wins(lot, viewer, 1) }

// Retains reports whether a read that was kept before the last draw still is.
func (l *Lottery) Retains(lot uint16, viewer uint32) bool {
	return l.wins(lot, viewer, l.heldBefore[lot])
}

// wins draws the ticket of a read that is known to be among the given share of its lot's.
func (l *Lottery) wins(lot uint16, viewer uint32, among float64) bool {
	switch {
	case !l.hot[lot]:
		return l.held[lot] > 0
	case l.byViewer:
		return float64(traces.Mix(uint64(viewer)<<16|uint64(lot))>>11)/(1<<53) < l.held[lot]
	}
	return among*l.random.Float64() < l.held[lot]
}

// Shrink keeps a share of the sample. Every read that is held must then be put to Retains.
func (l *Lottery) Shrink(share float64) {
	l.target *= share
	l.heldBefore = l.held
	inUse, unused := l.order()
	l.draw(unused, true) // for the titles still to come
	l.draw(inUse, true)
	var held float64
	for _, lot := range inUse {
		held += l.held[lot]
	}
	l.kept = cmp.Or(held/float64(len(inUse)), l.target)
}

// Close thins the lots that have grown hot since the last draw. Every read that is
// held must then be put to Retains.
func (l *Lottery) Close() {
	l.heldBefore = l.held
	inUse, _ := l.order()
	l.draw(inUse, false)
}

// order lists the lots: the busiest first, and those that are about as busy by the size of their reads.
func (l *Lottery) order() (inUse, unused []int) {
	for lot, reads := range l.reads[:] {
		if reads > 0 {
			inUse = append(inUse, lot)
		} else {
			unused = append(unused, lot)
		}
	}
	slices.SortStableFunc(inUse, func(a, b int) int {
		byPopularity := cmp.Compare(classOf(l.reads[b]), classOf(l.reads[a]))
		return cmp.Or(byPopularity, cmp.Compare(l.bytes[a]/l.reads[a], l.bytes[b]/l.reads[b]))
	})
	return inUse, unused
}

// draw goes down the lots, and holds as much of each as brings the share of reads so
// far nearest to the target. A blind draw would hold too many busy lots, or too few.
// What has been dropped cannot be had back, so no lot's share ever grows here.
func (l *Lottery) draw(order []int, mayDrop bool) {
	var owed float64
	for _, lot := range order {
		reads := max(1, l.reads[lot])
		owed += l.target * reads
		switch {
		case l.held[lot] == 0:
		case l.hot[lot] || l.isHot(lot):
			l.hot[lot], l.held[lot] = true, min(l.held[lot], max(l.target, owed/reads))
		case mayDrop && owed < reads/2:
			l.held[lot], l.droppedAt[lot] = 0, l.reads[lot]/l.totalReads
		}
		owed -= l.held[lot] * reads
	}
}
