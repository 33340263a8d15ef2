package tui

import (
	"cmp"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A resultScreen shows the verdict, then the ranking beside a chart, then as many notes as fit.
type resultScreen struct {
	// selected is the policy under the cursor, which was put there while recommended was the verdict.
	selected, recommended string
}

// cursor is the selected row. It stays with its policy as the ranking shifts, but follows a new verdict.
func (s *resultScreen) cursor(advice *report.Recommendation) int {
	if s.recommended != advice.Recommended || advice.Result(s.selected).Policy == "" {
		s.selected, s.recommended = advice.Recommended, advice.Recommended
	}
	return max(0, slices.IndexFunc(advice.Results, func(r advisor.Result) bool { return r.Policy == s.selected }))
}

func (s *resultScreen) keys(a *questionnaire) []string {
	if a.job.shown() == nil {
		return []string{"e edit", "o sites, prices and hardware", "q quit"}
	}
	return []string{"m metric", "+/- size", "e edit", "w config", "x export", "s save", "? all keys", "q quit"}
}

func (s *resultScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	advice, name := a.job.advice, key.String()
	switch name {
	case "q":
		return tea.Quit
	case "?":
		a.screen = &pagesScreen{content: explainResult, back: s}
	case "e", "esc":
		a.screen = &editScreen{selected: 1}
	case "o":
		a.ask(a.form.firstOptional(), true)
	case "c":
		a.ask(position(a.form.questions(), "cache"), true)
	case "m", "tab":
		return a.nextMetric()
	case "+", "=", "right":
		return a.resize(2)
	case "-", "left":
		return a.resize(0.5)
	}
	if advice == nil {
		return nil
	}
	selected := advice.Results[step(s.cursor(advice), len(advice.Results), name)]
	s.selected = selected.Policy
	askPath := func(file func() export) { a.screen = &exportScreen{export: file, input: newInput(""), back: s} }
	switch name {
	case "d", "enter":
		a.screen = &describeScreen{result: selected, back: s}
	case "w":
		if advice.Config == nil {
			a.notice = "There is no configuration without a stock proxy; e changes what runs it"
			return nil
		}
		askPath(func() export { return configExport(a.job.advice) })
	case "x":
		askPath(func() export { return reportExport(a.job.advice) })
	case "s":
		askPath(func() export { return answersExport(a.job.workload) })
	case " ", "pgdown":
		a.screen = &pagesScreen{content: notes, back: s}
	}
	return nil
}

func (a *questionnaire) nextMetric() tea.Cmd {
	setup, _ := a.job.source.Setup() // every answer was checked
	shown, metrics := a.job.shown(), model.Metrics()
	if shown == nil {
		return nil
	}
	current := cmp.Or(setup.Metric, shown.Metric)
	a.form.typed["metric"] = string(metrics[(slices.Index(metrics, current)+1)%len(metrics)])
	// A target of 80% for hits would be absurd for delayed starts.
	if setup.Target != nil {
		a.form.typed["target"], a.notice = "", "The target was for "+current.Name()+", so it is dropped"
		if a.form.isSizeOpen() {
			a.form.typed["cache"] = units.ExactBytes(shown.CacheBytes)
		}
	}
	return a.finish()
}

func (a *questionnaire) resize(factor float64) tea.Cmd {
	setup, _ := a.job.source.Setup() // every answer was checked
	cache, shown := setup.Cache, a.job.shown()
	if cache == (model.CacheSize{}) {
		if shown == nil {
			return nil
		}
		// Choosing a size may choose the metric too, which must stay for the figures to compare.
		cache.Bytes, a.form.typed["metric"] = shown.CacheBytes, string(cmp.Or(setup.Metric, shown.Metric))
	}
	resized := model.CacheSize{Bytes: int64(float64(cache.Bytes) * factor), Share: min(1, cache.Share*factor)}
	text := trait.CacheText(resized)
	if _, err := trait.ParseCache(text); err == nil {
		a.form.typed["cache"] = text
	}
	return a.finish()
}

// The lines of a ranking, with its header and key: the fewest that are of use, those that a chart needs, and the most.
const shortestRanking, chartedRanking, longestRanking = 5, 8, 16

func (s *resultScreen) view(a *questionnaire, lines int) string {
	advice := a.job.shown()
	if advice == nil {
		if a.job.err != nil {
			return notes(a)
		}
		return faint.Render("One moment…")
	}
	const gapAndHint = 2
	top := verdict(advice, a.textWidth(), lines-chartedRanking-gapAndHint)
	room := lines - lipgloss.Height(top) - gapAndHint
	height := max(shortestRanking, min(room, max(room/2, 10), longestRanking))
	middle := ranking(advice, s.cursor(advice), height, a.width >= 120)
	beside := a.width - 4 - lipgloss.Width(middle)
	if beside >= 28 && height >= chartedRanking-1 {
		middle = lipgloss.JoinHorizontal(lipgloss.Top, middle, "  ", sizeChart(advice, min(beside, 70), height))
	}
	body := top + "\n\n" + middle + "\n"
	if spare := room - lipgloss.Height(middle) - 1; spare >= 3 {
		noteLines := strings.Split(notes(a), "\n")
		body += "\n" + strings.Join(noteLines[:min(spare, len(noteLines))], "\n") + "\n"
	}
	return body + notesHint(a.job)
}
