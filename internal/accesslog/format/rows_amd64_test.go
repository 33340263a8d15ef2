package format

import (
	"flag"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"
	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed 0 draws a new one

// plainRow is the oracle of readNumberRows for a time, an id, an unused column and a size.
func plainRow(line string) (row quickRow, ok bool) {
	texts := strings.Split(line, ",")
	row.length = len(line) + 1
	if row.length > 64 || len(texts) != 4 || strings.HasPrefix(texts[1], "0") {
		return row, false
	}
	for i, f := range []field{fTime, fVideo, fNone, fSize} {
		value, err := strconv.ParseUint(texts[i], 10, 63)
		if err != nil || len(texts[i]) > 18 {
			return row, false
		}
		row.cells[f] = int64(value)
	}
	return row, true
}

func TestNumberRowsMatchStrconv(t *testing.T) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI1 {
		t.Skip("needs AVX2")
	}
	columns := []quickColumn{{fTime, ',', 0}, {fVideo, ',', '0'}, {fNone, ',', 0}, {fSize, '\n', 0}}
	number := rapid.StringMatching(`[1-9][0-9]{0,17}|[1-9][0-9]{14,17}`)
	odd := rapid.StringMatching(`0[0-9]{0,3}|[0-9]{19,70}|[0-9]{0,2}[/:,é\r\x00 -]?[0-9]{0,2}`)
	rapid.Check(t, func(r *rapid.T) {
		lines := rapid.SliceOfN(rapid.SliceOfN(number, 4, 4), 1, 6).Draw(r, "lines")
		lines[len(lines)-1][rapid.IntRange(0, 3).Draw(r, "column")] = odd.Draw(r, "odd")
		var text string
		for _, cells := range lines {
			text += strings.Join(cells, ",") + "\n"
		}
		data := []byte(text + strings.Repeat("\n", rapid.IntRange(0, 100).Draw(r, "padding")))
		rows := make([]quickRow, rapid.IntRange(0, 8).Draw(r, "room"))
		count, want, left := readNumberRows(data, columns, rows), 0, len(data)
		for ; want < min(len(lines), len(rows)) && left >= 80; want++ { // nearer the end it would load beyond it
			row, ok := plainRow(strings.Join(lines[want], ","))
			if !ok {
				break
			}
			left -= row.length
			if rows[want] != row {
				r.Fatalf("row %d of %q is %v, want %v", want, text, rows[want], row)
			}
		}
		if count != want {
			r.Fatalf("read %d rows of %q, want %d", count, text, want)
		}
	})
}
