package tui

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/linechart"
	"github.com/charmbracelet/lipgloss"

	"cacheadvisor/internal/report"
	"cacheadvisor/internal/units"
)

var curveMarks = []struct {
	mark  rune
	style lipgloss.Style
}{{'●', accent}, {'×', caution}, {'○', good}, {'+', faint}}

// A plot is some curves against cache size.
type plot struct {
	title  string
	curves []curve
	show   func(value float64) string
}

type curve struct {
	name   string
	sizes  []int64
	values []float64
}

// sizeChart draws cost against cache size if there are prices, or else the metric.
func sizeChart(advice *report.Recommendation, width, height int) string {
	p := metricPlot(advice)
	if len(advice.Costs) > 0 {
		p = costPlot(advice)
	}
	if len(p.curves) == 0 {
		return ""
	}
	if width < 50 {
		p.curves = p.curves[:min(2, len(p.curves))]
	}
	return p.draw(advice.CacheBytes, width, height)
}

// metricPlot has the recommendation and the baseline first, since a narrow chart has room for no more.
func metricPlot(advice *report.Recommendation) plot {
	p := plot{
		title: string(advice.Metric) + " against cache size",
		show:  func(value float64) string { return units.ShowScore(advice.Metric, value) },
	}
	for _, sized := range advice.Sizing.Curves {
		c := curve{name: sized.Policy}
		for _, point := range sized.Points {
			c.sizes, c.values = append(c.sizes, point.CacheBytes), append(c.values, point.Get(advice.Metric))
		}
		p.curves = append(p.curves, c)
	}
	if last := len(p.curves) - 1; last > 1 {
		p.curves[1], p.curves[last] = p.curves[last], p.curves[1]
	}
	return p
}

// costPlot is for what would be deployed. It leaves out sizes so dear that the dip would not show.
func costPlot(advice *report.Recommendation) plot {
	const dearest = 2 // times the cheapest
	cost := advice.Costs[len(advice.Costs)-1]
	c := curve{name: cost.Policy}
	for _, bill := range cost.Bills {
		if bill.Total <= dearest*cost.Cheapest.Total || bill.CacheBytes == advice.CacheBytes {
			c.sizes, c.values = append(c.sizes, bill.CacheBytes), append(c.values, bill.Total)
		}
	}
	return plot{
		title:  report.Printable(cmp.Or(advice.Money.Currency, "cost")) + " in 30 days, by cache size",
		curves: []curve{c},
		show: func(amount float64) string {
			if amount < 1000 {
				return units.ExactNumber(units.Round(amount, 3))
			}
			return units.ShowCount(int64(math.Round(amount)))
		},
	}
}

func (c curve) at(n int) canvas.Float64Point {
	return canvas.Float64Point{X: math.Log2(float64(c.sizes[n])), Y: c.values[n]}
}

func (p plot) draw(ownSize int64, width, height int) string {
	low, high := math.Inf(1), math.Inf(-1)
	var legend []string
	for i, c := range p.curves {
		mark := curveMarks[i].style.Render(string(curveMarks[i].mark))
		legend = append(legend, mark+" "+shortName(c.name, width/min(2, len(p.curves))-3))
		low, high = min(low, slices.Min(c.values)), max(high, slices.Max(c.values))
	}
	legend = keyHelp(legend, width)
	lead := p.curves[0]
	last := len(lead.sizes) - 1
	chart := linechart.New(width-1, height-len(legend)-1,
		lead.at(0).X, max(lead.at(last).X, lead.at(0).X+1), low, max(high, low+1e-3),
		linechart.WithXYSteps(1, 2), linechart.WithStyles(faint, faint, faint),
		linechart.WithXLabelFormatter(func(int, float64) string { return "" }),
		linechart.WithYLabelFormatter(func(_ int, value float64) string { return p.show(value) }))
	chart.DrawXYAxisAndLabel()
	for i, c := range slices.Backward(p.curves) {
		for n := 1; n < len(c.sizes); n++ {
			chart.DrawRuneLineWithStyle(c.at(n-1), c.at(n), '·', curveMarks[i].style)
		}
	}
	for i, c := range slices.Backward(p.curves) {
		for n := range c.sizes {
			chart.DrawRuneWithStyle(c.at(n), curveMarks[i].mark, curveMarks[i].style)
		}
	}
	labelSizes(&chart, ownSize, lead.sizes[0], lead.sizes[last])
	return faint.Render(p.title) + "\n" + chart.View() + "\n" + strings.Join(legend, "\n")
}

// labelSizes names the user's own size under the axis, and the ends if they fit.
func labelSizes(chart *linechart.Model, own int64, ends ...int64) {
	left, row := chart.Origin().X, chart.Origin().Y+1
	var taken [][2]int
	for i, bytes := range append([]int64{own}, ends...) {
		label := units.ShowBytes(bytes)
		if i == 0 {
			label = "[" + label + "]"
		}
		along := (math.Log2(float64(bytes)) - chart.MinX()) / (chart.MaxX() - chart.MinX())
		from := max(0, min(left+int(along*float64(chart.GraphWidth()))-len(label)/2, chart.Width()-len(label)))
		overlaps := func(span [2]int) bool { return from <= span[1] && span[0] <= from+len(label) }
		if !slices.ContainsFunc(taken, overlaps) {
			taken = append(taken, [2]int{from, from + len(label)})
			chart.Canvas.SetStringWithStyle(canvas.Point{X: from, Y: row}, label, faint)
		}
	}
}
