package tui

import (
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	"github.com/charmbracelet/lipgloss"

	"cacheadvisor/internal/report"
)

// The terminal is never asked for its background, so these are mid-tones that
// read on light and on dark. Nothing depends on colour alone.
var (
	strong  = lipgloss.NewStyle().Bold(true)
	faint   = lipgloss.NewStyle().Foreground(lipgloss.Color("244"))
	accent  = lipgloss.NewStyle().Foreground(lipgloss.Color("33"))
	good    = lipgloss.NewStyle().Foreground(lipgloss.Color("35"))
	caution = lipgloss.NewStyle().Foreground(lipgloss.Color("166"))
)

// wrapped styles each line alone, so that the lines can be cut and scrolled.
func wrapped(style lipgloss.Style, prefix, text string, width int) string {
	lines := strings.Split(report.Wrap(prefix, text, width), "\n")
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return strings.Join(lines, "\n")
}

// keyHelp lays out entries such as "q quit" in as few lines as fit.
func keyHelp(entries []string, width int) []string {
	lines := []string{""}
	for _, entry := range entries {
		key, action, _ := strings.Cut(entry, " ")
		entry = strong.Render(key) + " " + faint.Render(action)
		last := &lines[len(lines)-1]
		switch {
		case *last == "":
			*last = entry
		case lipgloss.Width(*last+"  "+entry) <= width:
			*last += "  " + entry
		default:
			lines = append(lines, entry)
		}
	}
	return lines
}

func newInput(text string) textinput.Model {
	input := textinput.New()
	input.Prompt, input.PromptStyle, input.CharLimit = "› ", accent, 4096
	input.Cursor.SetMode(cursor.CursorStatic)
	input.SetValue(text)
	input.Focus()
	return input
}

func inputView(input textinput.Model, fallback string, width int) string {
	if input.Value() == "" && fallback != "" {
		return input.View() + faint.Render(report.Printable(fallback)+"  (default)")
	}
	input.Width = max(1, width-3)
	input.SetCursor(input.Position()) // scrolls a long text into view
	return input.View()
}

// step moves a selection by the arrow keys, within count items.
func step(at, count int, key string) int {
	switch key {
	case "up", "k":
		at--
	case "down", "j":
		at++
	case "home":
		at = 0
	case "end":
		at = count
	}
	return max(0, min(at, count-1))
}

func pointer(selected bool) string {
	if selected {
		return accent.Render("› ")
	}
	return "  "
}
