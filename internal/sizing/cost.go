package sizing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/selection"
)

// Prices turn a cache into a bill for 30 days.
type Prices struct {
	// NoCache is the origin's bill without one, and PerByte the price of the disk.
	NoCache, PerByte float64
}

// A Bill is what one cache size costs.
type Bill struct {
	CacheBytes   int64
	Disk, Origin float64
}

// Total is the disk and the origin together.
func (b Bill) Total() float64 { return b.Disk + b.Origin }

// Of is the bill of a cache that has this offload.
func (p Prices) Of(cacheBytes int64, offload float64) Bill {
	return Bill{cacheBytes, p.PerByte * float64(cacheBytes), p.NoCache * (1 - offload)}
}

// Cheapest is the bill with the lowest total.
func Cheapest(bills []Bill) Bill {
	return slices.MinFunc(bills, func(a, b Bill) int { return cmp.Compare(a.Total(), b.Total()) })
}

// Bills prices a candidate at sizes a doubling apart, and then ever closer around the
// cheapest. They are returned from the smallest, with the user's own size among them.
func (s Sizer) Bills(ctx context.Context, c *selection.Candidate, prices Prices) ([]Bill, error) {
	// Beyond the top, either everything is cached or the disk alone costs more than no cache.
	const doublings, spare = 11, 2
	top := min(spare*s.holdingAll(), max(prices.NoCache/prices.PerByte, s.Catalogue/1000))
	sizes := []int64{s.cacheBytes()}
	for step := range doublings {
		bytes := max(1, rounded(top/math.Exp2(float64(step))))
		if step == 0 || s.canSimulate(bytes) {
			sizes = append(sizes, bytes)
		}
	}
	var bills []Bill
	for round, factor := range []float64{math.Sqrt2, math.Exp2(0.25), math.Exp2(0.125), 1} {
		ctx := progress.Round(ctx, round)
		more, err := progress.Map(ctx, sizes, func(ctx context.Context, bytes int64) (Bill, error) {
			scores, err := s.scoresAt(ctx, c, bytes)
			return prices.Of(bytes, scores.Offload), err
		})
		if err != nil {
			return nil, err
		}
		bills = append(bills, more...)
		best := float64(Cheapest(bills).CacheBytes)
		sizes = []int64{max(1, rounded(best/factor)), rounded(best * factor)}
	}
	slices.SortFunc(bills, func(a, b Bill) int { return cmp.Compare(a.CacheBytes, b.CacheBytes) })
	return slices.Compact(bills), nil
}

// NearCheapest is the range of sizes around the cheapest that cost at most a share more.
func NearCheapest(bills []Bill, share float64) (low, high int64) {
	at := slices.Index(bills, Cheapest(bills))
	limit := (1 + share) * bills[at].Total()
	edge := func(step int) int64 {
		for i := at; ; i += step {
			if i+step < 0 || i+step == len(bills) {
				return bills[i].CacheBytes
			}
			inside, next := bills[i], bills[i+step]
			if next.Total() > limit {
				along := (limit - inside.Total()) / (next.Total() - inside.Total())
				return rounded(float64(inside.CacheBytes) + along*float64(next.CacheBytes-inside.CacheBytes))
			}
		}
	}
	return edge(-1), edge(1)
}
