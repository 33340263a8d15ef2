package selection

import (
	"context"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// A Likeness is a policy's byte hit ratio at one cache size, on a log and on its traits.
type Likeness struct {
	CacheShare float64 `json:"cache_share"`
	Log        float64 `json:"log_bhr"`
	Traits     float64 `json:"traits_bhr"`
}

// CompareWithTraits runs a policy on a log and on traces made from traits, with
// caches of 1 to 20% of the log's catalogue.
func CompareWithTraits(
	ctx context.Context, log *model.Trace, traits model.Traits, spec policy.Spec, options sim.Options,
) ([]Likeness, error) {
	const seeds = 2
	shares := []float64{0.01, 0.02, 0.05, 0.1, 0.2}
	bytesOf := func(share float64) int64 { return max(1, int64(share*float64(log.CatalogueBytes())/log.Kept())) }
	// The log's samples suit a range of sizes around theirs, and traits are scaled for the smallest.
	recorded := FromLog(log, bytesOf(shares[len(shares)/2]), options)
	described := FromTraits(traits, bytesOf(shares[0]), options)
	return progress.Map(ctx, shares, func(ctx context.Context, share float64) (Likeness, error) {
		cache := model.CacheSize{Bytes: bytesOf(share)}
		sample, _ := recorded.TraceFor(cache.Bytes)
		onLog, err := sample.Scores(ctx, spec, cache)
		if err != nil {
			return Likeness{}, err
		}
		onTraits := Of(spec)
		err = Comparison{Workload: described, Cache: cache}.Run(ctx, onTraits, seeds)
		return Likeness{share, onLog.BHR, onTraits[0].Scores.BHR}, err
	})
}

// MeanGap is the mean absolute difference between the log and the traits.
func MeanGap(points []Likeness) (gap float64) {
	for _, p := range points {
		gap += max(p.Log-p.Traits, p.Traits-p.Log) / float64(len(points))
	}
	return gap
}
