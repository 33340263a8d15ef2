package tui

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"cacheadvisor/internal/report"
)

const optionsTitle = "Sites, prices and hardware"

// An optionsScreen is the last page: a line for each optional question. Only answers that are right are kept.
type optionsScreen struct {
	// at is the position of the question whose line is being typed on.
	at       int
	input    textinput.Model
	revising bool
}

func newOptionsScreen(f *form, at int, revising bool) *optionsScreen {
	return &optionsScreen{at: at, input: newInput(f.typed[f.questions()[at].name]), revising: revising}
}

func (s *optionsScreen) question(f *form) question { return f.questions()[s.at] }

func (s *optionsScreen) isChanged(f *form) bool {
	return strings.TrimSpace(s.input.Value()) != f.typed[s.question(f).name]
}

// keep takes the line's answer, if it is right.
func (s *optionsScreen) keep(f *form) bool {
	_, err := f.check(s.question(f), s.input.Value())
	return err == nil && f.answer(s.question(f), s.input.Value()) == nil
}

func (s *optionsScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	f := a.form
	first, last := f.firstOptional(), len(f.questions())-1
	switch key.String() {
	case "?":
		a.screen = &pagesScreen{content: s.question(f).explain, back: s}
	case "esc":
		s.keep(f)
		if s.revising {
			return a.finish()
		}
		a.ask(first-1, false)
	case "enter":
		goesOn := s.isChanged(f) && s.at < last
		switch {
		case !s.keep(f):
		case goesOn:
			a.ask(s.at+1, s.revising)
		default:
			return a.finish()
		}
	case "down", "tab":
		if s.keep(f) {
			a.ask(min(s.at+1, last), s.revising)
		}
	case "up", "shift+tab":
		if s.keep(f) {
			a.ask(max(s.at-1, first), s.revising)
		}
	default:
		s.input, _ = s.input.Update(key)
	}
	return nil
}

func (s *optionsScreen) keys(a *questionnaire) []string {
	enter := "enter show the advice"
	if s.isChanged(a.form) && s.at < len(a.form.questions())-1 {
		enter = "enter next line"
	}
	return []string{"↑↓ choose", enter, "esc back", "? help", "ctrl+c quit"}
}

func (s *optionsScreen) view(a *questionnaire, room int) string {
	f, width := a.form, a.textWidth()
	q, first := s.question(f), f.firstOptional()
	heading := strong.Render(optionsTitle) + "\n" +
		wrapped(faint, "", "All are optional: ↓ skips a line, and Enter skips the rest.", width) + "\n" +
		report.Wrap("", f.sizeNote(), width)
	asking := wrapped(strong, "", q.prompt, width) + "\n" + wrapped(faint, "", q.help, width) + "\n"
	meaning, err := f.check(q, s.input.Value())
	switch {
	case err == nil && s.input.Value() != "":
		asking += wrapped(good, "  = ", meaning, width)
	case err != nil && !beginsUnknown(s.input.Value()):
		asking += wrapped(caution, "  ! ", err.Error(), width)
	}
	var lines []string
	for i, option := range f.questions()[first:] {
		label := fmt.Sprintf("%-*s ", labelWidth, option.label)
		switch {
		case first+i == s.at:
			lines = append(lines, accent.Bold(true).Render(label)+inputView(s.input, q.whenEmpty, width-len(label)))
		case f.known(option.name) == "":
			lines = append(lines, faint.Render(label+"  "+option.whenEmpty))
		default:
			lines = append(lines, faint.Render(label)+"  "+report.Printable(f.typed[option.name]))
		}
	}
	shown := min(len(lines), max(1, room-lipgloss.Height(heading)-lipgloss.Height(asking)-2))
	from := max(0, s.at-first+1-shown)
	return heading + "\n\n" + strings.Join(lines[from:from+shown], "\n") + "\n\n" + asking
}
