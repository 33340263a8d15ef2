package tui

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"cacheadvisor/internal/report"
)

// An askScreen asks one question.
type askScreen struct {
	question
	at       int
	input    textinput.Model
	selected int
	// revising returns to the result after this one answer, which was earlier.
	revising bool
	earlier  string
	// problem is an error from beyond this answer, such as from reading the log.
	problem error
	// offer lists the names that Tab found.
	offer string
}

// ask shows a question: alone, or on the last page if it is optional.
func (a *questionnaire) ask(at int, revising bool) {
	q := a.form.questions()[at]
	if q.optional {
		a.screen = newOptionsScreen(a.form, at, revising)
		return
	}
	typed := a.form.typed[q.name]
	a.screen = &askScreen{
		question: q,
		at:       at,
		input:    newInput(typed),
		revising: revising,
		earlier:  typed,
		selected: max(0, q.index(cmp.Or(typed, a.form.fallback(q)))),
	}
}

func (s *askScreen) text() string {
	if s.choices != nil {
		return s.choices[s.selected].value
	}
	return s.input.Value()
}

func (s *askScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	s.problem, s.offer = nil, ""
	name := key.String()
	isInPath := s.isPath() && s.text() != ""
	switch {
	case name == "?" && !isInPath:
		a.screen = &pagesScreen{content: s.explain, back: s}
	case name == "tab" && s.isPath():
		s.offer = completeInput(&s.input)
	case name == "enter" || name == "tab":
		return s.submit(a)
	case name == "esc" && s.revising:
		a.form.typed[s.name] = s.earlier
		return a.finish()
	case (name == "esc" || name == "q") && s.at == 0:
		return tea.Quit
	case name == "esc" || name == "shift+tab" || name == "up" && s.choices == nil:
		if s.at > 0 && !s.revising {
			a.form.typed[s.name] = strings.TrimSpace(s.text()) // it is checked again on the way forward
			a.ask(s.at-1, false)
		}
	case s.choices != nil:
		s.selected = step(s.selected, len(s.choices), name)
		number, err := strconv.Atoi(name)
		if err == nil && number >= 1 && number <= len(s.choices) {
			s.selected = number - 1
		}
	default:
		s.input, _ = s.input.Update(key)
	}
	return nil
}

func (s *askScreen) submit(a *questionnaire) tea.Cmd {
	s.problem = a.form.answer(s.question, s.text())
	if s.problem != nil {
		return nil
	}
	next := a.form.questions()[s.at+1]
	followsUp := position(segmentQuestions, next.name) >= 0
	hasNewLog := a.form.fromLog() && a.form.log.workload == nil
	switch {
	case s.name == fileName:
		return a.finish()
	case !s.revising || s.name == startName || hasNewLog:
		return a.proceed(s.at + 1)
	case followsUp:
		a.ask(s.at+1, true)
		return nil
	}
	return a.finish()
}

// finish shows the advice, unless a change has made another answer impossible.
func (a *questionnaire) finish() tea.Cmd {
	if wrong := a.form.firstWrong(); wrong >= 0 {
		a.ask(wrong, false)
		return nil
	}
	a.screen = &resultScreen{}
	return a.start()
}

func (s *askScreen) keys(*questionnaire) []string {
	keys := []string{"enter next", "esc back", "? help", "ctrl+c quit"}
	switch {
	case s.revising:
		keys[0], keys[1] = "enter apply", "esc cancel"
	case s.at == 0:
		keys = []string{"enter next", "? help", "q quit"}
	}
	switch {
	case s.choices != nil:
		return append([]string{"↑↓ choose"}, keys...)
	case s.isPath():
		return append([]string{"tab complete"}, keys...)
	}
	return keys
}

func (s *askScreen) view(a *questionnaire, lines int) string {
	width := a.textWidth()
	parts := []string{wrapped(strong, "", s.prompt, width), wrapped(faint, "", s.help, width), ""}
	if s.choices != nil {
		parts = append(parts, s.choiceList(width))
	} else {
		parts = append(parts, inputView(s.input, a.form.fallback(s.question), width), s.verdict(a, width))
	}
	if s.choices == nil && !s.isPath() && s.name != "cache" {
		parts = append(parts, "", wrapped(faint, "", `"I don't know" is an answer too.`, width))
	}
	asking := strings.Join(parts, "\n")
	// Earlier answers fill the room that is left, the latest first to stay.
	earlier := answerLines(a.form, s.at)
	room := lines - lipgloss.Height(asking) - 2
	if room > 0 && len(earlier) > 0 {
		return strings.Join(earlier[max(0, len(earlier)-room):], "\n") + "\n\n" + asking
	}
	return asking
}

func (s *askScreen) verdict(a *questionnaire, width int) string {
	meaning, err := a.form.check(s.question, s.text())
	if s.problem != nil {
		err = s.problem
	}
	switch {
	case s.offer != "":
		return wrapped(faint, "  ", s.offer, width)
	case s.problem == nil && beginsUnknown(s.text()) && err != nil:
		return ""
	case err == nil:
		return wrapped(good, "  = ", meaning, width)
	case s.text() == "" && s.problem == nil && a.form.fallback(s.question) == "":
		return ""
	}
	return wrapped(caution, "  ! ", err.Error(), width)
}

func (s *askScreen) choiceList(width int) string {
	var lines []string
	labels := 0
	for _, c := range s.choices {
		labels = max(labels, len(c.label))
	}
	for i, c := range s.choices {
		style := lipgloss.NewStyle()
		if i == s.selected {
			style = accent.Bold(true)
		}
		// The help wraps under itself, and the label takes the place of its first indent.
		indent := strings.Repeat(" ", labels+4)
		help := strings.Replace(wrapped(faint, indent, c.help, width), indent, "", 1)
		label := style.Render(fmt.Sprintf("%-*s  ", labels, c.label))
		lines = append(lines, pointer(i == s.selected)+label+help)
	}
	return strings.Join(lines, "\n")
}

const labelWidth = 12

// answerLines shows how the first few answers were understood.
func answerLines(f *form, count int) (lines []string) {
	for _, q := range f.questions()[:count] {
		meaning, err := f.check(q, f.typed[q.name])
		if err != nil {
			meaning = f.typed[q.name]
		}
		lines = append(lines, faint.Render(fmt.Sprintf("%-*s", labelWidth, q.label))+" "+report.Printable(meaning))
	}
	return lines
}
