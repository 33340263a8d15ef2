package advisor

import (
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

func money(q question, r recommendation) *Money {
	if q.OriginPrice == 0 {
		return nil
	}
	const month = 30 * 24 * 3600
	noCache := q.OriginPrice * watchedBytes(q) / 1e9 * month / q.Traits.Period
	bill := func(offload float64) float64 { return units.Round(noCache*(1-offload), 6) }
	m := &Money{PricePerGB: q.OriginPrice, NoCache: bill(0), Recommended: bill(r.Pick.Scores.Offload)}
	if r.baseline != nil {
		m.Baseline = new(bill(r.baseline.Scores.Offload))
	}
	return m
}

// watchedBytes is what viewers take in the workload's period.
func watchedBytes(q question) (bytes float64) {
	if q.Trace == nil {
		return workload.WatchedBytes(q.Traits)
	}
	for read := range q.Trace.Video {
		from, to := q.Trace.Range(read)
		bytes += float64(to - from)
	}
	return bytes / q.Trace.Kept()
}
