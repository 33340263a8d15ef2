// Package report lays results out for people and for programs. Each kind of
// result is turned once into a Report: a list of blocks, which the text,
// Markdown and HTML writers share, and the data behind them for JSON, TOML and
// CSV. Blocks hold plain text; each writer escapes it for its own format.
package report

import (
	"fmt"
	"slices"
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
	// frontPage is shown only in HTML.
	frontPage []block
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
	// minor lists the columns that a narrow screen may leave out.
	minor []int
	// shades, if set, gives each cell a colour by number; 0 is none.
	shades [][]int
}

func (t table) isLeft(column int) bool { return column == 0 || slices.Contains(t.left, column) }

func (r *Report) add(blocks ...block) { r.blocks = append(r.blocks, blocks...) }

func say(format string, args ...any) paragraph { return paragraph(fmt.Sprintf(format, args...)) }
