package source

import (
	"bytes"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"cacheadvisor/internal/badinput"
)

// Encoding finds an encoding by name. It is nil for no name.
func Encoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	for _, spelling := range []string{name, strings.Replace(strings.ToLower(name), "latin-", "latin", 1)} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found, nil
		}
	}
	return nil, badinput.Errorf("--encoding %q is not known; "+
		"give one such as utf-8, utf-16le, windows-1252 or shift_jis", name)
}

// Decode makes the stream UTF-8 with line feeds. A byte-order mark overrides
// the given encoding. Without either, a code page passes through unchanged:
// names are only compared, so their spelling does not matter.
func (s *Stream) Decode(given encoding.Encoding) error {
	if marked := markedEncoding(s.Head); marked != nil {
		given = marked
	}
	if given != nil {
		if err := s.readFrom(given.NewDecoder().Reader(s.reader)); err != nil {
			return err
		}
	}
	if bytes.IndexByte(s.Head, '\n') < 0 && bytes.IndexByte(s.Head, '\r') >= 0 {
		return s.readFrom(returnsAsFeeds{s.reader})
	}
	return nil
}

func markedEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8BOM
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), everyOtherIsZero(head, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case everyOtherIsZero(head, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// everyOtherIsZero spots Latin text in UTF-16 that has no byte-order mark.
func everyOtherIsZero(head []byte, offset int) bool {
	pairs, fitting := min(len(head)/2, 512), 0
	for i := range pairs {
		if head[2*i+offset] == 0 && head[2*i+1-offset] != 0 {
			fitting++
		}
	}
	return fitting > pairs*2/3
}

// returnsAsFeeds reads a file whose lines end in a carriage return alone.
type returnsAsFeeds struct{ io.Reader }

func (r returnsAsFeeds) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	for i, c := range p[:n] {
		if c == '\r' {
			p[i] = '\n'
		}
	}
	return n, err
}
