package policy

import "cacheadvisor/internal/sim"

var arcEntry = &Entry{
	Name: "arc", Source: "Megiddo and Modha, ARC: A Self-Tuning, Low Overhead Replacement Cache (2003)" + asInPeer,
	Params:      wholeFileParams(oneOf("step", "the unit by which the split moves; libCacheSim's is a byte, the paper's a file", "byte", "file").try("byte", "file")),
	Description: "Splits the cache between files seen once and files seen again, and moves the split by what it regrets evicting.",
	build: func(spec Spec) sim.Factory {
		return storageOf(spec).with(func(s *shelf) rule {
			return &arc{shelf: s, order: newFifos(s), byFile: spec.Word("step") == "file"}
		})
	},
}

const (
	arcOnce = iota + 1
	arcAgain
	arcOnceGhost
	arcAgainGhost
)

type arc struct {
	*shelf
	order fifos
	// target is the bytes that files seen once should have.
	target float64
	byFile bool
	// found is the queue that the latest request found its object in.
	found uint8
}

func (a *arc) hit(id int32) bool {
	switch a.found = a.slots[id].queue; a.found {
	case arcOnce, arcAgain:
		a.order.move(arcAgain, id)
		return true
	case arcOnceGhost:
		a.target = min(a.target+a.step(id, arcOnceGhost, arcAgainGhost), float64(a.env.Capacity))
		a.order.remove(id)
	case arcAgainGhost:
		a.target = max(a.target-a.step(id, arcAgainGhost, arcOnceGhost), 0)
		a.order.remove(id)
	}
	return false
}

// step is how far the target moves for a request found among some ghosts.
func (a *arc) step(id int32, ghosts, others uint8) float64 {
	step := max(float64(a.order.bytes[others])/float64(a.order.bytes[ghosts]), 1)
	if a.byFile {
		step *= float64(a.slots[id].cost)
	}
	return step
}

func (a *arc) admit(id int32) {
	bytes := &a.order.bytes
	for a.lacksRoomFor(id) {
		once := bytes[arcOnce] + bytes[arcOnceGhost]
		switch {
		case a.found != absent:
		case once+a.slots[id].cost <= a.env.Capacity:
			if once+bytes[arcAgain]+bytes[arcAgainGhost] >= 2*a.env.Capacity && bytes[arcAgainGhost] > 0 {
				a.order.remove(a.order.oldest(arcAgainGhost))
			}
		case bytes[arcOnceGhost] > 0:
			a.order.remove(a.order.oldest(arcOnceGhost))
		default:
			a.evict(a.order.remove(a.order.oldest(arcOnce)))
			continue
		}
		a.demote()
	}
	if a.found == absent {
		a.order.push(arcOnce, id)
	} else {
		a.order.push(arcAgain, id)
	}
	a.insert(id)
}

// demote evicts one object and keeps its ghost.
func (a *arc) demote() {
	from, ghosts := uint8(arcAgain), uint8(arcAgainGhost)
	once := float64(a.order.bytes[arcOnce])
	if once > 0 && (once > a.target || once == a.target && a.found == arcAgainGhost) || a.order.bytes[arcAgain] == 0 {
		from, ghosts = arcOnce, arcOnceGhost
	}
	victim := a.order.oldest(from)
	a.order.move(ghosts, victim)
	a.evict(victim)
}
