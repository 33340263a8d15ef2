package tui

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A describeScreen explains one policy and gives all its figures.
type describeScreen struct {
	result advisor.Result
	back   screen
}

func (s *describeScreen) key(a *questionnaire, _ tea.KeyMsg) tea.Cmd {
	a.screen = s.back
	return nil
}

func (s *describeScreen) keys(*questionnaire) []string { return []string{"esc back"} }

func (s *describeScreen) view(a *questionnaire, _ int) string {
	spec, width := policy.MustParse(s.result.Policy), a.textWidth()
	var figures []string
	for _, m := range model.Metrics() {
		figures = append(figures, m.Name()+" "+units.ShowScore(m, s.result.Get(m)))
	}
	lines := []string{
		accent.Bold(true).Render(spec.Text),
		report.Wrap("", spec.Description, width),
		"",
		wrapped(good, "", strings.Join(figures, ", "), width),
		"",
	}
	longest := 0
	for _, param := range spec.Params {
		longest = max(longest, len(param.Name+spec.Word(param.Name))+1)
	}
	for _, param := range spec.Params {
		setting := fmt.Sprintf("%-*s  ", longest, param.Name+"="+spec.Word(param.Name))
		lines = append(lines, report.Wrap(setting, param.Help, width))
	}
	return strings.Join(append(lines, "", wrapped(faint, "", "Source: "+spec.Source, width)), "\n")
}

// An exportScreen asks for a path, and again before it replaces a file.
type exportScreen struct {
	// export follows the advice, which may be confirmed while the user types.
	export     func() export
	input      textinput.Model
	confirming bool
	problem    error
	offer      string
	back       screen
}

func (s *exportScreen) path() string { return cmp.Or(expand(s.input.Value()), s.export().fallback) }

func (s *exportScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	name, confirming := strings.ToLower(key.String()), s.confirming
	s.confirming, s.problem, s.offer = false, nil, ""
	switch {
	case confirming && name != "y":
	case confirming || name == "enter":
		s.write(a, confirming)
	case name == "tab":
		s.offer = completeInput(&s.input)
	case name == "esc":
		a.screen = s.back
	default:
		s.input, _ = s.input.Update(key)
	}
	return nil
}

func (s *exportScreen) write(a *questionnaire, overwrite bool) {
	write, exists, err := s.export().prepare(s.path(), a.job.source.Logs)
	s.problem = err
	s.confirming = err == nil && exists && !overwrite
	if s.problem != nil || s.confirming {
		return
	}
	s.problem = write()
	if s.problem != nil {
		return
	}
	a.screen, a.notice = s.back, "Wrote "+s.path()
	if a.job.doing != "" {
		a.notice += " (before the estimate was confirmed)"
	}
}

func (s *exportScreen) keys(*questionnaire) []string {
	if s.confirming {
		return []string{"y overwrite", "n keep it"}
	}
	return []string{"enter write", "tab complete", "esc cancel"}
}

func (s *exportScreen) view(a *questionnaire, _ int) string {
	e, width := s.export(), a.textWidth()
	lines := []string{
		strong.Render(e.prompt),
		wrapped(faint, "", e.help, width),
		"",
		inputView(s.input, e.fallback, width),
	}
	if s.confirming {
		lines = append(lines, wrapped(caution, "  ! ", s.path()+" exists. Overwrite it? (y/n)", width))
	} else if s.problem != nil {
		lines = append(lines, wrapped(caution, "  ! ", s.problem.Error(), width))
	} else {
		lines = append(lines, wrapped(faint, "  ", s.offer, width))
	}
	return strings.Join(lines, "\n")
}
