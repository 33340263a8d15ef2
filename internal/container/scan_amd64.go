package container

import "golang.org/x/sys/cpu"

func highest(entries []entry, slots []int32, now float64, bar rank) (int, rank) {
	if !cpu.X86.HasAVX {
		return plainHighest(entries, slots, now, bar)
	}
	best, bits := highestAVX(&entries[0], slots, now, bar.bits, bar.order)
	if best < 0 {
		return best, bar
	}
	return best, rank{bits, entries[slots[best]].order}
}

func reaching(entries []entry, slots []int32, deadline float64, bar rank, room []int32) int {
	if !cpu.X86.HasAVX {
		return plainReaching(entries, slots, deadline, bar, room)
	}
	return reachingAVX(&entries[0], slots, deadline, bar.bits, bar.order, room[:len(slots)])
}

//go:noescape
func highestAVX(entries *entry, slots []int32, now float64, bar int64, order int32) (best int, bits int64)

//go:noescape
func reachingAVX(entries *entry, slots []int32, now float64, bar int64, order int32, room []int32) (count int)
