package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// Belady is Belady's MIN, as libCacheSim implements it: it evicts the object that is needed furthest in the
// future. It is a yardstick, and optimal only for equal sizes.
func Belady(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule {
		if !s.areVideos() {
			return &beladyOfParts{newRanked(s), foresee(s)}
		}
		reads := s.env.Trace.Video
		return &beladyOfVideos{
			shelf: s, next: foresee(s).next,
			marks: container.NewBitset(2*uint32(len(reads)) + 1), reads: container.ColumnOf(reads),
		}
	})
}

// beladyOfParts is for segments and slices, of which one read may need several.
type beladyOfParts struct {
	ranked
	future
}

func (b *beladyOfParts) key(id int32) float64 { return -float64(b.next[b.index(int(b.read), id)]) }

func (b *beladyOfParts) hit(id int32) bool { return b.rekey(id, b.key(id)) }
func (b *beladyOfParts) admit(id int32)    { b.admitAt(id, b.key(id)) }

// beladyOfVideos needs no heap, since a read names its one video. A cached video
// is marked at its next read. If it has none, the mark is its last read mirrored
// beyond the trace's end, so the earliest goes first. A slot's At is its mark.
type beladyOfVideos struct {
	*shelf
	next  []int32
	marks container.Bitset
	reads container.Column
}

func (b *beladyOfVideos) mirror(at uint32) uint32 { return 2*uint32(len(b.next)) - at }

func (b *beladyOfVideos) mark(id int32) {
	at := uint32(b.next[b.read])
	if at == neverAgain {
		at = b.mirror(uint32(b.read))
	}
	b.slots[id].At = at
	b.marks.Add(at)
}

func (b *beladyOfVideos) hit(id int32) bool {
	// Most victims were stored just before, so their marks are worth loading ahead.
	const ahead = 16
	soon := b.next[b.read:]
	if b.read%ahead == 0 && len(soon) >= 2*ahead && b.reads.Large() {
		b.reads.Prefetch(soon[ahead : 2*ahead])
	}
	if b.slots[id].At == 0 {
		return false
	}
	b.marks.Remove(b.slots[id].At)
	b.mark(id)
	return true
}

func (b *beladyOfVideos) admit(id int32) {
	for b.lacksRoomFor(id) {
		at := b.marks.Max()
		victim := b.env.Trace.Video[min(at, b.mirror(at))]
		b.marks.Remove(at)
		b.slots[victim].At = 0
		b.evict(victim)
	}
	b.mark(id)
	b.insert(id)
}
