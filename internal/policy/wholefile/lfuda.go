package wholefile

import "cacheadvisor/internal/sim"

// LFUDA is LFU with dynamic ageing, from Arlitt et al., "Evaluating Content Management Techniques for Web Proxy
// Caches". It evicts the lowest age + requests, so objects that were popular once do not stay for ever.
func LFUDA(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule { return newGreedyDual(s, false) })
}
