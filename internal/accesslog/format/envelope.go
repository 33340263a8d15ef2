package format

import (
	"bytes"
	"maps"
	"slices"

	"cacheadvisor/internal/accesslog/convention"
)

// An opener takes a line out of what a collector wrapped it in. It returns the
// collector's time too, if there is one.
type opener interface {
	open(wrapped []byte) (line, stamp []byte)
}

// A prefix is a fixed number of words before each line, of which some are the time.
type prefix struct{ words, stampFrom, stampTo int }

func (p prefix) open(wrapped []byte) (line, stamp []byte) {
	line = wrapped
	for word := range p.words {
		if word == p.stampFrom {
			stamp = line
		}
		end := bytes.IndexByte(line, ' ')
		if end < 0 {
			return nil, nil
		}
		if word+1 == p.stampTo {
			stamp = stamp[:len(stamp)-len(line)+end]
			stamp = stamp[bytes.IndexByte(stamp, '>')+1:] // after syslog's priority
		}
		line = bytes.TrimLeft(line[end:], " ")
	}
	return line, stamp
}

// findPrefix returns the prefix that nearly all the lines have, and its name.
func findPrefix(lines [][]byte) (found prefix, name string) {
	lines = slices.DeleteFunc(slices.Clone(lines[:min(len(lines), 50)]), func(line []byte) bool {
		return len(line) == 0
	})
	for _, envelope := range convention.Envelopes {
		counts := map[prefix]int{}
		for _, line := range lines {
			at := envelope.Prefix.FindSubmatchIndex(line)
			if at == nil {
				continue
			}
			wordsTo := func(end int) int { return len(bytes.Fields(line[:end])) }
			p := prefix{words: wordsTo(at[1]), stampFrom: -1}
			if len(at) > 2 {
				p.stampFrom, p.stampTo = wordsTo(at[2]+1)-1, wordsTo(at[3])
			}
			counts[p]++
			if 10*counts[p] > 9*len(lines) {
				return p, envelope.Name
			}
		}
	}
	return prefix{}, ""
}

// A jsonEnvelope holds the line in one of its strings, which its splitter takes for the request.
type jsonEnvelope struct {
	jsonLines
	row row
}

func (j *jsonEnvelope) open(wrapped []byte) (line, stamp []byte) {
	if j.split(wrapped, &j.row) != used {
		return nil, nil
	}
	return j.row.cells[fRequest], j.row.cells[fTime]
}

// detectInJSON reads the log that one of the strings of a JSON log holds, as with Docker and journald.
func detectInJSON(lines [][]byte, s *sheet, options Options) (*Format, error) {
	rows := s.allRows()
	isStamp := func(cell []byte) bool { return isWrittenTime(cell) || epochLook.Match(cell) }
	stamp := slices.IndexFunc(s.columns, func(c *column) bool { return c.looksLike(rows, isStamp) > 0.9 })
	refusal := errUnrecognised
	for _, c := range s.columns {
		if c.filled(rows) < 0.5 || c.looksLike(rows, isLine) < 0.5 {
			continue
		}
		keys := map[string]field{c.name: fRequest}
		if stamp >= 0 {
			keys[s.columns[stamp].name] = fTime
		}
		newOpener := func() opener {
			return &jsonEnvelope{jsonLines: jsonLines{layout: new(layout), fields: maps.Clone(keys)}}
		}
		f, err := detectWithin(lines, newOpener, "JSON", options)
		if err == nil && f.Requests() {
			return f, nil
		}
		if err != nil && c.looksLike(rows,
			func(cell []byte) bool { return bytes.Contains(cell, []byte("GET")) }) > 0.5 {
			refusal = err
		}
	}
	return nil, refusal
}

// detectWithin finds the format of the lines within an envelope.
func detectWithin(wrapped [][]byte, newOpener func() opener, name string, options Options) (*Format, error) {
	const maxDepth = 3
	if options.depth == maxDepth {
		return nil, errUnrecognised
	}
	options.depth++
	var lines [][]byte
	hasStamps, envelope := false, newOpener()
	for _, text := range wrapped {
		line, stamp := envelope.open(text)
		lines, hasStamps = append(lines, trimLine(line)), hasStamps || len(stamp) > 0
	}
	f, err := detectLines(lines, options)
	if err != nil {
		return nil, err
	}
	newInner, stamps := f.newSplitter, hasStamps && !f.layout.has(fTime)
	f.newSplitter = func() splitter { return &unwrapping{newOpener(), newInner(), stamps} }
	f.quick, f.separator = nil, 0
	if stamps {
		f.layout.columns[fTime] = name
		f.Assumptions = slices.DeleteFunc(f.Assumptions, func(said string) bool { return said == noTimes })
		f.assume("Each line was taken out of its %s envelope, which gives its time.", name)
	} else {
		f.assume("Each line was taken out of its %s envelope.", name)
	}
	return f, nil
}

// unwrapping splits the line within an envelope.
type unwrapping struct {
	opener
	inner splitter
	// stamps is set if only the envelope has the time.
	stamps bool
}

func (u *unwrapping) split(wrapped []byte, r *row) Reason {
	line, stamp := u.open(wrapped)
	line = trimLine(line)
	if len(line) == 0 {
		return Malformed
	}
	reason := u.inner.split(line, r)
	if u.stamps {
		r.cells[fTime] = stamp
	}
	return reason
}
