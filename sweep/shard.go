package sweep

import (
	"cmp"
	"slices"
)

// shardOf deals the jobs out, largest first, each to the shard with the least
// work so far, and returns the shard of each, from 1.
func shardOf(jobs []job, shards int) []int {
	order := make([]int, len(jobs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(jobs[b].work(), jobs[a].work()) })
	shard, loads := make([]int, len(jobs)), make([]int64, shards)
	for _, i := range order {
		lightest := slices.Index(loads, slices.Min(loads))
		shard[i] = lightest + 1
		loads[lightest] += jobs[i].work()
	}
	return shard
}

// unfinished lists the shards that have a job left.
func unfinished(shardOf []int, done func(job int) bool) []int {
	var shards []int
	for job, shard := range shardOf {
		if !done(job) {
			shards = append(shards, shard)
		}
	}
	slices.Sort(shards)
	return slices.Compact(shards)
}
