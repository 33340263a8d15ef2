package tui

import (
	"math"
	"slices"
	"strings"

	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/linechart"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/units"
)

var curveMarks = []struct {
	mark  rune
	style lipgloss.Style
}{{'●', accent}, {'×', caution}, {'○', good}, {'+', faint}}

// sizeChart draws the metric against cache size. A narrow one has room only for
// the recommendation and the baseline.
func sizeChart(advice *report.Recommendation, width, height int) string {
	curves := slices.Clone(advice.Sizing.Curves)
	if len(curves) == 0 {
		return ""
	}
	if last := len(curves) - 1; last > 1 {
		curves[1], curves[last] = curves[last], curves[1]
	}
	if width < 50 {
		curves = curves[:min(2, len(curves))]
	}
	at := func(p advisor.Point) canvas.Float64Point {
		return canvas.Float64Point{X: math.Log2(float64(p.CacheBytes)), Y: p.Get(advice.Metric)}
	}
	low, high := math.Inf(1), math.Inf(-1)
	var legend []string
	for i, curve := range curves {
		mark := curveMarks[i].style.Render(string(curveMarks[i].mark))
		legend = append(legend, mark+" "+ansi.Truncate(curve.Policy, width-2, "…"))
		for _, p := range curve.Points {
			low, high = min(low, at(p).Y), max(high, at(p).Y)
		}
	}
	legend = keyHelp(legend, width)
	first, last := curves[0].Points[0], curves[0].Points[len(curves[0].Points)-1]
	chart := linechart.New(width-1, height-len(legend)-1,
		at(first).X, max(at(last).X, at(first).X+1), low, max(high, low+1e-3),
		linechart.WithXYSteps(1, 2), linechart.WithStyles(faint, faint, faint),
		linechart.WithXLabelFormatter(func(int, float64) string { return "" }),
		linechart.WithYLabelFormatter(func(_ int, value float64) string {
			return units.ShowScore(advice.Metric, value)
		}))
	chart.DrawXYAxisAndLabel()
	for i, curve := range slices.Backward(curves) {
		for n := 1; n < len(curve.Points); n++ {
			chart.DrawRuneLineWithStyle(at(curve.Points[n-1]), at(curve.Points[n]), '·', curveMarks[i].style)
		}
	}
	for i, curve := range slices.Backward(curves) {
		for _, p := range curve.Points {
			chart.DrawRuneWithStyle(at(p), curveMarks[i].mark, curveMarks[i].style)
		}
	}
	labelSizes(&chart, advice.CacheBytes, first.CacheBytes, last.CacheBytes)
	title := faint.Render(string(advice.Metric) + " against cache size")
	return title + "\n" + chart.View() + "\n" + strings.Join(legend, "\n")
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
