package advisor

import (
	"context"
	"fmt"
	"math"

	"cacheadvisor/internal/hardware"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Shield is a shared parent cache behind sites that run the setting to be deployed.
// No other part of the advice includes it.
type Shield struct {
	CacheBytes int64 `json:"cache_bytes"`
	// Policy is the shield's own setting.
	Policy string `json:"policy"`
	// Offload is that of the sites and the shield together, and SitesOffload that of the sites alone.
	Offload      float64 `json:"offload"`
	SitesOffload float64 `json:"sites_offload"`
	// OriginMean is the bits a second that the shield takes from the origin.
	OriginMean float64 `json:"origin_mean_bps"`
	Writes
	// AtEdgesOffload is what the sites would save alone if they shared out the shield's disk, and ran AtEdgesPolicy.
	AtEdgesOffload float64 `json:"at_edges_offload"`
	AtEdgesPolicy  string  `json:"at_edges_policy"`
	// Bill is for the origin and for the disks of the sites and the shield. It is nil without prices.
	Bill *Bill `json:"bill_per_30_days,omitempty"`
}

func shieldOf(ctx context.Context, q question, c *selection.Candidate) (*Shield, error) {
	if q.Shield == 0 || q.workload == nil {
		return nil, nil
	}
	trace, _ := q.workload.TraceFor(min(q.Shield, q.siteCacheBytes()) * int64(q.sites)) // the best there is
	plan, err := trace.Plan()
	if err != nil {
		return nil, err
	}
	fetches, err := hardware.Sites{Plan: plan, Policy: c.Spec.Factory(), Bytes: q.cacheBytes}.Fetches(ctx)
	if err != nil {
		return nil, err
	}
	// This one trace says what share of the sites' fetches is left, and the ranking how large those are.
	ofWatched := func(bytes float64) float64 { return bytes / max(1, fetches.Total.Origin) * (1 - c.Scores.Offload) }

	s := &Shield{CacheBytes: q.Shield, SitesOffload: c.Scores.Offload, Offload: math.Inf(-1)}
	for _, spec := range shieldSettings(c.Spec) {
		origin, written, err := fetches.Shield(ctx, spec.Factory(), q.Shield)
		if err != nil {
			return nil, err
		}
		if offload := 1 - ofWatched(origin); offload > s.Offload {
			s.Policy, s.Offload = spec.Text, offload
			s.Writes = writesOf(ofWatched(written)*q.watchedRate(), q.Shield)
		}
	}
	s.OriginMean = bits((1 - s.Offload) * q.watchedRate())
	if q.OriginPrice > 0 {
		s.Bill = new(billOf(q.prices().Of(q.cacheBytes+q.Shield, s.Offload)))
	}

	s.AtEdgesOffload = math.Inf(-1)
	larger := plan.Capacity(model.CacheSize{Bytes: q.cacheBytes + q.Shield})
	for _, spec := range withEagerTwin(c.Spec) {
		parts, err := plan.Run(ctx, spec.Factory(), larger)
		if err != nil {
			return nil, err
		}
		if offload := 1 - ofWatched(float64(sim.Total(parts).OriginBytes)); offload > s.AtEdgesOffload {
			s.AtEdgesPolicy, s.AtEdgesOffload = spec.Text, offload
		}
	}
	return s, nil
}

// shieldSettings are those worth trying behind sites that run a policy. A shield is always a real proxy.
func shieldSettings(sites policy.Spec) []policy.Spec {
	if !policy.IsProxy(sites.Name) {
		return withEagerTwin(policy.MustParse("nginx:slice=1MiB:min-uses=2"))
	}
	return withEagerTwin(sites)
}

// withEagerTwin adds to a proxy's setting that stores late the one that stores at once,
// which does better on a disk with room to spare.
func withEagerTwin(spec policy.Spec) []policy.Spec {
	storesLate := policy.IsProxy(spec.Name) && max(spec.Number("min-uses"), spec.Number("promote")) > 1
	if !storesLate {
		return []policy.Spec{spec}
	}
	eager := spec.Name
	if slice := spec.Bytes("slice"); slice > 0 {
		eager = fmt.Sprintf("%s:slice=%s", spec.Name, units.ExactBytes(slice))
	}
	return []policy.Spec{spec, policy.MustParse(eager)}
}
