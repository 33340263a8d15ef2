package format

import (
	"bytes"
	"slices"

	"cacheadvisor/internal/accesslog/convention"
)

// A sheet is the first lines of a file, cut into columns: the evidence for what each field is.
type sheet struct {
	columns []*column
	rows    int
}

// A column is one place in the lines.
type column struct {
	// name is the file's own, or the place's number. hint is the name that says
	// what it holds: the same, or one that a vendor's layout lends it.
	name, hint string
	at         int
	// cells has one for each row, which is nil if it is blank.
	cells [][]byte

	// The rest is read from the hint.
	meaning meaning
	unit    unit
	words   []string
}

// maxRows is evidence enough.
const maxRows = 600

func newSheet(names []string) *sheet {
	s := new(sheet)
	for _, name := range names {
		s.addColumn(name, name)
	}
	return s
}

func (s *sheet) addColumn(name, hint string) *column {
	c := &column{name: name, hint: hint, at: len(s.columns), words: words(hint)}
	c.meaning, c.unit = meaningOf(hint)
	s.columns = append(s.columns, c)
	return c
}

func (s *sheet) names() (names []string) {
	for _, c := range s.columns {
		names = append(names, c.name)
	}
	return names
}

// set fills a cell of the row that is being added; raising s.rows completes the row.
func (s *sheet) set(c *column, cell []byte) {
	if len(cell) == 0 || string(cell) == "-" || s.rows >= maxRows {
		return
	}
	if c.cells == nil {
		c.cells = make([][]byte, maxRows)
	}
	c.cells[s.rows] = cell
}

func (s *sheet) allRows() []int {
	rows := make([]int, min(s.rows, maxRows))
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// cell is nil for a blank, and for a column that is nil.
func (c *column) cell(row int) []byte {
	if c == nil || c.cells == nil {
		return nil
	}
	return c.cells[row]
}

// number is the cell in the column's unit, or -1.
func (c *column) number(row int) float64 {
	value, ok := integer(c.cell(row))
	if !ok {
		return -1
	}
	return float64(value) * c.unit.scale()
}

func (c *column) says(set convention.Set) bool {
	return slices.ContainsFunc(c.words, func(word string) bool { return set[word] })
}

// filled is the share of some rows that are not blank.
func (c *column) filled(rows []int) float64 {
	return shareOf(rows, func(row int) bool { return c.cell(row) != nil })
}

// looksLike is the share of the cells in some rows that pass a test, blanks aside.
func (c *column) looksLike(rows []int, test func(cell []byte) bool) float64 {
	const hopeless = 30
	passed, all := 0, 0
	for _, row := range rows {
		cell := c.cell(row)
		if cell == nil {
			continue
		}
		all++
		if test(cell) {
			passed++
		} else if passed == 0 && all == hopeless {
			return 0
		}
	}
	return float64(passed) / float64(max(1, all))
}

// distinct counts the different values in some rows, blanks aside.
func (c *column) distinct(rows []int) int {
	seen := map[string]bool{}
	for _, row := range rows {
		if cell := c.cell(row); cell != nil {
			seen[string(cell)] = true
		}
	}
	return len(seen)
}

// determines reports whether rows that agree in this column nearly always agree in another.
func (c *column) determines(other *column, rows []int) bool {
	first, repeats, clashes := map[string][]byte{}, 0, 0
	for _, row := range rows {
		key, value := c.cell(row), other.cell(row)
		if key == nil || value == nil {
			continue
		}
		known, repeated := first[string(key)]
		if !repeated {
			first[string(key)] = value
			continue
		}
		repeats++
		if !bytes.Equal(known, value) {
			clashes++
		}
	}
	return 10*clashes <= repeats
}

// median is that of the numbers in some rows, or -1 if there are none.
func (c *column) median(rows []int) float64 {
	var numbers []float64
	for _, row := range rows {
		if number := c.number(row); number >= 0 {
			numbers = append(numbers, number)
		}
	}
	if len(numbers) == 0 {
		return -1
	}
	slices.Sort(numbers)
	return numbers[len(numbers)/2]
}

func rowsWhere(rows []int, test func(row int) bool) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !test(row) })
}

func shareOf(rows []int, test func(row int) bool) float64 {
	passed := 0
	for _, row := range rows {
		if test(row) {
			passed++
		}
	}
	return float64(passed) / float64(max(1, len(rows)))
}
