// Package tomlfile reads TOML as people save it: in any encoding that an editor
// offers, with keys in any letter case, and with values quoted or bare. Every
// value comes back as text for the parsers that flags use, and every error
// names the file and the line.
package tomlfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

const maxBytes = 4_000_000

// Load returns a file's text in UTF-8, with plain line ends.
func Load(path string) (string, error) {
	data, err := readLimited(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	switch {
	case err != nil:
		return "", badinput.Errorf("cannot read %s: %w; name a TOML file", path, err)
	case len(data) > maxBytes:
		return "", badinput.Errorf("%s is larger than %s; name a TOML file", path, units.ShowBytes(int64(maxBytes)))
	case isDocument(data):
		return "", badinput.Errorf("%s is a spreadsheet or a word processor's document; save it as plain text", path)
	}
	data, err = encodingOf(data).NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", badinput.Errorf("%s is a binary file; name a TOML file, saved as plain text", path)
	}
	return plain.Replace(string(data)), nil
}

// isDocument knows the starts of zipped office files, of the older binary ones, and of RTF.
func isDocument(data []byte) bool {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	return starts("PK\x03\x04") || starts("\xd0\xcf\x11\xe0") || starts(`{\rtf`)
}

// plain undoes what editors and web pages do to line ends and spaces.
var plain = strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ")

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, maxBytes+1))
}

// encodingOf knows UTF-16 without a mark by the zero half of its first letter.
func encodingOf(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return encoding.Nop
	}
	return charmap.Windows1252
}

var stringOrComment = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*`)

// Parse reads the text of the named file, and refuses a `version` above newest.
// A file without one counts as the first version.
func Parse(name, text string, newest int64) (*Table, error) {
	code := stringOrComment.ReplaceAllStringFunc(text, func(match string) string {
		if match[0] == '#' {
			return ""
		}
		return match
	})
	var values map[string]any
	if _, err := toml.Decode(text, &values); err != nil {
		return nil, syntaxError(name, code, err)
	}
	table, err := newTable(name, code, 0, values)
	if err != nil || !table.Has("version") {
		return table, err
	}
	version, err := One(table, "version", units.Count)
	switch {
	case err != nil:
		return nil, err
	case version < 1:
		return nil, table.Errorf("version", "versions start at 1; write version = %d", newest)
	case version > newest:
		return nil, table.Errorf("version", "the file has version %d, and this cacheadvisor reads up to %d; "+
			"use a newer cacheadvisor", version, newest)
	}
	delete(table.entries, "version")
	return table, nil
}

var bareValue = regexp.MustCompile(`^\s*([\w-]+)\s*=\s*([^"'\[{\s][^"']*?)\s*$`)

// syntaxError adds the way out of the mistakes that people make most.
func syntaxError(name, code string, err error) error {
	syntax, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return badinput.Errorf("%s is not valid TOML: %w", name, err)
	}
	lines := strings.Split(code, "\n")
	number := min(max(syntax.Position.Line, 1), len(lines))
	line, hint := lines[number-1], `write key = "value" or key = ["one", "two"]`
	bare := bareValue.FindStringSubmatch(line)
	switch {
	case strings.Contains(syntax.Message, "already"):
		hint = "keep one"
	case strings.ContainsAny(line, "“”„‘’"):
		hint = `use straight quotes (")`
	case bare != nil:
		return badinput.Errorf("%s:%d: the value needs quotes: %s = %q", name, number, bare[1], bare[2])
	}
	return badinput.Errorf("%s:%d: not valid TOML: %s; %s", name, number, strings.TrimSuffix(syntax.Message, "."), hint)
}
