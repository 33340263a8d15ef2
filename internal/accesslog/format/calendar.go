package format

import (
	"bytes"
	"time"
)

// spelledOut holds the layouts of dates that start with a word.
var spelledOut = func() []string {
	layouts := []string{time.ANSIC, time.UnixDate}
	clocks := []string{"", " 15:04:05", " 15:04:05 MST", " 15:04:05 -0700", " 15:04", " 3:04:05 PM", " 3:04 PM"}
	for _, date := range []string{"Mon 2 Jan 2006", "Jan 2 2006", "January 2 2006", "Monday January 2 2006"} {
		for _, clock := range clocks {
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
		case secondDigits == 0, c.order == "dmy", first == second: // day first, beyond doubt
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
	pastMonthEnd := day > 28 && m.ms >= midnight(year, month+1, 1)
	if month < 1 || month > 12 || day < 1 || year > 5000 || pastMonthEnd {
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
	word := s.word()
	switch {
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
		offset = offset/100*60 + offset%100 // from hhmm to minutes
		if sign == '+' {
			offset = -offset
		}
		minute += offset
		s.word()
	}
	return ms + 1000*int64(hour*3600+minute*60+second), len(s.rest) == 0
}
