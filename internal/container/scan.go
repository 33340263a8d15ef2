package container

// A Kinetic spends most of its time in these two scans over a list of slots.
// On amd64 they have twins in assembly, which take half the instructions.

// plainHighest returns the highest rank and its index in the list, or the bar and -1 if all are below it.
func plainHighest(entries []entry, slots []int32, now float64, bar rank) (best int, highest rank) {
	best, highest = -1, bar
	for i, slot := range slots {
		r := entries[slot].rankAt(now)
		if !r.below(highest) {
			best, highest = i, r
		}
	}
	return best, highest
}

// plainReaching lists the slots that reach a bar by a deadline. The room must be as long as slots.
func plainReaching(entries []entry, slots []int32, deadline float64, bar rank, room []int32) (count int) {
	for _, slot := range slots {
		r := entries[slot].rankAt(deadline)
		// No processor would predict a branch here, so every slot is written, and kept only by counting it.
		room[count] = slot
		losesTie := (int64(bar.order) - int64(r.order)) >> 63 // -1 or 0
		if r.bits+losesTie >= bar.bits {
			count++
		}
	}
	return count
}
