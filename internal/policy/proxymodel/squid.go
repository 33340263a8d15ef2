package proxymodel

import (
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
)

// SquidSwapLow is the percentage of its cache_dir that Squid purges down to.
const SquidSwapLow = 90

// Squid keeps whole files under the rule "lru", "lfuda" or "gdsf". A miss on part of one fetches all of it,
// unless passRanges is set.
func Squid(rule string, passRanges bool) sim.Factory {
	storage := wholefile.Storage{
		FullOnly: passRanges, Footprint: inBlocks,
		Usable: func(capacity int64) int64 { return capacity / 100 * SquidSwapLow },
	}
	switch rule {
	case "lfuda":
		return wholefile.LFUDA(storage)
	case "gdsf":
		return wholefile.GDSF(storage)
	}
	return wholefile.LRU(storage)
}
