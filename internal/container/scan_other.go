//go:build !amd64

package container

func highest(entries []entry, slots []int32, now float64, bar rank) (int, rank) {
	return plainHighest(entries, slots, now, bar)
}

func reaching(entries []entry, slots []int32, deadline float64, bar rank, room []int32) int {
	return plainReaching(entries, slots, deadline, bar, room)
}
