package report

import (
	"fmt"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/units"
)

// costNotes say for each policy that was priced which size is cheapest, and how little that matters.
func (a Recommendation) costNotes() (notes []string) {
	for _, cost := range a.Costs {
		notes = append(notes, fmt.Sprintf("With %s, the cheapest size is %s, at %s in 30 days; %s",
			cost.Policy, a.size(cost.Cheapest.CacheBytes), a.amount(cost.Cheapest.Total), flatness(cost)))
	}
	return notes
}

func flatness(cost advisor.Cost) string {
	return fmt.Sprintf("any from %s to %s costs at most 5%% more.",
		units.ShowBytes(cost.FlatFrom), units.ShowBytes(cost.FlatTo))
}

// costToDeploy is that of the best proxy setting, or failing that of the recommendation. It is nil without prices.
func (a Recommendation) costToDeploy() *advisor.Cost {
	if len(a.Costs) == 0 {
		return nil
	}
	return &a.Costs[len(a.Costs)-1]
}

// costChart leaves out the sizes so far off that the dip around the cheapest would not show.
func (a Recommendation) costChart(cost *advisor.Cost) chart {
	const highest, smallest = 3, 40 // times the cheapest's total, and parts of its size
	total, origin, disk := series{name: "total"}, series{name: "origin traffic"}, series{name: "disk"}
	for _, bill := range cost.Bills {
		isFar := bill.Total > highest*cost.Cheapest.Total || bill.CacheBytes < cost.Cheapest.CacheBytes/smallest
		if isFar && bill.CacheBytes != a.CacheBytes {
			continue
		}
		size := float64(bill.CacheBytes)
		total.points = append(total.points, [2]float64{size, bill.Total})
		origin.points = append(origin.points, [2]float64{size, bill.Origin})
		disk.points = append(disk.points, [2]float64{size, bill.Disk})
	}
	label := "cost in 30 days"
	if a.Money.Currency != "" {
		label += ", " + a.Money.Currency
	}
	return chart{
		title: "What each size costs", x: axis{"cache size", true, showBytes}, y: axis{label: label, show: showPlain},
		guide: float64(a.CacheBytes), series: []series{total, origin, disk},
	}
}

// costTable has the sizes around the advice's own.
func (a Recommendation) costTable(cost *advisor.Cost) table {
	const apart, rows = 1.35, 3 // on each side
	t := table{header: []string{"cache", "disk", "origin", "total in 30 days"}, strong: map[int]bool{}}
	own, last := float64(a.CacheBytes), 0.0
	for _, bill := range cost.Bills {
		size := float64(bill.CacheBytes)
		isNear := size > own/(1<<rows) && size < own*(1<<rows)
		isApart := size > apart*last && (size > own || apart*size < own)
		if size == own || isNear && isApart {
			t.strong[len(t.rows)], last = size == own, size
			row := []string{showBytes(size), money(bill.Disk), money(bill.Origin), a.amount(bill.Total)}
			t.rows = append(t.rows, row)
		}
	}
	return t
}

func (a Recommendation) cost() []block {
	cost := a.costToDeploy()
	if cost == nil {
		return nil
	}
	return []block{heading("Cost with " + cost.Policy), a.costTable(cost), list(a.costNotes())}
}
