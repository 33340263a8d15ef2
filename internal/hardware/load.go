package hardware

import (
	"context"
	"slices"

	"cacheadvisor/internal/sim"
)

// A Load is what the busiest site asks of its hardware, at full size.
type Load struct {
	Origin, DiskReads Rate
	// Written is in bytes a second.
	Written float64
	// Total is what the trace counted at all sites, for shares.
	Total Bytes
}

// CountedTime is when the first view after the warm-up begins, and when the last read does, in seconds.
func CountedTime(plan sim.Plan) (start, end float64) {
	t, first := plan.Trace, int(plan.FirstCounted())
	if t.View != nil {
		first = slices.Index(t.View, plan.FirstCounted())
	}
	return float64(t.Time[first]) / 1000, float64(t.Time[len(t.Time)-1]) / 1000
}

// Measure takes the load from the trace's own times, which must span some after the
// warm-up. Each figure is that of the site at which it is highest.
func (s Sites) Measure(ctx context.Context) (load Load, err error) {
	const mostWindows = 2_000_000 // of all sites, to bound the memory
	type site struct {
		origin, disk *meter
		written      float64
	}
	start, end := CountedTime(s.Plan)
	sites := make([]site, s.Plan.Sites())
	for i := range sites {
		windows := mostWindows / len(sites)
		sites[i] = site{origin: newMeter(start, end, windows), disk: newMeter(start, end, windows)}
	}
	load.Total, err = s.replay(ctx, func(f *flow) {
		at, time := &sites[f.Site], float64(f.Time)/1000
		at.origin.add(time, f.seconds, f.Origin)
		at.disk.add(time, f.seconds, f.FromDisk)
		if time >= start && time <= end {
			at.written += f.Written
		}
	})
	toFullSize := 1 / s.Plan.Trace.Kept()
	for _, at := range sites {
		load.Origin = highest(load.Origin, at.origin.rate().Times(toFullSize))
		load.DiskReads = highest(load.DiskReads, at.disk.rate().Times(toFullSize))
		load.Written = max(load.Written, toFullSize*at.written/(end-start))
	}
	return load, err
}

// Estimate is the load of an audience whose views are like those of the trace, and are shared evenly by the sites.
func (s Sites) Estimate(ctx context.Context, a Audience) (load Load, err error) {
	// Some policies take a view chunk by chunk, and its chunks do not arrive independently.
	type view struct{ seconds, origin, disk float64 }
	views := make([]view, s.Plan.Trace.Views())
	load.Total, err = s.replay(ctx, func(f *flow) {
		v := &views[f.View]
		v.seconds += f.seconds
		v.origin += f.Origin
		v.disk += f.FromDisk
	})
	if err != nil {
		return load, err
	}
	var origin, disk pulses
	for _, v := range views[s.Plan.FirstCounted():] {
		origin.add(v.seconds, v.origin)
		disk.add(v.seconds, v.disk)
	}
	timesASecond := a.Watched / load.Total.Watched
	load.Origin = origin.rate(timesASecond, a, s.Plan.Sites())
	load.DiskReads = disk.rate(timesASecond, a, s.Plan.Sites())
	load.Written = load.Total.Written * timesASecond
	return load, nil
}
