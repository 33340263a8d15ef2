package advisor

import (
	"context"

	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/sizing"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// Money is the origin's bill for 30 days of the workload.
type Money struct {
	PricePerGB  float64  `json:"price_per_gb"`
	Currency    string   `json:"currency,omitempty"`
	NoCache     float64  `json:"no_cache_per_30_days"`
	Recommended float64  `json:"recommended_per_30_days"`
	Baseline    *float64 `json:"baseline_per_30_days,omitempty"`
	// The rest is set if the disk has a price. Disk is that of the advice's cache.
	DiskPricePerTB float64 `json:"disk_price_per_tb,omitempty"`
	Disk           float64 `json:"disk_per_30_days,omitempty"`
}

// A Cost is what one policy costs at several sizes, from the smallest.
type Cost struct {
	Policy   string `json:"policy"`
	Bills    []Bill `json:"bills"`
	Cheapest Bill   `json:"cheapest"`
	// Any size from FlatFrom to FlatTo costs at most 5% more than the cheapest.
	FlatFrom int64 `json:"flat_from_bytes"`
	FlatTo   int64 `json:"flat_to_bytes"`
}

// A Bill is what a cache costs in 30 days.
type Bill struct {
	CacheBytes int64   `json:"cache_bytes"`
	Disk       float64 `json:"disk"`
	Origin     float64 `json:"origin"`
	Total      float64 `json:"total"`
}

func (q question) hasPrices() bool { return q.OriginPrice > 0 && q.DiskPrice > 0 }

func (q question) prices() sizing.Prices {
	const month = 30 * 24 * 3600
	return sizing.Prices{
		NoCache: q.OriginPrice * watchedBytes(q) / 1e9 * month / q.Traits.Period, PerByte: q.DiskPrice / 1e12,
	}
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

func billOf(b sizing.Bill) Bill {
	return Bill{b.CacheBytes, units.Round(b.Disk, 6), units.Round(b.Origin, 6), units.Round(b.Total(), 6)}
}

func money(q question, r recommendation) *Money {
	if q.OriginPrice == 0 {
		return nil
	}
	prices := q.prices()
	bill := func(offload float64) Bill { return billOf(prices.Of(q.cacheBytes, offload)) }
	m := &Money{
		PricePerGB: q.OriginPrice, Currency: q.Currency, DiskPricePerTB: q.DiskPrice,
		NoCache: bill(0).Origin, Recommended: bill(r.Pick.Scores.Offload).Origin, Disk: bill(0).Disk,
	}
	if r.baseline != nil {
		m.Baseline = new(bill(r.baseline.Scores.Offload).Origin)
	}
	return m
}

func costs(ctx context.Context, q question, r recommendation, ceiling model.Scores) (all []Cost, err error) {
	if !q.hasPrices() {
		return nil, nil
	}
	sizer := q.sizer(r.Metric, ceiling)
	for _, c := range r.pickAndProxy().Where(sizer.CanResize) {
		bills, err := sizer.Bills(ctx, c, q.prices())
		if err != nil {
			return nil, err
		}
		all = append(all, costOf(q, c, bills))
	}
	return all, nil
}

func costOf(q question, c *selection.Candidate, bills []sizing.Bill) Cost {
	const flat, noise = 0.05, 0.005
	best := sizing.Cheapest(bills)
	cost := Cost{Policy: c.Spec.Text}
	cost.FlatFrom, cost.FlatTo = sizing.NearCheapest(bills, flat)
	for _, b := range bills {
		cost.Bills = append(cost.Bills, billOf(b))
		// A size that saves less than the figures can tell is not worth naming in place of the advice's.
		if b.CacheBytes == q.cacheBytes && b.Total() <= (1+noise)*best.Total() {
			best = b
		}
	}
	cost.Cheapest = billOf(best)
	return cost
}
