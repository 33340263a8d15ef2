package source

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"

	"cacheadvisor/internal/badinput"
)

var (
	listStart   = regexp.MustCompile(`^\s*\[\s*\{\s*"`)
	objectStart = regexp.MustCompile(`^\s*\{\s*"`)
	// wrapperStart matches an object whose first member that is not plain is a list of objects.
	wrapperStart = regexp.MustCompile(`^\s*\{(\s*"[^"]*"\s*:\s*("[^"]*"|[\w.+-]+)\s*,)*\s*"[^"]*"\s*:\s*\[\s*\{`)
)

// JSONAsLines puts each object on a line of its own, if the stream is a JSON
// list, an object around such a list, or a series of indented objects.
func (s *Stream) JSONAsLines() error {
	first, rest, _ := bytes.Cut(bytes.TrimSpace(s.Head), []byte("\n"))
	second, _, _ := bytes.Cut(rest, []byte("\n"))
	isObject := func(line []byte) bool {
		return objectStart.Match(line) && json.Valid(bytes.TrimRight(line, ", \r"))
	}
	wrapper := wrapperStart.FindSubmatch(s.Head)
	// A request with a list of headers begins like a wrapper, but has members before the list and lines after it.
	isWrapped := wrapper != nil && (wrapper[1] == nil || len(rest) == 0 || !isObject(first))
	isIndented := objectStart.Match(s.Head) && len(rest) > 0 && bytes.HasSuffix(bytes.TrimSpace(first), []byte("{"))
	isList := listStart.Match(s.Head) && (len(bytes.TrimSpace(first)) > 1 || !isObject(second))
	if !isWrapped && !isIndented && !isList {
		return nil
	}
	decoder := json.NewDecoder(s.reader)
	return s.convert(func(to io.Writer) error {
		lines := bufio.NewWriter(to)
		err := writeObjects(lines, decoder, isList || isWrapped)
		if err := lines.Flush(); err != nil {
			return err
		}
		if _, isSyntax := errors.AsType[*json.SyntaxError](err); isSyntax {
			return badinput.Errorf("%s is not valid JSON after byte %d; mend it there, or export it again",
				s.Name(), decoder.InputOffset())
		}
		if errors.Is(err, io.ErrUnexpectedEOF) {
			_, err = io.WriteString(to, `{"`) // which is counted as a cut-off last line
		}
		return err
	})
}

// writeObjects writes the elements of each value's first list if they are listed, and else the values themselves.
func writeObjects(lines io.Writer, decoder *json.Decoder, listed bool) error {
	var object json.RawMessage
	var line bytes.Buffer
	for depth, listSeen := 0, false; ; {
		for (!listed || listSeen && depth > 0) && decoder.More() {
			if err := decoder.Decode(&object); err != nil {
				return endsEarly(err)
			}
			line.Reset()
			_ = json.Compact(&line, object) // the decoder has checked it
			line.WriteByte('\n')
			if _, err := lines.Write(line.Bytes()); err != nil {
				return err
			}
		}
		token, err := decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case err != nil:
			return endsEarly(err)
		case token == json.Delim('['), token == json.Delim('{'):
			depth++
		case token == json.Delim(']'), token == json.Delim('}'):
			depth--
		}
		listSeen = token == json.Delim('[')
	}
}

func endsEarly(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
