package tui

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"cacheadvisor/internal/report"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// ranking lists the policies, scrolled so that the selected row shows.
func ranking(advice *report.Recommendation, selected, height int, wide bool) string {
	metrics, nameWidth := model.Metrics(), 40
	if !wide {
		metrics, nameWidth = []model.Metric{advice.Metric, model.Offload}, 23
		if advice.Metric == model.Offload {
			metrics[1] = model.BHR
		}
	}
	longest := 6
	for _, r := range advice.Results {
		longest = max(longest, len(r.Policy))
	}
	nameWidth = min(nameWidth, longest)
	row := func(name string, cell func(model.Metric) string) string {
		line := fmt.Sprintf("%-*s", nameWidth, shortName(name, nameWidth))
		for _, m := range metrics {
			line += fmt.Sprintf(" %7s", cell(m))
		}
		return line
	}
	lines := []string{faint.Render("    " + row("policy", func(m model.Metric) string { return string(m) }))}
	shown := max(1, height-2)
	first := max(0, selected+1-shown)
	for i := first; i < min(first+shown, len(advice.Results)); i++ {
		r, style := advice.Results[i], lipgloss.NewStyle()
		if r.Suited {
			style = good.Bold(r.Policy == advice.Recommended)
		}
		figures := func(m model.Metric) string { return units.ShowScore(m, r.Get(m)) }
		lines = append(lines, pointer(i == selected)+style.Render(advice.Mark(r)+" "+row(r.Policy, figures)))
	}
	key := "  ► best  ✓ within 98%"
	if more := len(advice.Results) - first - shown; more > 0 {
		key += fmt.Sprintf("  ↓ %d more", more)
	}
	return strings.Join(append(lines, faint.Render(key)), "\n")
}

// shortName keeps the end of a long setting, which is what tells it from its neighbours.
func shortName(name string, width int) string {
	family, _, _ := strings.Cut(name, ":")
	if len(name) > width && len(family)+4 < width {
		return family + "…" + name[len(name)-width+len(family)+1:]
	}
	return ansi.Truncate(name, width, "…")
}
