package heap

import "math"

// A Line is a score that grows with time: Slope·(t − Origin). Of equal scores,
// the one with the lower Order wins.
type Line struct {
	Slope, Origin float64
	Order         int32
	ID            int32
}

// At is the score at a time.
func (l *Line) At(now float64) float64 { return l.Slope * (now - l.Origin) }

// A Tournament finds the highest of many lines as whole-numbered time moves
// forward (a kinetic tournament tree). Each node remembers the winner below it
// and the first time at which any match below it could go the other way, so a
// query replays only the matches that have expired.
type Tournament struct {
	nodes []match // a complete binary tree from index 1, with the leaves last
	free  []int32
}

type match struct {
	Line
	expires float64
}

var (
	vacant = match{Line{ID: -1}, math.Inf(1)}
	stale  = math.Inf(-1)
)

// Add enters a line whose ID is not negative, and returns its slot, from 1.
func (t *Tournament) Add(line Line, now float64) int32 {
	if len(t.free) == 0 {
		t.grow()
	}
	slot := t.free[len(t.free)-1]
	t.free = t.free[:len(t.free)-1]
	t.Replace(slot, line, now)
	return slot
}

// Remove takes out the line in a slot.
func (t *Tournament) Remove(slot int32, now float64) {
	t.Replace(slot, vacant.Line, now)
	t.free = append(t.free, slot)
}

// Replace puts another line in a slot.
func (t *Tournament) Replace(slot int32, line Line, now float64) {
	nodes := t.nodes
	i := len(nodes)/2 + int(slot) - 1
	old := nodes[i].ID
	nodes[i].Line = line
	if old >= 0 && old == nodes[1].ID {
		// Every match on the path is open again. Leave them to the next query,
		// by when the slot has often been filled anew.
		for i /= 2; i > 0; i /= 2 {
			nodes[i].expires = stale
		}
		return
	}
	for i /= 2; i > 0 && nodes[i].expires != stale; i /= 2 {
		winner, expires := nodes[i].ID, nodes[i].expires
		t.play(i, now)
		if winner == nodes[i].ID && winner != old && nodes[i].expires >= expires {
			return
		}
	}
}

// Max returns the highest line, or nil if there is none. The line is valid
// until the next change.
func (t *Tournament) Max(now float64) *Line {
	if len(t.nodes) == 0 {
		return nil
	}
	if t.nodes[1].expires <= now {
		t.replay(1, now)
	}
	if t.nodes[1].ID < 0 {
		return nil
	}
	return &t.nodes[1].Line
}

func (t *Tournament) replay(i int, now float64) {
	if t.nodes[2*i].expires <= now {
		t.replay(2*i, now)
	}
	if t.nodes[2*i+1].expires <= now {
		t.replay(2*i+1, now)
	}
	t.play(i, now)
}

func (t *Tournament) play(i int, now float64) {
	winner, loser := &t.nodes[2*i], &t.nodes[2*i+1]
	expires := winner.expires
	if loser.expires < expires {
		expires = loser.expires
	}
	if winner.ID < 0 {
		winner = loser
	} else if loser.ID >= 0 {
		lead := winner.At(now) - loser.At(now)
		if lead < 0 || lead == 0 && loser.Order < winner.Order {
			winner, loser, lead = loser, winner, -lead
		}
		if gain := loser.Slope - winner.Slope; gain > 0 {
			// Expire a little early, so that rounding cannot hide the crossing.
			crossing := now + lead/gain*(1-1e-9)
			if crossing < now+0.5 {
				crossing = now + 0.5
			}
			if crossing < expires {
				expires = crossing
			}
		}
	}
	t.nodes[i] = match{winner.Line, expires}
}

func (t *Tournament) grow() {
	old := t.nodes[len(t.nodes)/2:]
	leaves := max(2, 2*len(old))
	t.nodes = make([]match, 2*leaves)
	for i := range leaves {
		t.nodes[i], t.nodes[leaves+i] = match{vacant.Line, stale}, vacant
	}
	copy(t.nodes[leaves:], old)
	for slot := leaves; slot > len(old); slot-- {
		t.free = append(t.free, int32(slot))
	}
}
