package tui

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

// A pagesScreen shows help or notes a page at a time, and goes back after the last.
type pagesScreen struct {
	// content is asked for at each frame, since the advice may be confirmed meanwhile.
	content     func(a *questionnaire) string
	back        screen
	page, pages int
}

func (s *pagesScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	switch key.String() {
	case " ", "pgdown", "down", "enter":
		s.page++
		if s.page >= s.pages {
			a.screen = s.back
		}
	case "pgup", "up":
		s.page = max(0, s.page-1)
	case "esc", "q", "?":
		a.screen = s.back
	}
	return nil
}

func (s *pagesScreen) keys(*questionnaire) []string { return []string{"esc back"} }

func (s *pagesScreen) view(a *questionnaire, room int) string {
	lines := strings.Split(s.content(a), "\n")
	if len(lines) <= room {
		s.page, s.pages = 0, 1
		return strings.Join(lines, "\n")
	}
	pages := slices.Collect(slices.Chunk(lines, max(1, room-1)))
	s.page, s.pages = min(s.page, len(pages)-1), len(pages)
	footer := faint.Render(fmt.Sprintf("page %d of %d; space goes on, ↑ goes back", s.page+1, s.pages))
	return strings.Join(pages[s.page], "\n") + "\n" + footer
}
