package knowledge

import (
	"cmp"
	"math"
	"slices"

	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
)

// featureVersion numbers the features and the targets. Raise it when they
// change, and stored regressions are fitted anew as they are opened.
const featureVersion, featureCount = 1, 22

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
}

func (w Workload) check() error { return trait.Check(w.Traits) }

func newPhysics(w Workload) physics {
	session, groups := workload.SessionOf(w.Session), coarse(workload.Popularity(w.Traits))
	p := physics{Workload: w, limits: limits{watched: session.Mean()}}
	videos, repeats := float64(w.Objects), max(1, float64(w.Requests-w.Objects))
	playing := p.watched * float64(w.VideoSize) * 8 / w.Bitrate / w.Period
	var whole, parts []piece
	var fetched float64
	for _, g := range groups {
		whole = append(whole, piece{g.Videos / videos, g.Videos * (g.Views - 1) / repeats})
		p.inPlay -= g.Videos / videos * math.Expm1(-g.Views*playing)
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
	p.ceiling = values{hits: best, delays: 1 - best, misses: 1 - best, offload: max(0, storable*(1-fetched/p.watched/float64(w.Requests)))}
	return p
}

// coarse merges groups whose views differ by less than a tenth.
func coarse(groups []workload.Group) (merged []workload.Group) {
	for _, g := range groups {
		if last := len(merged) - 1; last >= 0 && g.Views > 0.9*merged[last].Views {
			m := &merged[last]
			m.Views, m.Videos = (m.Views*m.Videos+g.Views*g.Videos)/(m.Videos+g.Videos), m.Videos+g.Videos
		} else {
			merged = append(merged, g)
		}
	}
	return merged
}

type piece struct{ space, hits float64 }

func bestFirst(pieces []piece) curve {
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.hits/b.space, a.hits/a.space) })
	c := curve{{0, 0}}
	for i, p := range pieces {
		c = append(c, point{c[i].x + p.space, c[i].y + p.hits})
	}
	return c
}

// che has each video stay for a fixed time after a view, for times up to the whole period.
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

// features describes a cache on this workload by the quantities that decide how
// policies behave. A weight says how fast behaviour changes with its feature;
// they are the maximum-likelihood length scales on the default sweep, rounded.
func (p physics) features(share float64) (values, weights []float64) {
	add := func(weight, value float64) { values, weights = append(values, value), append(weights, weight) }
	soft := func(x float64) float64 { return math.Log(x + 0.02) }
	full := func(x float64) float64 { return x / (1 + x) }
	size, startup := float64(p.VideoSize), p.Startup*p.Bitrate/8
	const prefix = 1 << 20 // of the policies that reserve a tenth of the cache for prefixes

	add(1.2, math.Log(share))
	add(1.3, soft(p.hottest.at(share)))
	add(0.7, soft(p.bestParts.at(share)))
	add(1.7, soft(p.recent.at(share)))
	add(0.7, p.recent.at(share/p.watched))
	add(0.5, p.recent.at(10*share))
	add(1.7, p.recent.at(share*size/10/min(prefix, size)))
	add(1.4, full(share/max(p.Cacheable, 1e-3)))
	add(1.8, math.Log(float64(p.Requests)/float64(p.Objects)))
	add(1, p.Zipf)
	add(0.7, math.Log(p.watched))
	add(0.7, p.finished)
	add(0.9, math.Log(size))
	add(1.1, full(p.inPlay/share))
	add(0.4, full(3/math.Sqrt(share*p.sweptVideos())))
	add(0.3, p.SizeSpread)
	add(0.8, full(10*startup/size))
	add(0.5, map[bool]float64{true: 1}[startup > prefix])

	// These count only once a sweep has varied them.
	demand := float64(p.Requests) * p.watched * size * 8 / p.Period
	add(2, map[bool]float64{true: demand / (demand + p.DiskBandwidth)}[p.DiskBandwidth > 0])
	add(2, full(float64(p.Drift)*math.Sqrt(float64(p.Requests)/float64(max(p.DriftEvery, 1)))/float64(p.Objects)))
	add(2, math.Log(float64(max(p.Sites, 1))))
	add(1, p.Warmup)
	return values, weights
}

// sweptVideos is the catalogue that the default sweep would scale this workload
// down to. It knows nothing of larger ones, so they are taken to behave alike.
func (p physics) sweptVideos() float64 {
	const views, fewest = 25_000, 500
	return min(float64(p.Objects), max(fewest, views*float64(p.Objects)/float64(p.Requests)))
}
