package proxymodel

import (
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
)

// Nginx is one LRU queue of whole files, or of slices if slice is above 0. An object is stored on request number
// minUses, or at once if it lies within a file's first prefix bytes.
func Nginx(slice int64, minUses int, prefix int64) sim.Factory {
	return wholefile.Runs(wholefile.RunOptions{
		Storage: wholefile.Storage{Slice: sim.Length{Bytes: slice}, Uses: minUses, Footprint: inBlocks},
		Refresh: true, Prefix: prefix, FetchSlices: slice > 0, Managed: true,
	})
}
