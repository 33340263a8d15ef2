package format

import "bytes"

// detectTriples finds the "time id size" lines of webcachesim, and the same
// with commas. There is no header, and further columns are ignored.
func detectTriples(lines [][]byte, options Options) (*Format, error) {
	if len(options.Columns) > 0 {
		return nil, errUnrecognised
	}
	for _, separator := range []byte(" ,;") {
		if !mostlyTriples(lines, separator, options) {
			continue
		}
		b, err := bind(newSheet([]string{"time", "id", "size"}), nil)
		if err != nil {
			return nil, err
		}
		t := table{separator: separator, fields: b.byPosition(3), loose: separator == ' '}
		f, err := tableFormat(t, b, lines, 0, options)
		f.Name = "webcachesim"
		f.Assumptions = []string{"The file has no header, so its columns were read as time, id and size in bytes; " +
			"--columns changes that."}
		return f, err
	}
	return nil, errUnrecognised
}

// mostlyTriples reports whether half the lines or more are triples, with no header above them.
func mostlyTriples(lines [][]byte, separator byte, options Options) bool {
	var fit, data int
	for _, line := range lines {
		if len(line) == 0 || line[0] == '#' && !bytes.ContainsRune(line, rune(separator)) {
			continue
		}
		cells := splitCells(nil, line, separator)
		listed := bytes.ContainsAny(line, ",;|")
		wellParted := separator == ' ' && !listed || separator != ' ' && len(cells) == 3
		mayBeHeader := fit == 0 && (len(cells) >= 3 || listed)
		if isTriple(cells) && wellParted {
			fit++
		} else if mayBeHeader && !options.asksFor("webcachesim") {
			return false // a header says more than we can guess
		}
		data++
	}
	return fit > 0 && fit >= data/2
}

func isTriple(cells [][]byte) bool {
	if len(cells) < 3 {
		return false
	}
	_, timed := decimal(cells[0], false)
	_, sized := integer(cells[2])
	return timed && sized
}
