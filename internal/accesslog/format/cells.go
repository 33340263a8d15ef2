package format

import "bytes"

// splitCells appends a line's cells, without their quotes and padding. Unlike
// encoding/csv it copies nothing. A doubled quote stays doubled, which does no
// harm to a name that is only compared. A space as separator stands for any run
// of spaces and tabs.
func splitCells(cells [][]byte, line []byte, separator byte) [][]byte {
	blank := func(c byte) bool { return c == ' ' || c == '\t' && separator != '\t' }
	for i := 0; ; i++ {
		for i < len(line) && blank(line[i]) {
			i++
		}
		start, end := i, -1
		if i < len(line) && line[i] == '"' {
			if length := closingQuote(line[i+1:]); length >= 0 {
				start, end = i+1, i+1+length
				i = end
			}
		}
		for i < len(line) && line[i] != separator && (separator != ' ' || line[i] != '\t') {
			i++
		}
		if end < 0 {
			end = i
		}
		cell := line[start:end]
		if len(cell) > 0 && (!isVisible(cell[0]) || !isVisible(cell[len(cell)-1])) {
			cell = bytes.TrimSpace(cell)
		}
		cells = append(cells, cell)
		if i >= len(line) {
			return cells
		}
	}
}

// isVisible knows the ASCII characters from ! to ~, in one comparison: those below wrap around.
func isVisible(c byte) bool { return c-'!' <= '~'-'!' }

// closingQuote finds the first quote that is not doubled, or returns -1.
func closingQuote(text []byte) int {
	for at := 0; ; at += 2 {
		next := bytes.IndexByte(text[at:], '"')
		if next < 0 {
			return -1
		}
		at += next
		if at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

// quotedRecord finds the line end that closes a record whose quoted cells may
// hold line ends. If more data could change the answer, ended is false.
func quotedRecord(data []byte, separator byte) (length int, ended bool) {
	line := bytes.IndexByte(data, '\n')
	if line < 0 {
		return len(data), false
	}
	if bytes.Count(data[:line], []byte(`"`))%2 == 0 {
		return line, true
	}
	// A stray quote must not swallow the rows after it.
	const maxCell = 16 << 10
	for i := 0; i < len(data); i++ {
		switch {
		case data[i] == '\n':
			return i, true
		case data[i] == '"' && (i == 0 || data[i-1] == separator):
			window := data[i+1 : min(len(data), i+1+maxCell)]
			closing := closingQuote(window)
			if closing < 0 {
				return line, len(window) == maxCell
			}
			i += closing + 1
			cellGoesOn := i+1 < len(data) && data[i+1] != separator && data[i+1] > ' '
			if cellGoesOn {
				return line, true
			}
		}
	}
	return len(data), false
}
