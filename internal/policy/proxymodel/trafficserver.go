package proxymodel

import (
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
)

// TrafficServer is a circular disk, which is FIFO. It stores only whole responses, or slices if slice is above 0,
// on request number promote.
func TrafficServer(slice int64, promote int) sim.Factory {
	storage := wholefile.Storage{
		Slice: sim.Length{Bytes: slice}, Uses: promote, Footprint: inFragments,
		Usable: func(capacity int64) int64 { return max(0, capacity-min(4<<20, capacity/32)) },
	}
	if slice > 0 {
		return wholefile.Runs(wholefile.RunOptions{Storage: storage, FetchSlices: true})
	}
	storage.FullOnly = true
	return wholefile.FIFO(storage)
}

// inFragments is an object in Traffic Server: fragments of 1 MiB, the last one
// padded to a unit that grows with its size.
func inFragments(size int64) int64 {
	const fragment, header = 1 << 20, 1024
	full, rest := size/fragment*fragment, size%fragment+header
	switch {
	case rest > 256<<10 || size == fragment:
		return full + roundUp(rest, 32<<10)
	case rest > 32<<10:
		return full + roundUp(rest, 4<<10)
	}
	return full + roundUp(rest, 512)
}
