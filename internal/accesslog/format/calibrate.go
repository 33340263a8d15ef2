package format

import (
	"bytes"
	"fmt"
	"slices"

	"cacheadvisor/internal/badinput"
)

// samples holds the cells of the first rows, by field.
type samples [fields][][]byte

// calibrate settles from the first rows what the columns' names leave open.
func (f *Format) calibrate(lines [][]byte, options Options) error {
	l, s := f.layout, f.newSplitter()
	var sample samples
	for _, line := range lines {
		r := row{layout: l}
		if len(line) == 0 || s.split(line, &r) != used {
			continue
		}
		for field := range fields {
			cell := r.get(field)
			if len(cell) > 0 && l.has(field) {
				sample[field] = append(sample[field], bytes.Clone(cell))
			}
		}
	}
	f.chooseDecimalMark(&sample)
	f.chooseTimeUnit(&sample)
	if l.requests {
		// A time taken in whole numbers is in some fraction of a second, which nothing here tells.
		if l.units[fElapsed].of == unitless && every(sample[fElapsed], isWholeNumber) {
			l.timeIsEnd = false
		}
		return nil
	}
	f.chooseUnits(&sample)
	if !l.has(fSize) && !l.has(fLength) && options.VideoSize == 0 {
		if !l.has(fWatched) || l.units[fWatched].of == share {
			return badinput.Errorf("no column gives the videos' size or length; give one size for all, " +
				"such as --video-size 600MB, or name the column with --columns size=NAME or length=NAME")
		}
		f.assume("No column gives the videos' size or length, so each is as long as its longest view; " +
			"--video-size changes that.")
	}
	if !l.has(fWatched) {
		f.assume("No column says how much was watched, so each view covers the whole video.")
	}
	return nil
}

func (f *Format) assume(format string, args ...any) {
	f.Assumptions = append(f.Assumptions, fmt.Sprintf(format, args...))
}

// largest is the greatest of the cells, if they are all bare numbers.
func (l *layout) largest(cells [][]byte) (most float64, bare bool) {
	numbers := 0
	for _, cell := range cells {
		if value, ok := decimal(cell, l.decimalComma); ok {
			most, numbers = max(most, value), numbers+1
		}
	}
	return most, numbers > len(cells)/2
}

// chooseDecimalMark looks for a number that can be read in one way only.
func (f *Format) chooseDecimalMark(sample *samples) {
	var commas, points int
	var open []byte
	for _, field := range []field{fTime, fSize, fLength, fWatched, fOffset, fBitrate, fBytes, fElapsed} {
		u := f.layout.units[field]
		whole := u == unitNames["bytes"] || u.of == unitless && (field == fSize || field == fBytes)
		for _, cell := range sample[field] {
			if !bytes.ContainsAny(cell, ".,") {
				continue
			}
			either := eitherWay.Match(cell)
			// Bytes have no fraction, so the mark in 1.234 parts thousands, and the decimal mark is the other one.
			grouped := either && whole && isDigit(cell[len(cell)-1])
			switch {
			case onlyComma.Match(cell), grouped && bytes.Contains(cell, []byte(".")):
				commas++
			case onlyPoint.Match(cell), grouped:
				points++
			case either:
				open = cell
			}
		}
	}
	f.layout.decimalComma = commas > points
	if commas+points == 0 && open != nil {
		// Spreadsheets part cells with semicolons where the comma is the decimal mark.
		f.layout.decimalComma = f.separator == ';'
		if bytes.Contains(open, []byte(",")) || f.layout.decimalComma {
			value, _ := decimal(open[:bytes.LastIndexAny(open, "0123456789")+1], f.layout.decimalComma)
			f.assume("Numbers such as %q were read as %g; "+
				"if that is wrong, save the file without thousands separators.", open, value)
		}
	}
}

const noTimes = "No column gives the time, so rows were taken in file order, 4 s apart; --columns time=NAME names one."

// chooseTimeUnit works out what a time that is a bare number counts.
func (f *Format) chooseTimeUnit(sample *samples) {
	l, times := f.layout, sample[fTime]
	if !l.has(fTime) {
		f.assume(noTimes)
		return
	}
	most, bare := l.largest(times)
	if !bare {
		return
	}
	column := l.columns[fTime]
	named, _ := meaningOf(column)
	isDate := named.field == fDate
	switch {
	case l.units[fTime].of != unitless:
		if l.units[fTime].factor < 1 && areFractionalSeconds(times, most) {
			l.units[fTime] = unitNames["s"]
			f.assume("%s holds values such as %s, so it was read as seconds since 1970 despite its name.",
				showName(column), times[0][:10])
		}
	case arePackedDates(times, isDate):
		l.units[fTime] = packedDate
	case areSerialDates(times, most, isDate):
		l.units[fTime] = serialDate
		f.assume("Times were read as a spreadsheet's day numbers; --columns time=%s:s reads them as seconds.",
			showName(column))
	case most < 1e8:
		f.assume("Times were read as seconds; --columns time=%s:ms gives another unit.", showName(column))
	}
}

// areFractionalSeconds knows times such as 1743690600.250, which is what nginx's "msec" holds.
func areFractionalSeconds(times [][]byte, most float64) bool {
	return most < 2e9 &&
		every(times, func(t []byte) bool { return leadingDigits(t) == 10 }) &&
		slices.ContainsFunc(times, func(t []byte) bool { return len(t) != 10 })
}

// arePackedDates knows 20250403143000, and in a column that is named as a date, 20250403.
func arePackedDates(times [][]byte, isDate bool) bool {
	return every(times, func(t []byte) bool {
		fits := len(t) == 14 || len(t) == 8 && isDate
		return fits && leadingDigits(t) == len(t) && bytes.HasPrefix(t, []byte("20"))
	})
}

// areSerialDates knows a spreadsheet's days, from 1982 to 2091. They could as well
// be seconds, so it takes a date's name, or the long fraction of a time of day.
func areSerialDates(times [][]byte, most float64, isDate bool) bool {
	inRange := most > 30000 && most < 70000
	fiveDigits := every(times, func(t []byte) bool { return leadingDigits(t) == 5 })
	longFraction := slices.ContainsFunc(times, func(t []byte) bool { return len(t) > 10 })
	return inRange && (isDate || fiveDigits && longFraction)
}

func every(cells [][]byte, test func(cell []byte) bool) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return !test(cell) })
}

// chooseUnits gives a unit to each column of a viewing history that names none.
func (f *Format) chooseUnits(sample *samples) {
	l := f.layout
	for _, field := range []field{fLength, fWatched, fOffset, fBitrate} {
		if !l.has(field) || l.units[field].factor != 0 {
			continue
		}
		most, bare := l.largest(sample[field])
		namedAsShare := l.units[field].of == share ||
			slices.Contains([]string{"completion", "completionrate", "progress"}, plain(l.columns[field]))
		lengthHasUnit := l.has(fLength) && l.units[fLength].of == seconds && l.units[fLength].factor != 1
		name := "seconds"
		switch {
		case !bare:
			if len(sample[field]) > 0 {
				_, own := withUnit(sample[field][0], l.decimalComma)
				l.units[field] = own
			}
			continue
		case field == fBitrate && most < 200:
			name = "mbps"
		case field == fBitrate && most < 100_000:
			name = "kbps"
		case field == fBitrate:
			name = "bps"
		case namedAsShare && most > 2:
			name = "percent"
		case namedAsShare, field == fWatched && most <= 1:
			name = "fraction"
		case field != fLength && lengthHasUnit:
			l.units[field] = l.units[fLength]
			f.assume("%s was read in the unit of %s.", showName(l.columns[field]), showName(l.columns[fLength]))
			continue
		case field != fLength && !l.has(fLength) && most > 2*86400:
			name = "bytes"
		case most > 86400:
			name = "ms"
		}
		l.units[field] = unitNames[name]
		f.assume("%s was read as %s; --columns %s=%[1]s:UNIT gives another unit.",
			showName(l.columns[field]), name, roles[field])
	}
}
