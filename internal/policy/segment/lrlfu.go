package segment

import "cacheadvisor/internal/sim"

// LRLFU is the policy of Satsiou, "Frequency-Based Cache Management Policies" (2004), §2.2.3.
//
//   - Cache A holds prefixes. A new video's prefix is always admitted, in place of the least valued ones.
//   - Cache B holds later segments. Each later access may add one, if its video is valued above the videos
//     whose last segments must go for it.
//   - In both, a video's caching value is n/(Tc−Tr): how often it was asked for, and how lately.
//
// [twoPools] runs the two caches.
func LRLFU(layout Layout) sim.Factory { return twoPoolsFactory(layout, byFrequency) }

// byFrequency is the caching value n/(Tc−Tr), the same for every segment of a video.
func byFrequency(p *pool, video int32, _ int64) float64 {
	return 1 / float64(p.records[video].views)
}
