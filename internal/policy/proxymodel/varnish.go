package proxymodel

import (
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
)

// Varnish is LRU of whole files. A miss on part of one fetches all of it, unless passRanges is set.
func Varnish(passRanges bool) sim.Factory {
	return wholefile.LRU(wholefile.Storage{FullOnly: passRanges, Footprint: inBlocks})
}
