package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// SizingNotes say what the target, plain LRU and the origin's price come to.
func (a Recommendation) SizingNotes() []string {
	return append(a.sizeNotes(), a.costNotes()...)
}

func (a Recommendation) sizeNotes() []string {
	return slices.DeleteFunc([]string{a.targetNote(), a.proxyTargetNote(), a.baselineNote(), a.moneyNote()}, isEmpty)
}

func isEmpty(text string) bool { return text == "" }

func (a Recommendation) isQuick() bool {
	return a.Basis == advisor.Estimated || a.Basis == advisor.Measured
}

func (a Recommendation) targetNote() string {
	t := a.Sizing.Target
	if t == nil {
		return ""
	}
	target := "the target of " + units.ShowScore(t.Metric, t.Value) + " " + t.Metric.Name()
	switch {
	case t.BeyondCeiling:
		ceiling := units.ShowScore(t.Metric, a.Ceiling.Get(t.Metric))
		return fmt.Sprintf("No cache reaches %s: the ceiling is %s.", target, ceiling)
	case !t.Reachable && a.isQuick():
		return "No candidate reaches " + target + " at a cache size that was swept, though the ceiling allows it."
	case !t.Reachable:
		return "No candidate reaches " + target + " with any cache, though the ceiling allows it."
	}
	size := a.sizeAndShare(t.CacheBytes)
	note := fmt.Sprintf("The smallest cache that reaches %s is %s, with %s", target, size, t.Policy)
	switch {
	case t.Metric == model.Offload:
		return note + "."
	case t.Offload < 0:
		return note + ", which " + harmOf(t.Offload) + "."
	}
	return note + " (origin offload " + units.ShowScore(model.Offload, t.Offload) + ")."
}

// proxyTargetNote is for a target that was sized for a policy that no proxy runs.
func (a Recommendation) proxyTargetNote() string {
	t := a.Sizing.Target
	switch {
	case t == nil || t.ProxyBytes == nil:
		return ""
	case *t.ProxyBytes == 0:
		return a.Deployment.Best.Policy + " does not reach the target with a cache of any size; " +
			"--among with one proxy tunes it for the target."
	}
	return fmt.Sprintf("To reach the target, %s needs %s.", a.Deployment.Best.Policy, a.size(*t.ProxyBytes))
}

func (a Recommendation) baselineNote() string {
	isCandidate := a.Result(policy.Baseline).Policy != ""
	lru := a.Sizing.LRUBytes
	switch {
	case a.Baseline == nil || a.Recommended == policy.Baseline || len(a.Sizing.Curves) == 0:
		return ""
	case a.Baseline.Suited && isCandidate:
		return "Plain LRU is within 98% of the best at this size already."
	case a.Baseline.Suited:
		return "" // the candidates' cache may not be able to run it
	case lru == 0 && a.isQuick():
		return "Plain LRU does not match the recommendation at any cache size that was swept."
	case lru == 0:
		return "Plain LRU does not match the recommendation with a cache of any size."
	}
	times := units.ExactNumber(units.Round(float64(lru)/float64(a.CacheBytes), 2))
	return fmt.Sprintf("To match the recommendation, plain LRU needs %s, %s times as much.", a.size(lru), times)
}

func (a Recommendation) moneyNote() string {
	m := a.Money
	if m == nil {
		return ""
	}
	note := fmt.Sprintf("At %s a GB, 30 days of origin traffic cost %s with the recommendation, and %s with no cache",
		strings.TrimSpace(units.ExactNumber(m.PricePerGB)+" "+m.Currency), a.amount(m.Recommended), a.amount(m.NoCache))
	if m.Baseline != nil {
		note += "; with plain LRU, " + a.amount(*m.Baseline)
	}
	return note + "."
}

func money(amount float64) string {
	if math.Abs(amount) >= 100 {
		return units.ShowCount(int64(math.Round(amount)))
	}
	return humanize.FormatFloat("#,###.##", amount)
}

func (a Recommendation) sizing() []block {
	curves := a.Sizing.Curves
	if len(curves) == 0 {
		return nil
	}
	// The chart has room for all sizes; a terminal, for those near the user's.
	const columns = 5
	points := curves[0].Points
	own := slices.IndexFunc(points, func(p advisor.Point) bool { return p.CacheBytes == a.CacheBytes })
	first := max(0, min(own-columns/2, len(points)-columns))
	end := min(len(points), first+columns)

	t := table{header: []string{string(a.Metric) + " with a cache of"}, strong: map[int]bool{0: true}}
	atEachSite := []string{"(at each site)"}
	for i, point := range points[first:end] {
		if max(first+i-own, own-first-i) > 1 {
			t.minor = append(t.minor, len(t.header))
		}
		t.header = append(t.header, units.ShowBytes(point.CacheBytes))
		atEachSite = append(atEachSite, units.ShowBytes(point.CacheBytes/int64(max(1, a.Sites))))
	}
	for _, curve := range curves {
		row := []string{curve.Policy}
		for _, point := range curve.Points[first:end] {
			row = append(row, units.ShowScore(a.Metric, point.Get(a.Metric)))
		}
		t.rows = append(t.rows, row)
	}
	if a.Sites > 1 {
		t.rows = append(t.rows, atEachSite)
	}
	blocks := []block{heading("Sizing"), t}
	if notes := a.sizeNotes(); len(notes) > 0 {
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
		direction := " (higher is better)"
		if m == model.DS {
			direction = " (lower is better)"
		}
		drawn = append(drawn, chart{title: capital(m.Name()) + direction,
			x: axis{"cache size", true, showBytes}, y: metricAxis(m), guide: float64(a.CacheBytes),
			series: lines(func(p advisor.Point) [2]float64 { return [2]float64{float64(p.CacheBytes), p.Get(m)} })})
	}
	return append(drawn, chart{title: "Hits against delays (top left is best)",
		x: metricAxis(model.DS), y: metricAxis(model.BHR),
		series: lines(func(p advisor.Point) [2]float64 { return [2]float64{p.DS, p.BHR} })})
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
