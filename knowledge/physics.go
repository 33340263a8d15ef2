package knowledge

import (
	"cmp"
	"math"
	"slices"

	"cacheadvisor/internal/workload"
)

// physics holds what simple models say about a workload. Caches are shares of
// the catalogue, and hits are shares of the ceiling.
type physics struct {
	Workload
	limits
	// finished is the share of views that reach the end.
	finished float64
	// hottest is the hits of keeping the most viewed videos whole; bestParts, of
	// keeping the most watched parts; recent, of LRU by Che's approximation.
	hottest, bestParts, recent curve
	// inPlay is the share of the videos that someone is watching at any moment.
	inPlay float64
	// strength is that of the recency; 0 for shuffled views.
	strength float64
}

func newPhysics(w Workload) physics {
	session, groups := workload.SessionOf(w.Session), coarse(workload.Popularity(w.Traits))
	p := physics{Workload: w, limits: limits{watched: session.Mean()}}
	videos, repeats := float64(w.Objects), max(1, float64(w.Requests-w.Objects))
	playing := p.watched * float64(w.VideoSize) * 8 / w.Bitrate / w.Period
	var whole, parts []piece
	var fetched float64 // by an infinite cache, in whole videos
	for _, g := range groups {
		whole = append(whole, piece{g.Videos / videos, g.Videos * (g.Views - 1) / repeats})
		p.inPlay -= g.Videos / videos * math.Expm1(-g.Views*playing)
		// Each stretch of a video, up to where the next audience leaves, is watched by those who stay.
		staying, reached := 1.0, 0.0
		for _, audience := range session {
			if length := g.Videos * (audience.Watched - reached); length > 0 {
				parts = append(parts, piece{length / videos, length * (g.Views - 1) * staying / repeats / p.watched})
				fetched += length * (1 - math.Pow(1-min(1, staying), g.Views))
			}
			staying, reached = staying-audience.Viewers, audience.Watched
		}
	}
	for _, audience := range session {
		if audience.Watched == 1 {
			p.finished += audience.Viewers
		}
	}
	p.hottest, p.bestParts, p.recent = bestFirst(whole), bestFirst(parts), che(groups, videos, repeats)
	storable := 1 - w.NoStore
	best := storable * (1 - videos/float64(w.Requests))
	bestOffload := max(0, storable*(1-fetched/p.watched/float64(w.Requests)))
	p.ceiling = values{hits: best, delays: 1 - best, misses: 1 - best, offload: bestOffload}
	if w.Recency != "" {
		p.addRecency(groups, playing)
	}
	return p
}

// coarse merges groups whose views differ by less than a tenth.
func coarse(groups []workload.Group) (merged []workload.Group) {
	for _, g := range groups {
		last := len(merged) - 1
		if last >= 0 && g.Views > 0.9*merged[last].Views {
			m := &merged[last]
			m.Views = (m.Views*m.Videos + g.Views*g.Videos) / (m.Videos + g.Videos)
			m.Videos += g.Videos
		} else {
			merged = append(merged, g)
		}
	}
	return merged
}

// A piece is something that a cache could keep: its share of the catalogue, and of the hits.
type piece struct{ space, hits float64 }

// bestFirst is the hits at each cache share when the pieces with the most hits for their space go in first.
func bestFirst(pieces []piece) curve {
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.hits/b.space, a.hits/a.space) })
	c := curve{{0, 0}}
	for i, p := range pieces {
		c = append(c, point{c[i].x + p.space, c[i].y + p.hits})
	}
	return c
}

// che is Che's approximation of LRU, in which each video stays for a fixed time after a view.
// Each such time, up to the whole period, gives one point: the space in use, and the hits.
func che(groups []workload.Group, videos, repeats float64) curve {
	c := curve{{0, 0}}
	for stay := 0x1p-30; stay <= 1; stay *= 2 {
		var at point
		for _, g := range groups {
			cached := -math.Expm1(g.Views * math.Log1p(-stay))
			at.x += g.Videos * cached / videos
			at.y += g.Videos * cached * (g.Views - 1) / repeats
		}
		c = append(c, at)
	}
	return c
}
