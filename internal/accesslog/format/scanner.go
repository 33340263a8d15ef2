package format

// A scanner takes the parts of a date or time off the front of a text.
type scanner struct{ rest []byte }

// number takes up to four digits.
func (s *scanner) number() (value, digits int) {
	for ; digits < min(4, len(s.rest)) && isDigit(s.rest[digits]); digits++ {
		value = value*10 + int(s.rest[digits]-'0')
	}
	s.rest = s.rest[digits:]
	return value, digits
}

// oneOf takes one of the given characters, or returns 0.
func (s *scanner) oneOf(characters string) byte {
	for i := 0; i < len(characters) && len(s.rest) > 0; i++ {
		if s.rest[0] == characters[i] {
			s.rest = s.rest[1:]
			return characters[i]
		}
	}
	return 0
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
			if word[0]|0x20 == months[i] && word[1]|0x20 == months[i+1] && word[2]|0x20 == months[i+2] {
				return i/3 + 1
			}
		}
	}
	return 0
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
