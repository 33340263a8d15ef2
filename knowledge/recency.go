package knowledge

import (
	"math"

	"cacheadvisor/internal/workload"
)

// addRecency replaces what the simple models say of shuffled views, for a workload
// whose views bunch. A video is in play for the given share of the period at each view.
func (p *physics) addRecency(groups []workload.Group, playing float64) {
	reuseOf := workload.ReuseOf(p.Traits)
	reuses := make([]workload.Reuse, len(groups))
	var newVideos float64 // after the warm-up
	for i, g := range groups {
		reuses[i] = reuseOf(g.Views)
		for _, first := range reuses[i].FirstViews {
			newVideos += g.Videos * indicator(first >= p.Warmup) / float64(len(reuses[i].FirstViews))
		}
	}
	videos, repeats := float64(p.Objects), max(1, float64(p.Requests-p.Objects))
	// keeping is the space and the hits of a cache that keeps each video for so long after a view.
	keeping := func(stay float64) (at point) {
		for i, g := range groups {
			kept := stay * (1 - stay/2) // after the last view, which may be near the end
			for _, gap := range reuses[i].Gaps {
				each := (g.Views - 1) / float64(len(reuses[i].Gaps))
				kept += each * min(gap, stay)
				at.y += g.Videos * each * indicator(gap <= stay) / repeats
			}
			at.x += g.Videos * min(1, kept) / videos
		}
		return at
	}
	p.recent = curve{{0, 0}}
	for stay := 0x1p-30; stay <= 1; stay *= 2 {
		p.recent = append(p.recent, keeping(stay))
	}
	p.inPlay = keeping(min(1, playing)).x
	p.strength = workload.Strength(p.Traits)

	// Only the first views that come after the warm-up must miss.
	storable := 1 - p.NoStore
	firstShare := math.Min(1, newVideos/(1-p.Warmup)/videos)
	best := storable * (1 - firstShare*videos/float64(p.Requests))
	bestOffload := storable - firstShare*(storable-p.ceiling[offload])
	p.ceiling = values{hits: best, delays: 1 - best, misses: 1 - best, offload: bestOffload}
}
