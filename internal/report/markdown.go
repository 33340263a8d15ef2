package report

import (
	"io"
	"strings"
)

var markdownEscaper = strings.NewReplacer(`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "|", `\|`, "#", `\#`, "~", `\~`, "$", `\$`)

func markdownText(text string) string { return markdownEscaper.Replace(Printable(text)) }

func writeMarkdown(w io.Writer, r Report) error {
	_, err := io.WriteString(w, "# "+markdownText(r.title)+"\n"+markdownBlocks(r.blocks))
	return err
}

func markdownBlocks(blocks []block) string {
	var out strings.Builder
	for _, b := range blocks {
		if text := markdownBlock(b); text != "" {
			out.WriteString("\n" + text + "\n")
		}
	}
	return out.String()
}

func markdownBlock(b block) string {
	var lines []string
	switch b := b.(type) {
	case heading:
		return "## " + markdownText(string(b))
	case lead:
		return "**" + markdownText(string(b)) + "**"
	case paragraph:
		return markdownText(string(b))
	case detail:
		return "### " + markdownText(b.summary) + "\n" + strings.TrimRight(markdownBlocks(b.blocks), "\n")
	case code:
		fence := "```"
		for strings.Contains(string(b), fence) {
			fence += "`"
		}
		return fence + "\n" + PrintableLines(strings.TrimRight(string(b), "\n")) + "\n" + fence
	case list:
		for _, item := range b {
			lines = append(lines, "- "+markdownText(item))
		}
	case facts:
		for _, fact := range b {
			lines = append(lines, "- **"+markdownText(fact[0])+":** "+markdownText(fact[1]))
		}
	case table:
		rule := "|"
		for column := range b.header {
			if b.isLeft(column) {
				rule += "---|"
			} else {
				rule += "---:|"
			}
		}
		lines = []string{markdownRow(b.header, false), rule}
		for i, row := range b.rows {
			lines = append(lines, markdownRow(row, b.strong[i]))
		}
	}
	return strings.Join(lines, "\n")
}

func markdownRow(cells []string, strong bool) string {
	line := "|"
	for _, cell := range cells {
		cell = markdownText(strings.TrimSpace(cell))
		if strong && cell != "" {
			cell = "**" + cell + "**"
		}
		line += " " + cell + " |"
	}
	return line
}
