package container

import (
	"math"
	"slices"
)

// Kinetic finds the highest of many curves, exactly, as time moves forward.
//
// It keeps ever shorter shortlists, as quickselect does. Each has a bar and a
// deadline, and names every curve that will reach the bar by then. A query scans
// only the shortest list, and drops it when it is out of date or has nothing left
// above its bar. A list may name too much: entries stay in their slots, and are
// judged afresh by every scan, so a change costs the same however many there are.
type Kinetic struct {
	entries []entry
	slots   []int32 // each id's; slot 0 stands for none, and never counts
	vacant  []int32
	lists   []shortlist
	// top is the slot of the last query's answer, which every list names.
	top  int32
	turn uint32 // varies the samples
}

type shortlist struct {
	slots    []int32
	bar      rank
	deadline float64
}

const (
	scanned  = 32 // the longest list that is scanned rather than split
	samples  = 5
	maxLists = 32
	never    = math.MaxFloat64
)

// NewKinetic makes a queue for ids below n.
func NewKinetic(n int) Kinetic {
	k := Kinetic{entries: []entry{{until: never}}, slots: make([]int32, n), lists: make([]shortlist, 1, maxLists)}
	k.lists[0] = shortlist{bar: anyScore, deadline: 1 << 62}
	return k
}

// Places is the array that has a row for each id.
func (k *Kinetic) Places() Column { return ColumnOf(k.slots) }

// Set adds an id or changes its curve.
func (k *Kinetic) Set(id int32, curve Curve, use Use) {
	slot := k.slots[id]
	if slot == 0 {
		slot = k.newSlot()
		k.slots[id] = slot
	}
	e := &k.entries[slot]
	e.floor, e.slope, e.root = curve.Floor, curve.Slope, curve.Root
	e.time, e.until, e.order, e.id = float64(use.Time), float64(use.Until), use.Order, id
	for depth := 1; depth < len(k.lists) && slot != k.top; depth++ {
		list := &k.lists[depth]
		if e.rankAt(list.deadline).below(list.bar) {
			break
		}
		list.slots = append(list.slots, slot)
		if len(list.slots) > len(k.entries) {
			k.lists = k.lists[:depth] // it is full of repeats
		}
	}
}

func (k *Kinetic) newSlot() (slot int32) {
	if len(k.vacant) > 0 {
		last := len(k.vacant) - 1
		slot, k.vacant = k.vacant[last], k.vacant[:last]
		return slot
	}
	slot = int32(len(k.entries))
	k.entries, k.lists[0].slots = append(k.entries, entry{}), append(k.lists[0].slots, slot)
	return slot
}

// Remove takes an id out if it is in.
func (k *Kinetic) Remove(id int32) {
	slot := k.slots[id]
	if slot != 0 {
		k.entries[slot].until, k.slots[id] = never, 0
		k.vacant = append(k.vacant, slot)
	}
}

// Max returns the id with the highest score that counts, or None.
func (k *Kinetic) Max(time int64) (id int32, score float64) {
	now := float64(time)
	for k.shortest().deadline < now {
		k.lists = k.lists[:len(k.lists)-1]
	}
	for {
		for len(k.shortest().slots) > scanned && len(k.lists) < maxLists {
			k.split(now)
		}
		slots, bar := k.shortest().slots, k.shortest().bar
		best, rank := highest(k.entries, slots, now, bar)
		if best >= 0 {
			k.top = slots[best]
			return k.entries[k.top].id, rank.score()
		}
		k.top = 0
		if bar == anyScore {
			return None, 0
		}
		for k.shortest().bar == bar {
			k.lists = k.lists[:len(k.lists)-1]
		}
	}
}

func (k *Kinetic) shortest() *shortlist { return &k.lists[len(k.lists)-1] }

// split starts a shorter list. Its bar is the best of a few samples, and its
// deadline comes just before another of them gets there.
func (k *Kinetic) split(now float64) {
	long := k.shortest()
	k.lists = k.lists[:len(k.lists)+1]
	short := k.shortest()
	k.turn += 0x9e3779b9 // the golden ratio, whose multiples spread evenly
	sample, stride := make([]int32, samples), len(long.slots)/samples
	for i := range sample {
		sample[i] = long.slots[i*stride+int(uint64(k.turn)*uint64(stride)>>32)]
	}
	best, bar := highest(k.entries, sample, now, long.bar)
	deadline, root := long.deadline, math.Sqrt(bar.score())
	for i, slot := range sample {
		at := k.entries[slot].reaches(bar.score(), root)
		if i != best && at < deadline {
			deadline = max(now, math.Floor(at)-1)
		}
	}
	slots := slices.Grow(short.slots[:0], len(long.slots))[:len(long.slots)]
	count := reaching(k.entries, long.slots, deadline, bar, slots)
	*short = shortlist{slots[:count], bar, deadline}
}
