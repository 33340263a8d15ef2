package advisor

import (
	"context"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// A Simulation is one policy with one cache on one trace.
type Simulation struct {
	Trace *model.Trace
	// Policy is a name with any settings, such as "nginx:slice=1MiB".
	Policy string
	Cache  model.CacheSize
	// Warmup is the share of the views that fill the cache before counting begins.
	Warmup float64
	// Startup is in seconds, 2 if 0. DiskBandwidth is in bits a second, 0 for no limit.
	Startup, DiskBandwidth float64
}

// Simulate replays the whole trace.
func Simulate(ctx context.Context, s Simulation) (model.Outcome, error) {
	trace, err := accepted(s.Trace)
	if err != nil {
		return model.Outcome{}, err
	}
	if err := checkCache(s.Cache, s.Startup, s.DiskBandwidth); err != nil {
		return model.Outcome{}, err
	}
	if !(s.Warmup >= 0 && s.Warmup < 1) {
		return model.Outcome{}, badinput.Errorf("a warm-up of %g is out of range; give a share below 1", s.Warmup)
	}
	spec, err := policy.Parse(s.Policy)
	if err != nil {
		return model.Outcome{}, err
	}
	plan, err := sim.NewPlan(trace, sim.Options{Warmup: s.Warmup, Startup: s.Startup, DiskBandwidth: s.DiskBandwidth})
	if err != nil {
		return model.Outcome{}, err
	}
	parts, err := plan.Run(ctx, spec.Factory(), plan.Capacity(s.Cache))
	return sim.Total(parts), err
}
