package report

import (
	_ "embed"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"
)

//go:embed style.css
var styleSheet string

// The policy forbids every request and script, whatever the page should hold.
const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>%[1]s</title>
<style>
%[2]s</style>
</head>
<body>
<main>
<h1>%[1]s</h1>
%[3]s</main>
</body>
</html>
`

func htmlText(text string) string { return html.EscapeString(Printable(text)) }

func writeHTML(w io.Writer, r Report) error {
	_, err := fmt.Fprintf(w, page, htmlText(r.title), styleSheet, htmlBlocks(r.blocks))
	return err
}

func htmlBlocks(blocks []block) string {
	var out strings.Builder
	for _, b := range blocks {
		out.WriteString(htmlBlock(b) + "\n")
	}
	return out.String()
}

func htmlBlock(b block) (inner string) {
	switch b := b.(type) {
	case heading:
		return "<h2>" + htmlText(string(b)) + "</h2>"
	case lead:
		return `<p class="lead">` + htmlText(string(b)) + "</p>"
	case paragraph:
		return "<p>" + htmlText(string(b)) + "</p>"
	case frontPage:
		return `<section class="front">` + "\n" + htmlBlocks(b) + "</section>\n<h2>The evidence</h2>"
	case detail:
		return "<details><summary>" + htmlText(b.summary) + "</summary>\n" + htmlBlocks(b.blocks) + "</details>"
	case code:
		return "<pre><code>" + html.EscapeString(PrintableLines(strings.TrimRight(string(b), "\n"))) + "</code></pre>"
	case list:
		for _, item := range b {
			inner += "<li>" + htmlText(item) + "</li>\n"
		}
		return "<ul>\n" + inner + "</ul>"
	case facts:
		for _, fact := range b {
			inner += "<dt>" + htmlText(fact[0]) + "</dt><dd>" + htmlText(fact[1]) + "</dd>\n"
		}
		return "<dl>\n" + inner + "</dl>"
	case charts:
		for _, c := range b {
			inner += c.figure() + "\n"
		}
		return `<div class="charts">` + "\n" + inner + "</div>"
	case table:
		return htmlTable(b)
	}
	return ""
}

func htmlClass(t table, column int) string {
	class := "number"
	if t.isLeft(column) {
		class = "words"
	}
	if slices.Contains(t.minor, column) {
		class += " minor"
	}
	return class
}

func htmlTable(t table) string {
	var out strings.Builder
	out.WriteString(`<div class="scroll" tabindex="0"><table><thead><tr>`)
	for column, name := range t.header {
		fmt.Fprintf(&out, `<th scope="col" class="%s">%s</th>`, htmlClass(t, column), htmlText(name))
	}
	out.WriteString("</tr></thead><tbody>\n")
	for i, row := range t.rows {
		if t.strong[i] {
			out.WriteString(`<tr class="strong">`)
		} else {
			out.WriteString("<tr>")
		}
		for column, cell := range row {
			class := htmlClass(t, column)
			if t.shades != nil && t.shades[i][column] > 0 {
				class += fmt.Sprintf(" shade s%d", (t.shades[i][column]-1)%len(markers))
			}
			fmt.Fprintf(&out, `<td class="%s">%s</td>`, class, htmlText(cell))
		}
		out.WriteString("</tr>\n")
	}
	return out.String() + "</tbody></table></div>"
}
