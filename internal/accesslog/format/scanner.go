package format

import (
	"bytes"
	"strings"
)

// A scanner takes the parts of a date or time off the front of a text.
type scanner struct{ rest []byte }

// number takes up to four digits.
func (s *scanner) number() (value, digits int) {
	digits = leadingDigits(s.rest[:min(4, len(s.rest))])
	whole, _ := integer(s.rest[:digits])
	s.rest = s.rest[digits:]
	return int(whole), digits
}

// oneOf takes one of the given characters, or returns 0.
func (s *scanner) oneOf(characters string) (c byte) {
	if len(s.rest) > 0 && strings.IndexByte(characters, s.rest[0]) >= 0 {
		c, s.rest = s.rest[0], s.rest[1:]
	}
	return c
}

// word takes letters and the spaces before them.
func (s *scanner) word() (word []byte) {
	for len(s.rest) > 0 && (s.rest[0] == ' ' || s.rest[0] >= 0x80) {
		s.rest = s.rest[1:]
	}
	n := 0
	for n < len(s.rest) && isLetter(s.rest[n]) {
		n++
	}
	word, s.rest = s.rest[:n], s.rest[n:]
	return word
}

// month takes an English month's name and returns its number, or 0.
func (s *scanner) month() int {
	const months = "janfebmaraprmayjunjulaugsepoctnovdec"
	if word := s.word(); len(word) >= 3 {
		for i := 0; i < len(months); i += 3 {
			if bytes.EqualFold(word[:3], []byte(months[i:i+3])) {
				return i/3 + 1
			}
		}
	}
	return 0
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
