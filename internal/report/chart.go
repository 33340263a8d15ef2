package report

import (
	"fmt"
	"strings"
)

// A chart is drawn here, not by a chart library, so that its SVG takes its
// colours from the page (dark, light, print) and keeps its text as text.
type chart struct {
	title  string
	x, y   axis
	series []series
	// guide, if above 0, marks the reader's own place on the x axis.
	guide float64
}

type axis struct {
	label string
	log   bool
	show  func(float64) string
}

type series struct {
	name   string
	points [][2]float64
}

// Each series has its own marker and dashes as well as its own colour.
var markers = []struct{ shape, dashes string }{
	{"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "none"},
	{"m-3.5-3.5h7v7h-7z", "7 3"},
	{"m0-5l4.5 8h-9z", "2 3"},
	{"m0-5l5 5l-5 5l-5-5z", "9 3 2 3"},
	{"m0 5l4.5-8h-9z", "4 4"},
	{"m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z", "12 4"},
}

const chartWidth, chartHeight, plotLeft, plotRight, plotTop, plotBottom = 420, 270, 66, 396, 16, 222

// The pieces of a chart's SVG.
const (
	svgUpright = `<path class="%s" d="M%.1f %dV%d"/><text x="%.1[2]f" y="%[5]d" text-anchor="middle">%s</text>`
	svgLevel   = `<path class="grid" d="M%d %.1fH%d"/><text x="%d" y="%.1[2]f" dy="4" text-anchor="end">%[5]s</text>`
	svgXLabel  = `<text x="%d" y="%d" text-anchor="middle">%s</text>`
	svgYLabel  = `<text transform="rotate(-90)" x="%d" y="12" text-anchor="middle">%s</text>`
	svgSeries  = `<g class="s%d"><polyline class="line" stroke-dasharray="%s" points="%s"/>` +
		`<path class="mark" d="%s"/></g>`
	svgLegend = `<li><svg width="34" height="12" aria-hidden="true">` + svgSeries + `</svg>%s</li>`
	svgFigure = `<figure><figcaption>%s</figcaption>` +
		`<svg viewBox="0 0 %d %d" role="img" aria-label="%[1]s"><title>%[1]s</title>%[4]s</svg>` +
		`<ul class="legend">%s</ul></figure>`
)

func (c chart) figure() string {
	var svg, legend strings.Builder
	x, y := c.scale(c.x, 0, plotLeft, plotRight), c.scale(c.y, 1, plotBottom, plotTop)
	for _, tick := range x.ticks {
		label := htmlText(c.x.show(tick))
		fmt.Fprintf(&svg, svgUpright, "grid", x.place(tick), plotTop, plotBottom, plotBottom+18, label)
	}
	for _, tick := range y.ticks {
		label := htmlText(c.y.show(tick))
		fmt.Fprintf(&svg, svgLevel, plotLeft, y.place(tick), plotRight, plotLeft-7, label)
	}
	fmt.Fprintf(&svg, svgXLabel, (plotLeft+plotRight)/2, chartHeight-8, htmlText(c.x.label))
	fmt.Fprintf(&svg, svgYLabel, -(plotTop+plotBottom)/2, htmlText(c.y.label))
	if c.guide > 0 {
		fmt.Fprintf(&svg, svgUpright, "guide", x.place(c.guide), plotTop, plotBottom, plotTop-4, "yours")
	}
	for i, s := range c.series {
		marker := markers[i%len(markers)]
		markEvery := 1 + len(s.points)/12 // more marks would hide the line
		var line, marks string
		for n, point := range s.points {
			at := fmt.Sprintf("%.1f %.1f", x.place(point[0]), y.place(point[1]))
			line += " " + at
			if n%markEvery == 0 {
				marks += "M" + at + marker.shape
			}
		}
		fmt.Fprintf(&svg, svgSeries, i%len(markers), marker.dashes, line, marks)
		fmt.Fprintf(&legend, svgLegend,
			i%len(markers), marker.dashes, "0 6 34 6", "M17 6"+marker.shape, htmlText(s.name))
	}
	return fmt.Sprintf(svgFigure, htmlText(c.title), chartWidth, chartHeight, svg.String(), legend.String())
}
