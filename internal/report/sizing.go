package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// SizingNotes say what the target, plain LRU and the origin's price come to.
func (a Recommendation) SizingNotes() (notes []string) {
	switch t := a.Sizing.Target; {
	case t == nil:
	case t.Reachable:
		notes = append(notes, fmt.Sprintf("The smallest cache that reaches the target of %s is %s (%s of the catalogue), with %s.",
			units.ShowScore(a.Metric, t.Value), units.ShowBytes(t.CacheBytes), units.ShowShare(float64(t.CacheBytes)/float64(a.CatalogueBytes)), t.Policy))
	case t.BeyondCeiling:
		notes = append(notes, fmt.Sprintf("No cache reaches the target of %s: the ceiling is %s.", units.ShowScore(a.Metric, t.Value), units.ShowScore(a.Metric, a.Ceiling.Get(a.Metric))))
	case a.Basis == advisor.Estimated || a.Basis == advisor.Measured:
		notes = append(notes, fmt.Sprintf("None of the contenders reaches the target of %s at a cache size that was swept, though the ceiling allows it.", units.ShowScore(a.Metric, t.Value)))
	default:
		notes = append(notes, fmt.Sprintf("None of the contenders reaches the target of %s with any cache, though the ceiling allows it.", units.ShowScore(a.Metric, t.Value)))
	}
	switch lru := a.Sizing.LRUBytes; {
	case a.Baseline == nil || a.Recommended == policy.Baseline || len(a.Sizing.Curves) == 0:
	case a.Baseline.Suited:
		notes = append(notes, "Plain LRU is within 98% of the best at this size already.")
	case lru == 0 && (a.Basis == advisor.Estimated || a.Basis == advisor.Measured):
		notes = append(notes, "Plain LRU does not match the recommendation at any cache size that was swept.")
	case lru == 0:
		notes = append(notes, "Plain LRU does not match the recommendation with a cache of any size.")
	default:
		notes = append(notes, fmt.Sprintf("To match the recommendation, plain LRU needs %s, %s times as much.", units.ShowBytes(lru), units.ExactNumber(units.Round(float64(lru)/float64(a.CacheBytes), 2))))
	}
	if m := a.Money; m != nil {
		note := fmt.Sprintf("At %s a GB, 30 days of origin traffic cost %s with the recommendation, and %s with no cache", units.ExactNumber(m.PricePerGB), money(m.Recommended), money(m.NoCache))
		if m.Baseline != nil {
			note += "; with plain LRU, " + money(*m.Baseline)
		}
		notes = append(notes, note+".")
	}
	return notes
}

func money(amount float64) string {
	if amount >= 1000 {
		return showCount(amount)
	}
	return humanize.FormatFloat("#,###.##", amount)
}

func (a Recommendation) sizing() []block {
	curves := a.Sizing.Curves
	if len(curves) == 0 {
		return nil
	}
	t := table{header: []string{string(a.Metric) + " with a cache of"}, strong: map[int]bool{0: true}}
	for _, curve := range curves {
		t.rows = append(t.rows, []string{curve.Policy})
	}
	for i, point := range curves[0].Points {
		// The chart has room for all sizes; a terminal, for those near the user's.
		if len(curves[0].Points)-i > 6 || 4*point.CacheBytes+4 < a.CacheBytes && len(curves[0].Points)-i > 5 || point.CacheBytes > 5*a.CacheBytes {
			continue
		}
		t.header = append(t.header, units.ShowBytes(point.CacheBytes))
		for row, curve := range curves {
			t.rows[row] = append(t.rows[row], units.ShowScore(a.Metric, curve.Points[i].Get(a.Metric)))
		}
	}
	blocks := []block{heading("Sizing"), t}
	if notes := a.SizingNotes(); len(notes) > 0 {
		blocks = append(blocks, list(notes))
	}
	return append(blocks, a.sizeCharts())
}

func metricAxis(m model.Metric) axis {
	a := axis{label: m.Name(), show: units.ShowShare}
	if m == model.BF {
		a.show = showPlain
	}
	return a
}

func (a Recommendation) sizeCharts() (drawn charts) {
	lines := func(at func(advisor.Point) [2]float64) (all []series) {
		for _, curve := range a.Sizing.Curves {
			line := series{name: curve.Policy}
			for _, point := range curve.Points {
				line.points = append(line.points, at(point))
			}
			all = append(all, line)
		}
		return all
	}
	others := slices.DeleteFunc(model.Metrics(), func(m model.Metric) bool { return m == a.Metric })
	for _, m := range append([]model.Metric{a.Metric}, others...) {
		drawn = append(drawn, chart{title: capital(m.Name()) + map[bool]string{true: " (lower is better)", false: " (higher is better)"}[m == model.DS],
			x: axis{"cache size", true, showBytes}, y: metricAxis(m), guide: float64(a.CacheBytes),
			series: lines(func(p advisor.Point) [2]float64 { return [2]float64{float64(p.CacheBytes), p.Get(m)} })})
	}
	return append(drawn, chart{title: "Hits against delays (top left is best)", x: metricAxis(model.DS), y: metricAxis(model.BHR),
		series: lines(func(p advisor.Point) [2]float64 { return [2]float64{p.DS, p.BHR} })})
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
