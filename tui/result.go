package tui

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"cacheadvisor/internal/report"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A resultScreen shows the verdict, the ranking beside a chart, and notes that scroll.
type resultScreen struct {
	selected int
	// page is the page of the notes that is shown.
	page int
}

func (s *resultScreen) keys(a *questionnaire) []string {
	if a.job.shown() == nil {
		return []string{"e edit", "q quit"}
	}
	return []string{"m metric", "+/-/c cache", "e edit", "↑↓d describe", "x export", "s save answers", "q quit"}
}

func (s *resultScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	advice, name := a.job.advice, key.String()
	setup, _ := a.job.source.Setup() // every answer was checked
	switch name {
	case "q":
		return tea.Quit
	case "e", "esc":
		a.screen = &editScreen{selected: 1}
	case "c":
		a.ask(len(a.form.questions())-3, true)
	case "m", "tab":
		current, metrics := setup.Metric, model.Metrics()
		if current == "" {
			current = model.BHR
			if shown := a.job.shown(); shown != nil {
				current = shown.Metric
			}
		}
		a.form.typed["metric"] = string(metrics[(slices.Index(metrics, current)+1)%len(metrics)])
		return a.finish()
	case "+", "=", "right":
		return a.resize(setup.Cache, 2)
	case "-", "left":
		return a.resize(setup.Cache, 0.5)
	}
	if advice == nil {
		return nil
	}
	s.selected = step(s.selected, len(advice.Results), name)
	switch name {
	case "d", "enter":
		a.screen = &describeScreen{result: advice.Results[s.selected], back: s}
	case "x":
		file := func() export { return reportExport(a.job.advice) }
		a.screen = &exportScreen{export: file, input: newInput(""), back: s}
	case "s":
		file := func() export { return answersExport(a.job.workload) }
		a.screen = &exportScreen{export: file, input: newInput(""), back: s}
	case " ", "pgdown":
		s.page++
	case "pgup":
		s.page = max(0, s.page-1)
	}
	return nil
}

func (a *questionnaire) resize(cache model.CacheSize, factor float64) tea.Cmd {
	resized := model.CacheSize{Bytes: int64(float64(cache.Bytes) * factor), Share: min(1, cache.Share*factor)}
	text := trait.CacheText(resized)
	if _, err := trait.ParseCache(text); err == nil {
		a.form.typed["cache"] = text
	}
	return a.finish()
}

func (s *resultScreen) view(a *questionnaire, lines int) string {
	advice, width := a.job.shown(), a.textWidth()
	if advice == nil {
		if a.job.err != nil {
			return wrapped(caution, "! ", a.job.err.Error(), width)
		}
		return faint.Render("One moment…")
	}
	s.selected = min(s.selected, len(advice.Results)-1)
	verdict := wrapped(accent.Bold(true), "", advice.Verdict(), a.width-2)
	height := max(4, min((lines-lipgloss.Height(verdict))/2, 16))
	middle := s.ranking(advice, height, a.width >= 120)
	room := a.width - 4 - lipgloss.Width(middle)
	if room >= 28 && height >= 8 {
		middle = lipgloss.JoinHorizontal(lipgloss.Top, middle, "  ", sizeChart(advice, min(room, 70), height))
	}
	top := verdict + "\n\n" + middle + "\n\n"
	return top + s.notes(a, lines-lipgloss.Height(top)+1)
}

func (s *resultScreen) ranking(advice *report.Recommendation, height int, wide bool) string {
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
		// The end of a long setting is what tells it from its neighbours.
		family, _, _ := strings.Cut(name, ":")
		if len(name) > nameWidth && len(family)+4 < nameWidth {
			name = family + "…" + name[len(name)-nameWidth+len(family)+1:]
		}
		line := fmt.Sprintf("%-*s", nameWidth, ansi.Truncate(name, nameWidth, "…"))
		for _, m := range metrics {
			line += fmt.Sprintf(" %7s", cell(m))
		}
		return line
	}
	lines := []string{faint.Render("    " + row("policy", func(m model.Metric) string { return string(m) }))}
	shown := max(1, height-2)
	first := max(0, s.selected+1-shown)
	for i := first; i < min(first+shown, len(advice.Results)); i++ {
		r, style := advice.Results[i], lipgloss.NewStyle()
		if r.Suited {
			style = good.Bold(r.Policy == advice.Recommended)
		}
		figures := func(m model.Metric) string { return units.ShowScore(m, r.Get(m)) }
		lines = append(lines, pointer(i == s.selected)+style.Render(advice.Mark(r)+" "+row(r.Policy, figures)))
	}
	key := "  ► advised  ✓ within 98%"
	if more := len(advice.Results) - first - shown; more > 0 {
		key += fmt.Sprintf("  ↓ %d more", more)
	}
	return strings.Join(append(lines, faint.Render(key)), "\n")
}

func (s *resultScreen) notes(a *questionnaire, room int) string {
	advice, width := a.job.shown(), a.textWidth()
	var parts []string
	if a.job.err != nil {
		parts = append(parts, wrapped(caution, "! ", a.job.err.Error(), width))
	}
	for _, warning := range advice.Warnings {
		// The simulation that these suggest is under way.
		if !slices.Contains([]string{"outside-sweep", "not-swept", "traits-only"}, warning.Code) {
			parts = append(parts, wrapped(caution, "! ", warning.Message, width))
		}
	}
	why := strings.TrimSpace(advice.RangeNote() + " " + strings.Join(advice.Why, " "))
	parts = append(parts, report.Wrap("", why, width))
	notes := slices.Concat(advice.DeploymentNotes(), advice.SizingNotes(), advice.RobustnessNotes())
	notes = append(notes, advice.Evidence())
	for _, note := range notes {
		parts = append(parts, report.Wrap("• ", note, width))
	}
	lines := strings.Split(strings.Join(parts, "\n"), "\n")
	if len(lines) < room {
		return strings.Join(lines, "\n")
	}
	pages := slices.Collect(slices.Chunk(lines, max(1, room-1)))
	s.page %= len(pages)
	footer := faint.Render(fmt.Sprintf("notes %d of %d; space for more", s.page+1, len(pages)))
	return strings.Join(pages[s.page], "\n") + "\n" + footer
}
