package format

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"cacheadvisor/internal/badinput"
)

// A table splits CSV, TSV and the like.
type table struct {
	separator byte
	// fields gives each column's field. Rows may end after the needed columns.
	fields []field
	needed int
	header []byte
	// loose tables have no header to say how many cells a row may have.
	loose bool
	cells [][]byte
}

func (t *table) split(line []byte, r *row) Reason {
	t.cells = splitCells(t.cells[:0], line, t.separator)
	cells := t.cells
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	switch {
	case len(cells) == 0, bytes.Equal(line, t.header):
		return noData
	case len(t.cells) < t.needed, len(cells) > len(t.fields) && !t.loose:
		return BadColumns
	}
	for i, f := range t.fields[:t.needed] {
		r.cells[f] = t.cells[i]
	}
	return used
}

// tableFormat reads the lines after a preamble as a table.
func tableFormat(t table, b *binding, lines [][]byte, preamble int, options Options) (*Format, error) {
	for i, f := range t.fields {
		if f != fNone {
			t.needed = i + 1
		}
	}
	f := &Format{Name: "csv", layout: &b.layout, preamble: int64(preamble), separator: t.separator}
	f.newSplitter = func() splitter { return new(t) } // a copy for each parser
	if t.separator == '\t' {
		f.Name = "tsv"
	}
	f.Assumptions, f.Doubts = []string{b.describe()}, b.doubts
	err := f.calibrate(lines[preamble:], options)
	f.quick = newQuick(&t, f.layout)
	return f, err
}

const (
	separators = ",\t;| "
	maxColumns = 2000
)

// A header is a line that may name the columns.
type header struct {
	names     []string
	line      int
	separator byte
}

// findHeader looks among the first lines, since a title may stand above the header. It takes
// the line and separator that give the most known columns, or else the most columns.
func findHeader(lines [][]byte, chosen Columns) (best header) {
	const maxPreamble = 30
	bestScore := 0
	for i, line := range lines[:min(len(lines), maxPreamble)] {
		for _, separator := range []byte(separators) {
			names := headerNames(line, separator)
			// Spaces part the names only where nothing else could.
			hasBetter := separator == ' ' && bytes.ContainsAny(line, separators[:4])
			if len(names) == 0 || hasBetter || slices.ContainsFunc(names, isData) {
				continue
			}
			score := 0
			if len(names) > 1 && separator != ' ' {
				score = len(names)
			}
			b, err := bindNames(newSheet(names), chosen)
			if err == nil && (b.has(fVideo) || b.has(fURL) || b.has(fRequest)) && (b.count() > 1 || separator != ' ') {
				score = maxColumns + b.count()
			}
			if score > bestScore {
				best, bestScore = header{names, i, separator}, score
			}
		}
	}
	return best
}

func detectTable(lines [][]byte, options Options) (*Format, error) {
	h := findHeader(lines, options.Columns)
	if h.names == nil {
		return numberedTable(lines, options)
	}
	s := newSheet(h.names)
	for _, line := range lines[h.line+1:] {
		cells := splitCells(nil, line, h.separator)
		if len(cells) < len(h.names) || s.rows == maxRows {
			continue
		}
		for at, c := range s.columns {
			s.set(c, cells[at])
		}
		s.rows++
	}
	b, err := bind(s, options.Columns)
	if err == nil {
		t := table{separator: h.separator, fields: b.byPosition(len(h.names)), header: bytes.Clone(lines[h.line])}
		return tableFormat(t, b, lines, h.line+1, options)
	}
	if f, err := numberedTable(lines, options); !errors.Is(err, errUnrecognised) {
		return f, err
	}
	if !h.isMostlyNames() {
		return nil, errUnrecognised // it is a line of data, or prose
	}
	if errors.Is(err, errUnrecognised) {
		return nil, noVideoColumn(h.names)
	}
	return nil, err
}

func (h header) isMostlyNames() bool {
	hidden := slices.DeleteFunc(slices.Clone(h.names), func(name string) bool { return showName(name) == name })
	return 2*len(hidden) < len(h.names)
}

func noVideoColumn(names []string) error {
	return badinput.Errorf("no column holds URLs or is named as a video's id; the columns are %s. "+
		"Say which is which with --columns, such as time=NAME,video=NAME,size=NAME", listNames(names))
}

func (l *layout) count() (n int) {
	for f := range fields {
		if l.has(f) {
			n++
		}
	}
	return n
}

// isData spots a cell that no header would have: a number, a date, an address or a URL.
func isData(cell string) bool {
	isFigures := len(cell) > 0 && isDigit(cell[0]) && strings.Trim(cell, "0123456789.,:/-+ TZ") == ""
	return isFigures || isURL([]byte(cell))
}

func headerNames(line []byte, separator byte) (names []string) {
	if !utf8.Valid(line) {
		line, _ = charmap.Windows1252.NewDecoder().Bytes(line) // every byte has a meaning in it
	}
	cells := splitCells(nil, bytes.TrimLeft(line, "# "), separator)
	for _, cell := range cells[:min(len(cells), maxColumns)] {
		names = append(names, string(cell))
	}
	return names
}

// numberedTable reads a table without a header, whose columns the user numbers.
func numberedTable(lines [][]byte, options Options) (*Format, error) {
	width := 0
	for _, c := range options.Columns {
		number, err := strconv.Atoi(c.column)
		if err != nil && c.column != "" {
			return nil, errUnrecognised
		}
		width = max(width, number)
	}
	for _, separator := range []byte("\t,;| ") {
		wide := 0
		for _, line := range lines {
			if len(splitCells(nil, line, separator)) >= width {
				wide++
			}
		}
		if width == 0 || wide == 0 || wide < len(lines)/2 {
			continue
		}
		names := make([]string, width)
		for i := range names {
			names[i] = strconv.Itoa(i + 1)
		}
		b, err := bind(newSheet(names), options.Columns)
		if err != nil {
			return nil, err
		}
		t := table{separator: separator, fields: b.byPosition(width), loose: true}
		return tableFormat(t, b, lines, 0, options)
	}
	return nil, errUnrecognised
}
