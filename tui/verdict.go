package tui

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/report"
)

// verdict is what to do today, the next command and the best strategy. To keep within
// the given lines it gives up the end of a long command, and then its blank lines.
func verdict(advice *report.Recommendation, width, lines int) string {
	const writes = "Next: press w to write its configuration, or "
	command := report.Printable(advice.ConfigCommand)
	next := report.Wrap("", writes+"q to print all of this:", width) + "\n" + ansi.Truncate("  "+command, width, "…")
	if broken, fits := breakCommand(command, width); fits {
		whole := report.Wrap("", writes+"run", width) + "\n" + broken
		hasRoom := lipgloss.Height(strings.Join(paragraphs(advice, whole, width), "\n\n")) <= lines
		if hasRoom || lipgloss.Height(whole) <= lipgloss.Height(next) {
			next = whole
		}
	}
	parts := paragraphs(advice, next, width)
	if spaced := strings.Join(parts, "\n\n"); lipgloss.Height(spaced) <= lines {
		return spaced
	}
	return strings.Join(parts, "\n")
}

// paragraphs are those of the verdict, with the next step under what to do today.
func paragraphs(advice *report.Recommendation, next string, width int) (shown []string) {
	for i, part := range advice.VerdictParts() {
		var text string
		switch {
		case i > 0:
			text = report.Wrap("", part, width)
		case advice.Basis == advisor.Estimated: // it can be far off, so it must not look final
			text = wrapped(caution, "", "First estimate: "+part, width)
		default:
			text = wrapped(accent.Bold(true), "", part, width)
		}
		if part == advice.Today() && advice.ConfigCommand != "" {
			text += "\n" + next
		}
		shown = append(shown, text)
	}
	return shown
}

// breakCommand continues a command on further lines as a shell would read it, breaking only before flags.
func breakCommand(command string, width int) (broken string, fits bool) {
	const continued = ` \`
	pieces := strings.Split(command, " --")
	lines := []string{"  " + pieces[0]}
	for _, piece := range pieces[1:] {
		last := &lines[len(lines)-1]
		if lipgloss.Width(*last+" --"+piece+continued) <= width {
			*last += " --" + piece
		} else {
			lines = append(lines, "    --"+piece)
		}
	}
	broken = strings.Join(lines, continued+"\n")
	mayBreakAQuote := len(lines) > 1 && strings.Contains(command, "'")
	return broken, lipgloss.Width(broken) <= width && !mayBreakAQuote
}
