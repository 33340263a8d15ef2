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
		if len(line) > 0 && s.split(line, &r) == used {
			for field := range fields {
				if cell := r.get(field); len(cell) > 0 && l.has(field) {
					sample[field] = append(sample[field], bytes.Clone(cell))
				}
			}
		}
	}
	f.chooseDecimalMark(&sample)
	f.chooseTimeUnit(&sample)
	if l.requests {
		return nil
	}
	f.chooseUnits(&sample)
	if !l.has(fSize) && !l.has(fLength) && options.VideoSize == 0 {
		if !l.has(fWatched) || l.units[fWatched].of == share {
			return badinput.Errorf("no column gives the videos' size or length; give one size for all, such as --video-size 600MB, " +
				"or name the column with --columns size=NAME or length=NAME")
		}
		f.assume("No column gives the videos' size or length, so each is as long as its longest view; --video-size changes that.")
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
			switch either := bytes.ContainsAny(cell, ".,") && eitherWay.Match(cell); {
			case !bytes.ContainsAny(cell, ".,"):
			case onlyComma.Match(cell), either && whole && isDigit(cell[len(cell)-1]) && bytes.Contains(cell, []byte(".")):
				commas++
			case onlyPoint.Match(cell), either && whole && isDigit(cell[len(cell)-1]):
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
			f.assume("Numbers such as %q were read as %g; if that is wrong, save the file without thousands separators.", open, value)
		}
	}
}

func (f *Format) chooseTimeUnit(sample *samples) {
	l := f.layout
	if !l.has(fTime) {
		f.assume("No column gives the time, so rows were taken in file order, 4 s apart; --columns time=NAME names one.")
		return
	}
	most, bare := l.largest(sample[fTime])
	if !bare {
		return
	}
	all := func(test func(cell []byte) bool) bool {
		return !slices.ContainsFunc(sample[fTime], func(cell []byte) bool { return !test(cell) })
	}
	named, _ := meaningOf(l.columns[fTime])
	isDate := named.field == fDate
	switch {
	case l.units[fTime].of != unitless:
		if l.units[fTime].factor < 1 && most < 2e9 && all(func(c []byte) bool { return leadingDigits(c) == 10 }) &&
			!all(func(c []byte) bool { return len(c) == 10 }) {
			l.units[fTime] = unitNames["s"]
			f.assume("%s holds values such as %s, so it was read as seconds since 1970 despite its name.", showName(l.columns[fTime]), sample[fTime][0][:10])
		}
	case all(func(c []byte) bool {
		return (len(c) == 14 || len(c) == 8 && isDate) && leadingDigits(c) == len(c) && bytes.HasPrefix(c, []byte("20"))
	}):
		l.units[fTime] = packedDate
	case most > 30000 && most < 70000 && (isDate || all(func(c []byte) bool { return leadingDigits(c) == 5 }) &&
		slices.ContainsFunc(sample[fTime], func(c []byte) bool { return len(c) > 10 })):
		l.units[fTime] = serialDate
		f.assume("Times were read as a spreadsheet's day numbers; --columns time=%s:s reads them as seconds.", showName(l.columns[fTime]))
	case most < 1e8:
		f.assume("Times were read as seconds; --columns time=%s:ms gives another unit.", showName(l.columns[fTime]))
	}
}

// chooseUnits gives a unit to each column of a viewing history that names none.
func (f *Format) chooseUnits(sample *samples) {
	l := f.layout
	for _, field := range []field{fLength, fWatched, fOffset, fBitrate} {
		if !l.has(field) || l.units[field].factor != 0 {
			continue
		}
		most, bare := l.largest(sample[field])
		name := "seconds"
		switch meant := plain(l.columns[field]); {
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
		case l.units[field].of == share, meant == "completion", meant == "completionrate", meant == "progress", field == fWatched && most <= 1:
			if name = "fraction"; most > 2 {
				name = "percent"
			}
		case field != fLength && l.has(fLength) && l.units[fLength].of == seconds && l.units[fLength].factor != 1:
			l.units[field] = l.units[fLength]
			f.assume("%s was read in the unit of %s.", showName(l.columns[field]), showName(l.columns[fLength]))
			continue
		case field != fLength && !l.has(fLength) && most > 2*86400:
			name = "bytes"
		case most > 86400:
			name = "ms"
		}
		l.units[field] = unitNames[name]
		f.assume("%s was read as %s; --columns %s=%[1]s:UNIT gives another unit.", showName(l.columns[field]), name, known[field].role)
	}
}
