package report

import (
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/term"
)

// Printable spells out the characters that a terminal would obey or that would
// reorder what it shows, so that a file's name cannot act on it.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// PrintableLines is Printable for text whose line breaks are meant.
func PrintableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Printable(strings.ReplaceAll(line, "\t", "    "))
	}
	return strings.Join(lines, "\n")
}

// A size stays with its unit.
var words = regexp.MustCompile(`[^ ]*\d [kMGTPE]?B\b[^ ]*|[^ ]+`)

// Wrap breaks text at spaces only, so that policies and flags can be copied
// whole. The first line starts with prefix, the others with as many spaces.
func Wrap(prefix, text string, width int) string {
	indent := lipgloss.Width(prefix)
	var out strings.Builder
	out.WriteString(prefix)
	column := indent
	for _, word := range words.FindAllString(Printable(text), -1) {
		switch {
		case column == indent:
		case column+1+lipgloss.Width(word) > width:
			out.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		default:
			word = " " + word
		}
		out.WriteString(word)
		column += lipgloss.Width(word)
	}
	return out.String()
}

// These read on light and on dark backgrounds.
var terminalShades = []lipgloss.Color{"", "33", "166", "35", "170", "136", "37", "203", "99"}

type textWriter struct {
	width int
	plain lipgloss.Style
}

func writeText(w io.Writer, r Report) error {
	t := textWriter{width: 80, plain: lipgloss.NewRenderer(w).NewStyle()}
	if file, ok := w.(*os.File); ok {
		width, _, err := term.GetSize(file.Fd())
		if err == nil && width >= 40 {
			t.width = min(width, 100)
		}
	}
	var out strings.Builder
	gap := ""
	for _, b := range r.blocks {
		if text := t.block(b); text != "" {
			out.WriteString(gap + text + "\n")
			gap = "\n"
			if isHeading(b) {
				gap = ""
			}
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func isHeading(b block) bool {
	_, is := b.(heading)
	return is
}

func (t textWriter) block(b block) string {
	var lines []string
	switch b := b.(type) {
	case heading:
		return t.plain.Bold(true).Render(strings.ToUpper(Printable(string(b))))
	case lead:
		for line := range strings.SplitSeq(Wrap("", string(b), t.width), "\n") {
			lines = append(lines, t.plain.Bold(true).Render(line))
		}
	case paragraph:
		return Wrap("", string(b), t.width)
	case detail:
		return Wrap("", b.instead, t.width)
	case code:
		return "  " + strings.ReplaceAll(PrintableLines(strings.TrimRight(string(b), "\n")), "\n", "\n  ")
	case list:
		for _, item := range b {
			lines = append(lines, Wrap("- ", item, t.width))
		}
	case facts:
		width := 0
		for _, fact := range b {
			width = max(width, lipgloss.Width(Printable(fact[0])))
		}
		for _, fact := range b {
			lines = append(lines, Wrap("  "+pad(Printable(fact[0]), width+2, true), fact[1], t.width))
		}
	case table:
		lines = t.table(b)
	}
	return strings.Join(lines, "\n")
}

func (t textWriter) table(b table) (lines []string) {
	rows := append([][]string{b.header}, b.rows...)
	widths := make([]int, len(b.header))
	for _, row := range rows {
		for column, cell := range row {
			widths[column] = max(widths[column], lipgloss.Width(Printable(cell)))
		}
	}
	for i, row := range rows {
		line := ""
		for column, cell := range row {
			style := t.plain.Faint(i == 0).Bold(b.strong[i-1])
			if i > 0 && b.shades != nil && b.shades[i-1][column] > 0 {
				style = style.Foreground(terminalShades[1+(b.shades[i-1][column]-1)%(len(terminalShades)-1)])
			}
			line += "  " + style.Render(pad(Printable(cell), widths[column], b.isLeft(column)))
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

func pad(text string, width int, left bool) string {
	spaces := strings.Repeat(" ", max(0, width-lipgloss.Width(text)))
	if left {
		return text + spaces
	}
	return spaces + text
}
