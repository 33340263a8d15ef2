package workload

import (
	"math"

	"cacheadvisor/model"
)

// OneStream is what one site sees of one rendition, if views are spread evenly over
// both. Many videos are seen there once or never, so it is a workload with fewer
// videos and fewer repeats. A cache's share of the whole catalogue, times shareScale,
// is its share of this one.
func OneStream(t model.Traits) (one model.Traits, shareScale float64) {
	sites, rungs := float64(max(1, t.Sites)), float64(max(1, len(ladderOf(t))))
	chance := 1 / (sites * rungs)
	if chance == 1 {
		return t, 1
	}
	var seen, seenAgain float64
	for _, g := range Popularity(t) {
		never := math.Pow(1-chance, g.Views)
		once := g.Views * chance * math.Pow(1-chance, g.Views-1)
		seen += g.Videos * (1 - never)
		seenAgain += g.Videos * max(0, 1-never-once)
	}
	one = t
	one.Sites, one.SiteShift, one.SiteSkew, one.Ladder, one.Popularity = 0, 0, 0, "", ""
	one.VideoSize, one.Bitrate = max(1, t.VideoSize/int64(rungs)), t.Bitrate/rungs
	one.Objects = max(1, int64(math.Round(seen)))
	one.Cacheable = min(1, max(seenAgain, 1)/float64(one.Objects))
	one.Requests = max(int64(chance*float64(t.Requests)), one.Objects+repeated(one))
	return one, float64(t.Objects) / sites / float64(one.Objects)
}
