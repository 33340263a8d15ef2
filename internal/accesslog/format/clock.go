package format

import (
	"bytes"
	"math"
	"strings"
	"time"
)

const (
	msPerDay = 86_400_000
	maxTime  = 1e14 // in the year 5138
)

// A clock reads times. It remembers the last one, which the next line often repeats.
type clock struct {
	order        string
	text, joined []byte
	last         moment
}

// A moment is a time in milliseconds. If its date reads both ways it is taken
// day first, and shift is the days to add for month first.
type moment struct {
	ms    int64
	shift int16
	// order is "dmy" or "mdy" if the date can be read in that order only.
	order string
	date  []byte
}

// time reads the row's time into the record.
func (p *Parser) time(r *row, record *Record) bool {
	text, c := r.cells[fTime], &p.clock
	if whole, ok := integer(text); ok && r.units[fTime].factor >= 0 {
		record.Time, ok = epoch(whole, 0, r.units[fTime].factor)
		return ok
	}
	if date := r.cells[fDate]; len(date) > 0 && bytes.IndexByte(text[:min(3, len(text))], ':') > 0 {
		date, _, _ = bytes.Cut(date, []byte(" 00:00")) // as spreadsheets write a date
		c.joined = append(append(append(c.joined[:0], date...), ' '), text...)
		text = c.joined
	}
	if len(text) == 0 || !bytes.Equal(text, c.text) && !c.sameMinute(text) {
		m, ok := c.read(text, r)
		if !ok {
			return false
		}
		c.text = append(c.text[:0], text...)
		c.last = m
		c.last.date = c.text[:len(m.date)]
	}
	record.Time, record.Shift = c.last.ms, c.last.shift
	switch b := p.batch; {
	case c.last.shift != 0 && b.EitherWay == "":
		b.EitherWay = string(c.last.date)
	case c.last.order == "dmy" && b.DayFirst == "":
		b.DayFirst = string(c.last.date)
	case c.last.order == "mdy" && b.MonthFirst == "":
		b.MonthFirst = string(c.last.date)
	}
	return true
}

// sameMinute updates the last time if both are like 21/Dec/2026:09:52:11 +0000
// and differ in their seconds only, as in a log whose lines are nearly in order.
func (c *clock) sameMinute(text []byte) bool {
	const at = len("21/Dec/2026:09:52:")
	if len(text) != at+8 || len(c.text) != at+8 || text[11] != ':' || text[at-1] != ':' || text[at+2] != ' ' ||
		!bytes.Equal(text[:at], c.text[:at]) || !bytes.Equal(text[at+2:], c.text[at+2:]) {
		return false
	}
	now, ok := integer(text[at : at+2])
	before, wasOK := integer(c.text[at : at+2])
	if !ok || !wasOK || now > 60 {
		return false
	}
	c.last.ms += 1000 * (now - before)
	copy(c.text, text)
	return true
}

// Time units that are no multiple of a second are marked by a negative factor.
var (
	packedDate = unit{seconds, -1} // 20250403 or 20250403143000
	serialDate = unit{seconds, -2} // a spreadsheet's days since 1900
)

// epoch turns a count of some unit into milliseconds. Without a unit its size
// tells: the years 1973 to 5138 do not overlap in seconds, ms, µs and ns.
func epoch(whole int64, fraction, factor float64) (ms int64, ok bool) {
	if whole < 1e11 && factor == 0 && fraction == 0 {
		return whole * 1000, true
	}
	return scaleEpoch(whole, fraction, factor)
}

func scaleEpoch(whole int64, fraction, factor float64) (ms int64, ok bool) {
	if factor == 0 || float64(whole)*factor*1000 > maxTime {
		for factor = 1; float64(whole)*factor >= 1e11; {
			factor /= 1000
		}
	}
	if factor < 0.0005 {
		return whole / int64(math.Round(0.001/factor)), true
	}
	perUnit := int64(factor*1000 + 0.5)
	ms = whole*perUnit + int64(fraction*float64(perUnit)+0.001)
	return ms, ms <= maxTime
}

func (c *clock) read(text []byte, r *row) (m moment, ok bool) {
	u, n := r.units[fTime], leadingDigits(text)
	if u == packedDate && n == len(text) && n >= 8 && n <= 14 {
		t, err := time.Parse("20060102150405"[:n], string(text))
		return moment{ms: t.UnixMilli()}, err == nil
	}
	if n == 19 && n == len(text) { // nanoseconds, too long for integer
		m.ms, ok = integer(text[:13])
		return m, ok
	}
	if m, ok = c.calendar(text); ok {
		return m, true
	}
	m = moment{}
	if value, ok := decimal(text, r.decimalComma); ok && value < 9e18 {
		if u == serialDate {
			const daysTo1970 = 25569
			return moment{ms: 1000 * int64(math.Round((value-daysTo1970)*86400))}, value < 1e6
		}
		whole, fraction := math.Modf(value)
		m.ms, ok = epoch(int64(whole), fraction, max(0, u.factor))
		return m, ok
	}
	for _, layout := range spelledOut {
		if t, err := time.Parse(layout, strings.ReplaceAll(string(text), ",", "")); err == nil {
			return moment{ms: t.UnixMilli()}, t.Year() > 0
		}
	}
	m.ms, ok = timeOfDay(text)
	return m, ok && len(text) > 0
}

var spelledOut = func() []string {
	layouts := []string{time.ANSIC, time.UnixDate}
	for _, date := range []string{"Mon 2 Jan 2006", "Jan 2 2006", "January 2 2006", "Monday January 2 2006"} {
		for _, clock := range []string{"", " 15:04:05", " 15:04:05 MST", " 15:04:05 -0700", " 15:04", " 3:04:05 PM", " 3:04 PM"} {
			layouts = append(layouts, date+clock)
		}
	}
	return layouts
}()

// calendar reads a date of three parts in any usual order, and a time after it.
func (c *clock) calendar(text []byte) (m moment, ok bool) {
	s := scanner{text}
	first, firstDigits := s.number()
	separator := s.oneOf("-/. ")
	second, secondDigits := s.number()
	if secondDigits == 0 {
		second = s.month()
	}
	if firstDigits == 0 || separator == 0 || s.oneOf("-/. ") != separator {
		return m, false
	}
	year, yearDigits := s.number()
	m.date = text[:len(text)-len(s.rest)]
	day, month := first, second
	switch {
	case firstDigits == 4:
		year, day = first, year
	case yearDigits == 2:
		year += 2000
		fallthrough
	case yearDigits == 4:
		switch {
		case secondDigits == 0, c.order == "dmy", first == second:
		case c.order == "mdy":
			day, month = second, first
		case second > 12:
			day, month, m.order = second, first, "mdy"
		case first > 12:
			m.order = "dmy"
		case separator != '.': // nobody writes 03.04.2025 month first
			m.shift = int16((midnight(year, first, second) - midnight(year, second, first)) / msPerDay)
		}
	default:
		return m, false
	}
	m.ms = midnight(year, month, day)
	if month < 1 || month > 12 || day < 1 || year > 5000 || day > 28 && m.ms >= midnight(year, month+1, 1) {
		return m, false
	}
	s.oneOf("Tt:,_")
	clock, ok := timeOfDay(s.rest)
	m.ms += clock
	return m, ok
}

func midnight(year, month, day int) int64 {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).UnixMilli()
}

// timeOfDay reads 14:30, 2:30:05 PM or 14:30:05.250+02:00; nothing is midnight.
func timeOfDay(text []byte) (ms int64, ok bool) {
	s := scanner{bytes.TrimSpace(text)}
	if len(s.rest) == 0 {
		return 0, true
	}
	hour, _ := s.number()
	separator := s.oneOf(":.")
	minute, minuteDigits := s.number()
	var second int
	if s.oneOf(":.") != 0 {
		second, _ = s.number()
	}
	if separator == 0 || minuteDigits != 2 || hour > 24 || minute > 59 || second > 60 {
		return 0, false
	}
	if s.oneOf(".,") != 0 {
		for scale := int64(100); len(s.rest) > 0 && isDigit(s.rest[0]); scale /= 10 {
			ms, s.rest = ms+scale*int64(s.rest[0]-'0'), s.rest[1:]
		}
	}
	switch word := s.word(); {
	case bytes.EqualFold(word, []byte("am")):
		hour %= 12
	case bytes.EqualFold(word, []byte("pm")):
		hour = hour%12 + 12
	}
	s.word() // a zone's name is ambiguous, and only differences in time matter
	if sign := s.oneOf("+-"); sign != 0 {
		offset, digits := s.number()
		if digits <= 2 {
			s.oneOf(":")
			minutes, _ := s.number()
			offset = offset*100 + minutes
		}
		if offset = offset/100*60 + offset%100; sign == '+' {
			offset = -offset
		}
		minute += offset
		s.word()
	}
	return ms + 1000*int64(hour*3600+minute*60+second), len(s.rest) == 0
}
