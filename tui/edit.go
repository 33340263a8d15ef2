package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

// An editScreen picks the answer to change.
type editScreen struct{ selected int }

func (s *editScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	switch key.String() {
	case "enter":
		a.ask(s.selected, true)
	case "esc", "q":
		a.screen = &resultScreen{}
	default:
		s.selected = step(s.selected, a.form.firstOptional()+1, key.String())
	}
	return nil
}

func (s *editScreen) keys(*questionnaire) []string {
	return []string{"↑↓ choose", "enter change", "esc back"}
}

func (s *editScreen) view(a *questionnaire, room int) string {
	lines := append(answerLines(a.form, a.form.firstOptional()), optionsTitle+"…")
	for i, line := range lines {
		lines[i] = pointer(i == s.selected) + line
	}
	first := min(s.selected, max(0, s.selected+3-room))
	return strong.Render("Which answer would you like to change?") + "\n\n" + strings.Join(lines[first:], "\n")
}
