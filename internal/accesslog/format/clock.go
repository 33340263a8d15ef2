package format

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"time"
)

const (
	msPerDay   = 86_400_000
	serial1970 = 25569 // in a spreadsheet's count of days
	maxTime    = 1e14  // in the year 5138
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
	whole, ok := integer(text)
	if ok && r.units[fTime].factor >= 0 {
		record.Time, ok = epoch(whole, 0, r.units[fTime].factor)
		return ok
	}
	// A time of day, such as 14:30, takes its date from another column.
	date := r.cells[fDate]
	if len(date) > 0 && bytes.IndexByte(text[:min(3, len(text))], ':') > 0 {
		date, _, _ = bytes.Cut(date, []byte(" 00:00")) // as spreadsheets write a date
		c.joined = append(append(appendDate(c.joined[:0], date), ' '), text...)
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
	b := p.batch
	switch {
	case c.last.shift != 0 && b.EitherWay == "":
		b.EitherWay = string(c.last.date)
	case c.last.order == "dmy" && b.DayFirst == "":
		b.DayFirst = string(c.last.date)
	case c.last.order == "mdy" && b.MonthFirst == "":
		b.MonthFirst = string(c.last.date)
	}
	return true
}

// appendDate spells out a date that is a number: 20250403, or a spreadsheet's.
func appendDate(to, date []byte) []byte {
	number, ok := integer(date)
	switch {
	case ok && len(date) == 8:
		return fmt.Appendf(to, "%s-%s-%s", date[:4], date[4:6], date[6:])
	case ok && len(date) == 5:
		return time.UnixMilli((number-serial1970)*msPerDay).UTC().AppendFormat(to, time.DateOnly)
	}
	return append(to, date...)
}

// sameMinute updates the last time if both are like 21/Dec/2026:09:52:11 +0000
// and differ in their seconds only, as in a log whose lines are nearly in order.
func (c *clock) sameMinute(text []byte) bool {
	const at = len("21/Dec/2026:09:52:")
	if len(text) != at+8 || len(c.text) != at+8 {
		return false
	}
	if text[11] != ':' || text[at-1] != ':' || text[at+2] != ' ' {
		return false
	}
	if !bytes.Equal(text[:at], c.text[:at]) || !bytes.Equal(text[at+2:], c.text[at+2:]) {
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
	if fraction == 0 && inPlainSeconds(whole, factor) {
		return whole * 1000, true
	}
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

// inPlainSeconds tells the commonest times, for loops that cannot afford to call epoch.
func inPlainSeconds(whole int64, factor float64) bool { return whole < 1e11 && factor == 0 }

// read tries each way of writing a time in turn: a packed date, a date in figures,
// a number with a fraction, a date in words, and a time of day alone.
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
	if dated, ok := c.calendar(text); ok {
		return dated, true
	}
	value, ok := decimal(text, r.decimalComma)
	if ok && value < 9e18 {
		if u == serialDate {
			return moment{ms: 1000 * int64(math.Round((value-serial1970)*86400))}, value < 1e6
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
	if t, err := time.Parse(time.Stamp, string(text)); err == nil { // syslog's, which has no year
		const leapYear = 2000
		return moment{ms: t.AddDate(leapYear, 0, 0).UnixMilli()}, true
	}
	m.ms, ok = timeOfDay(text)
	return m, ok && len(text) > 0
}
