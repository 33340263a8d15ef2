package wholefile

import "cacheadvisor/internal/sim"

// GDSF is Greedy-Dual-Size-Frequency, from Arlitt et al., "Evaluating Content Management Techniques for Web Proxy
// Caches", as libCacheSim implements it. It evicts the lowest age + requests/size, and so favours small objects.
func GDSF(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule { return newGreedyDual(s, true) })
}
