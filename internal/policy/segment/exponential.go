package segment

import "cacheadvisor/internal/sim"

// Exponential is the policy of Wu, Yu and Wolf, "Segment-based proxy caching of multimedia streams" (2001), as
// Satsiou describes it under the name LRU-i in "Frequency-Based Cache Management Policies" (2004), §2.2.3.
//
//   - Cache A holds prefixes, by LRU.
//   - Cache B holds later segments, each twice as long as the one before. Each later access may add one, if it
//     is valued above the last segments that must go for it.
//   - The caching value of segment i is 1/((Tc−Tr)·i): recent videos first, and their early segments first.
//
// [twoPools] runs the two caches.
func Exponential(layout Layout) sim.Factory { return twoPoolsFactory(layout, byDistance) }

// byDistance is the caching value 1/((Tc−Tr)·i). Among prefixes i is always 1, which is LRU.
func byDistance(p *pool, video int32, upTo int64) float64 {
	if p.onlyPrefixes {
		return 1
	}
	_, _, i := p.layout.segmentAt(upTo-1, p.env.Trace.Size[video])
	return float64(i)
}
