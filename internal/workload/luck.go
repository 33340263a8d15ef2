package workload

import "cacheadvisor/model"

// SizeLuck is the range, in 95% of catalogues with these traits, of the mean size
// of a viewed video over the mean size of all. Where a few videos draw most views,
// whether those happen to be long or short moves every figure that counts bytes.
func SizeLuck(t model.Traits) (low, high float64) {
	// A further draw falls between the extremes of 39 with a chance of 38 in 40.
	const draws = 39
	// Further down, the luck of single videos averages out.
	const head = 2000
	if t.Popularity != "" {
		return 1, 1 // their sizes were measured
	}
	groups, top := Popularity(t), t
	top.Objects = min(t.Objects, head)
	low, high = 1, 1
	for seed := range uint64(draws) {
		sizes := videoSizes(top, stream(seed+1, sizeStream))
		luck := 1.0
		for _, group := range groups {
			videos := min(int(group.Videos), len(sizes))
			for _, size := range sizes[:videos] {
				luck += group.Views / float64(t.Requests) * (float64(size)/float64(t.VideoSize) - 1)
			}
			sizes = sizes[videos:]
		}
		low, high = min(low, luck), max(high, luck)
	}
	return low, high
}
