package workload

import (
	"math"
	"math/rand/v2"
	"sort"

	"cacheadvisor/model"
)

// applyTastes replaces each view's rank with the video that holds that rank at
// its site and time, and returns the sites. Only the first `ranked` videos,
// those viewed repeatedly, change places. The model is Satsiou's.
func applyTastes(t model.Traits, views []int32, ranked int, random *rand.Rand) []uint8 {
	sites := int(max(t.Sites, 1))
	if sites == 1 && t.Drift < 2 {
		return nil
	}
	order := make([][]int32, sites) // for each site, the video at each rank
	skewed := make([]func() int32, sites)
	for site := range order {
		order[site] = make([]int32, ranked)
		if site == 0 {
			for rank := range order[0] {
				order[0][rank] = int32(rank)
			}
		} else {
			copy(order[site], order[site-1])
			rerank(order[site:site+1], int(t.SiteShift), random)
		}
		if t.SiteSkew > 0 {
			skewed[site] = zipfSampler(ranked, max(0, t.Zipf-float64(site)*t.SiteSkew), random)
		}
	}
	siteOf := make([]uint8, len(views))
	for i, rank := range views {
		if t.Drift > 1 && i > 0 && int64(i)%(t.DriftEvery*int64(sites)) == 0 {
			rerank(order, int(t.Drift), random)
		}
		site := random.IntN(sites)
		siteOf[i] = uint8(site)
		if int(rank) < ranked {
			if t.SiteSkew > 0 {
				rank = skewed[site]()
			}
			views[i] = order[site][rank]
		}
	}
	if sites == 1 {
		return nil
	}
	return siteOf
}

// rerank moves the video at rank i to a random free rank below i+shift, in the
// same way in every order.
func rerank(orders [][]int32, shift int, random *rand.Rand) {
	ranks := len(orders[0])
	moved := make([]int32, ranks)
	var free []int32
	next := 0
	for rank := range moved {
		for ; next < min(ranks, rank+max(shift, 1)); next++ {
			free = append(free, int32(next))
		}
		pick := random.IntN(len(free))
		moved[rank] = free[pick]
		free[pick] = free[len(free)-1]
		free = free[:len(free)-1]
	}
	before := make([]int32, ranks)
	for _, order := range orders {
		copy(before, order)
		for rank, video := range before {
			order[moved[rank]] = video
		}
	}
}

// zipfSampler returns a function that draws ranks, from 0, by Zipf's law.
func zipfSampler(ranks int, alpha float64, random *rand.Rand) func() int32 {
	upTo := make([]float64, ranks)
	var sum float64
	for rank := range upTo {
		sum += math.Pow(float64(rank+1), -alpha)
		upTo[rank] = sum
	}
	return func() int32 { return int32(sort.SearchFloat64s(upTo, random.Float64()*sum)) }
}
