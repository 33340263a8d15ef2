package workload

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
)

// parseTable reads rows of numbers as text: spaces or commas part the numbers, and semicolons the rows.
func parseTable(text string) (rows [][]float64, ok bool) {
	for line := range strings.SplitSeq(text, ";") {
		var row []float64
		for _, word := range strings.Fields(strings.ReplaceAll(line, ",", " ")) {
			number, err := strconv.ParseFloat(word, 64)
			if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
				return nil, false
			}
			row = append(row, number)
		}
		rows = append(rows, row)
	}
	const mostRows = 200
	return rows, len(rows) <= mostRows
}

// tableText keeps three significant digits, which is finer than they can be measured.
func tableText(rows [][]float64) string {
	var lines []string
	for _, row := range rows {
		var words []string
		for _, number := range row {
			words = append(words, strconv.FormatFloat(number, 'g', 3, 64))
		}
		lines = append(lines, strings.ReplaceAll(strings.Join(words, ","), "e+0", "e"))
	}
	return strings.Join(lines, ";")
}

// hundredths rounds to two decimals. Adding 0 turns -0 into 0.
func hundredths(x float64) float64 { return math.Round(100*x)/100 + 0 }

// patternLength is the numbers in a row: views, fade, clump, life, gaps and start.
const patternLength = 3 + 3*len(knots)

// String writes a row for each class, and then one for the rhythm if there is any.
func (r Recency) String() string {
	rounded := func(values ...float64) []float64 {
		for i := range values {
			values[i] = hundredths(values[i])
		}
		return values
	}
	var rows [][]float64
	for _, p := range r.classes {
		row := slices.Concat([]float64{p.views, p.fade, p.clump}, p.life[:], p.gaps[:], p.start[:])
		rows = append(rows, rounded(row...))
	}
	if r.rhythm != nil {
		rows = append(rows, rounded(slices.Clone(r.rhythm)...))
	}
	return tableText(rows)
}

func parseMeasuredRecency(text string) (r Recency, err error) {
	bad := badinput.Errorf("these are not the numbers that `profile --save` writes; " +
		"save them again, or give none, weak, typical or strong")
	rows, ok := parseTable(text)
	if !ok {
		return r, bad
	}
	if last := rows[len(rows)-1]; len(last) == hoursADay {
		r.rhythm, rows = last, rows[:len(rows)-1]
	}
	for _, row := range rows {
		if len(row) != patternLength {
			return r, bad
		}
		nth := func(n int) quantiles { return quantiles(row[3+n*len(knots):]) }
		r.classes = append(r.classes,
			pattern{views: row[0], fade: row[1], clump: row[2], life: nth(0), gaps: nth(1), start: nth(2)})
	}
	hasBadClass := slices.ContainsFunc(r.classes, func(p pattern) bool { return !p.isValid() })
	hasBadHour := slices.ContainsFunc(r.rhythm, func(traffic float64) bool { return traffic < 0.001 || traffic > 1000 })
	if len(r.classes) == 0 || hasBadClass || hasBadHour {
		return r, bad
	}
	return r, nil
}

func (p pattern) isValid() bool {
	const widest = 64 // doublings
	within := func(q quantiles, highest float64) bool {
		return slices.IsSorted(q[:]) && q[0] >= -widest && q[len(q)-1] <= highest
	}
	return p.views >= 2 && math.Abs(p.fade) <= 1 && p.clump >= 0 && p.clump <= 1 &&
		within(p.life, 0) && within(p.gaps, widest) && within(p.start, widest)
}
