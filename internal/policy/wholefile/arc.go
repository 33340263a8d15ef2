package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// ARC is the policy of Megiddo and Modha, "ARC: A Self-Tuning, Low Overhead Replacement Cache" (2003), as
// libCacheSim implements it. It splits the cache between objects seen once and objects seen again, and moves the
// split when an evicted object returns: by bytes, or by multiples of the object's size if byFile is set.
func ARC(storage Storage, byFile bool) sim.Factory {
	return storage.with(func(s *shelf) rule {
		return &arc{shelf: s, order: container.NewRings(s.slots), byFile: byFile}
	})
}

// The paper's lists T1, T2, B1 and B2.
const (
	arcOnce = iota + 1
	arcAgain
	arcOnceGhost
	arcAgainGhost
)

type arc struct {
	*shelf
	order container.Rings
	// target is the bytes that files seen once should have.
	target float64
	byFile bool
	// found is the queue that the latest request found its object in.
	found uint8
}

func (a *arc) hit(id int32) bool {
	a.found = a.slots[id].Queue
	switch a.found {
	case arcOnce, arcAgain:
		a.order.Move(arcAgain, id)
		return true
	case arcOnceGhost:
		a.target = min(a.target+a.step(id, arcOnceGhost, arcAgainGhost), float64(a.env.Capacity))
		a.order.Remove(id)
	case arcAgainGhost:
		a.target = max(a.target-a.step(id, arcAgainGhost, arcOnceGhost), 0)
		a.order.Remove(id)
	}
	return false
}

// step is how far the target moves for a request found among some ghosts.
func (a *arc) step(id int32, ghosts, others uint8) float64 {
	step := max(float64(a.order.Bytes[others])/float64(a.order.Bytes[ghosts]), 1)
	if a.byFile {
		step *= float64(a.slots[id].Cost)
	}
	return step
}

func (a *arc) admit(id int32) {
	bytes := &a.order.Bytes
	for a.lacksRoomFor(id) {
		once := bytes[arcOnce] + bytes[arcOnceGhost]
		switch {
		case a.found != absent: // its own ghost has made way
		case once+a.slots[id].Cost <= a.env.Capacity:
			historyIsFull := once+bytes[arcAgain]+bytes[arcAgainGhost] >= 2*a.env.Capacity
			if historyIsFull && bytes[arcAgainGhost] > 0 {
				a.order.Pop(arcAgainGhost)
			}
		case bytes[arcOnceGhost] > 0:
			a.order.Pop(arcOnceGhost)
		default:
			a.evict(a.order.Pop(arcOnce))
			continue
		}
		a.demote()
	}
	if a.found == absent {
		a.order.Push(arcOnce, id)
	} else {
		a.order.Push(arcAgain, id)
	}
	a.insert(id)
}

// demote evicts one object and keeps its ghost: the paper's REPLACE.
func (a *arc) demote() {
	from, ghosts := uint8(arcAgain), uint8(arcAgainGhost)
	once := float64(a.order.Bytes[arcOnce])
	overTarget := once > a.target || (once == a.target && a.found == arcAgainGhost)
	if (once > 0 && overTarget) || a.order.Bytes[arcAgain] == 0 {
		from, ghosts = arcOnce, arcOnceGhost
	}
	victim := a.order.Oldest(from)
	a.order.Move(ghosts, victim)
	a.evict(victim)
}
