package heap

import (
	"math"

	"cacheadvisor/internal/column"
)

// Kinetic finds the highest of many curves, exactly, as time moves forward.
//
// It keeps ever shorter shortlists, as quickselect does. Each has a bar and a
// deadline: until then, no curve on a longer list can reach the bar. A query
// scans only the shortest list, and merges it back when it is out of date or
// has nothing left above its bar. Most changes touch one entry of the longest
// list, and cost the same however many there are.
type Kinetic struct {
	lists  []shortlist
	places []place
	turn   uint32 // varies the samples
}

type shortlist struct {
	entries  []entry
	bar      rank
	deadline int64
}

// A place is where an id is. Its index counts from 1, and is 0 for none.
type place struct{ list, index int32 }

const (
	scanned  = 32 // the longest list that is scanned rather than split
	samples  = 6
	maxLists = 32
)

// NewKinetic makes a queue for ids below n.
func NewKinetic(n int) Kinetic {
	k := Kinetic{lists: make([]shortlist, 1, maxLists), places: make([]place, n)}
	k.lists[0] = shortlist{bar: anyScore, deadline: math.MaxInt64}
	return k
}

// Places is the array that has a row for each id.
func (k *Kinetic) Places() column.Column { return column.Of(k.places) }

// Set adds an id or changes its curve.
func (k *Kinetic) Set(id int32, curve Curve, use Use) {
	at := k.places[id]
	if at.index == 0 {
		k.lists[0].entries = append(k.lists[0].entries, entry{})
		at.index = int32(len(k.lists[0].entries))
		k.places[id] = at
	}
	e := &k.lists[at.list].entries[at.index-1]
	e.Curve, e.time, e.until, e.order, e.id = curve, use.Time, use.Until, use.Order, id
	list := int(at.list)
	for list+1 < len(k.lists) && !e.rankAt(k.lists[list+1].deadline).below(k.lists[list+1].bar) {
		list++
	}
	if list != int(at.list) {
		k.move(at, list)
	}
}

// Remove takes an id out if it is in.
func (k *Kinetic) Remove(id int32) {
	if at := k.places[id]; at.index != 0 {
		k.vacate(at)
		k.places[id] = place{}
	}
}

func (k *Kinetic) move(at place, list int) {
	to := &k.lists[list]
	to.entries = append(to.entries, k.lists[at.list].entries[at.index-1])
	k.vacate(at)
	k.places[to.entries[len(to.entries)-1].id] = place{int32(list), int32(len(to.entries))}
}

func (k *Kinetic) vacate(at place) {
	s := &k.lists[at.list]
	last := len(s.entries) - 1
	if int(at.index) <= last {
		s.entries[at.index-1], k.places[s.entries[last].id] = s.entries[last], at
	}
	s.entries = s.entries[:last]
}

// Max returns the id with the highest score that counts, or -1 if there is none.
func (k *Kinetic) Max(now int64) (id int32, score float64) {
	for k.shortest().deadline < now {
		k.merge()
	}
	for {
		for len(k.shortest().entries) > scanned && len(k.lists) < maxLists {
			k.split(now)
		}
		entries, bar := k.shortest().entries, k.shortest().bar
		if best, highest := highestOf(entries, 1, now, bar); best >= 0 {
			return entries[best].id, highest.score()
		}
		if bar == anyScore {
			return -1, 0
		}
		for k.shortest().bar == bar {
			k.merge()
		}
	}
}

// highestOf looks at every stride-th entry. It returns -1 if all are below the bar.
func highestOf(entries []entry, stride int, now int64, bar rank) (best int, highest rank) {
	best, highest = -1, bar
	for i := 0; i < len(entries); i += stride {
		r := entries[i].rankAt(now)
		if r.bits == highest.bits && r.order <= highest.order {
			best, highest = i, r
		}
		if r.bits > highest.bits {
			best, highest = i, r
		}
	}
	return best, highest
}

func (k *Kinetic) shortest() *shortlist { return &k.lists[len(k.lists)-1] }

func (k *Kinetic) merge() {
	entries := k.shortest().entries
	k.lists = k.lists[:len(k.lists)-1]
	long := k.shortest()
	for i := range entries {
		k.places[entries[i].id] = place{int32(len(k.lists) - 1), int32(len(long.entries) + i + 1)}
	}
	long.entries = append(long.entries, entries...)
}

// split starts a shorter list. Its bar is the best of a few samples, and its
// deadline comes just before another of them gets there.
func (k *Kinetic) split(now int64) {
	from := len(k.lists) - 1
	k.lists = k.lists[:from+2]
	long, short := &k.lists[from], &k.lists[from+1]
	k.turn += 0x9e3779b9
	stride := len(long.entries) / samples
	sample := long.entries[uint64(k.turn)*uint64(stride)>>32:]
	best, bar := highestOf(sample, stride, now, long.bar)
	deadline, root := long.deadline, math.Sqrt(bar.score())
	for i := 0; i < len(sample); i += stride {
		if at := sample[i].reaches(bar.score(), root); i != best && at < float64(deadline) {
			deadline = max(now, int64(at)-1)
		}
	}
	short.entries, short.bar, short.deadline = short.entries[:0], bar, deadline
	var noted [group]uint8
	for end := len(long.entries); end > 0; end -= group {
		start := max(0, end-group)
		entries := long.entries[start:end]
		for n := note(&noted, entries, deadline, bar.bits); n > 0; n-- {
			if i := int(noted[n-1]); !entries[i].rankAt(deadline).below(bar) {
				k.move(place{int32(from), int32(start + i + 1)}, from+1)
			}
		}
	}
}

const group = 256

// note lists the entries whose score reaches a bar by a deadline. Doing that
// without a branch first is faster than moving each as it is found.
//
//go:noinline
func note(noted *[group]uint8, entries []entry, deadline, bar int64) (n int) {
	for i := range entries {
		noted[uint8(n)] = uint8(i)
		n += int(uint64(bar-1-entries[i].rankAt(deadline).bits) >> 63)
	}
	return n
}
