// Package report lays results out for people and for programs. Each kind of
// result is turned once into a Report: a list of blocks, which the text,
// Markdown and HTML writers share, and the data behind them for JSON, TOML and
// CSV. Blocks hold plain text; each writer escapes it for its own format.
package report

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/safefile"
)

// A Report can be written in any format.
type Report struct {
	title  string
	blocks []block
	data   any
	// records are the rows of the CSV, header first.
	records [][]any
}

// A block is one of the types below, or a chart.
type block any

type (
	heading   string
	lead      string // the sentence to read if one reads no other
	paragraph string
	list      []string
	code      string
	facts     [][2]string
	charts    []chart
	// detail holds blocks that the text format leaves out to stay short, and
	// the line that it shows in their place.
	detail struct {
		summary, instead string
		blocks           []block
	}
)

type table struct {
	header []string
	rows   [][]string
	// left lists the columns, besides the first, that hold words and not numbers.
	left []int
	// strong marks rows to emphasise.
	strong map[int]bool
	// shades, if set, gives each cell a colour by number; 0 is none.
	shades [][]int
}

func (t table) isLeft(column int) bool { return column == 0 || slices.Contains(t.left, column) }

func (r *Report) add(blocks ...block) { r.blocks = append(r.blocks, blocks...) }

func say(format string, args ...any) paragraph { return paragraph(fmt.Sprintf(format, args...)) }

// A Format is a way to write a report.
type Format string

// Text is the format for terminals.
const Text Format = "text"

var formats = []struct {
	name       Format
	extensions []string
	write      func(io.Writer, Report) error
}{
	{Text, []string{".txt", ".text"}, writeText},
	{"markdown", []string{".md", ".markdown"}, writeMarkdown},
	{"html", []string{".html", ".htm"}, writeHTML},
	{"json", []string{".json"}, writeJSON},
	{"toml", []string{".toml"}, writeTOML},
	{"csv", []string{".csv"}, writeCSV},
}

// Formats names the formats.
func Formats() []string {
	var names []string
	for _, format := range formats {
		names = append(names, string(format.name))
	}
	return names
}

// FormatFor picks the format that is named or, failing that, the one that the
// path's extension stands for.
func FormatFor(name, path string) (Format, error) {
	name, extension := strings.ToLower(name), strings.ToLower(filepath.Ext(path))
	var extensions []string
	for _, format := range formats {
		isNamed := name == string(format.name) || slices.Contains(format.extensions, "."+name)
		isImplied := name == "" && slices.Contains(format.extensions, extension)
		if isNamed || isImplied {
			return format.name, nil
		}
		extensions = append(extensions, format.extensions[0])
	}
	switch {
	case name != "":
		return "", badinput.Errorf("there is no format %q%s; choose %s",
			name, badinput.DidYouMean(name, Formats()), strings.Join(Formats(), ", "))
	case extension != "":
		return "", badinput.Errorf("no report format goes with %q; end the name in %s",
			extension, strings.Join(extensions, ", "))
	}
	return Text, nil
}

// Write writes the report. Text is styled only if w is a terminal.
func (r Report) Write(w io.Writer, format Format) error {
	for _, f := range formats {
		if f.name == format {
			return f.write(w, r)
		}
	}
	return fmt.Errorf("unknown format %q", format)
}

// Save writes the report to a file, whole or not at all.
func (r Report) Save(path string, format Format) error {
	return safefile.Write(path, func(w io.Writer) error { return r.Write(w, format) })
}
