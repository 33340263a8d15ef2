package format

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
)

const fieldsDirective = "#Fields:"

// w3c splits the W3C extended format of CloudFront and IIS, where a #Fields
// line names the columns and may name others further down.
type w3c struct {
	chosen    Columns
	directive []byte
	binding   *binding // nil while the columns are of no use
	fields    []field
}

func (w *w3c) split(line []byte, r *row) Reason {
	if line[0] == '#' {
		if bytes.HasPrefix(line, []byte(fieldsDirective)) && !bytes.Equal(line, w.directive) {
			_ = w.readFields(line) // the lines under a useless one are counted as malformed
			clear(r.cells[:])
		}
		return noData
	}
	if w.binding == nil {
		return Malformed
	}
	r.layout = &w.binding.layout
	separator := byte(' ')
	if bytes.IndexByte(line, '\t') >= 0 {
		separator = '\t'
	}
	last := len(w.fields) - 1
	for _, f := range w.fields[:last] {
		end := bytes.IndexByte(line, separator)
		if end < 0 {
			return BadColumns
		}
		r.cells[f], line = line[:end], line[end+1:]
	}
	if bytes.IndexByte(line, separator) >= 0 {
		return BadColumns
	}
	r.cells[w.fields[last]] = line
	return used
}

func (w *w3c) readFields(line []byte) error {
	w.directive, w.binding = bytes.Clone(line), nil
	names := strings.Fields(string(line[len(fieldsDirective):]))
	if slices.Contains(names, "x-event") {
		return badinput.Errorf("it is a Wowza log of events with running totals, not of requests; " +
			"give the log of the cache or CDN in front of it")
	}
	b, err := bind(newSheet(names), w.chosen)
	if errors.Is(err, errUnrecognised) || err == nil && (!b.requests || !b.has(fTime)) {
		return badinput.Errorf("its #Fields line lacks time, cs-uri-stem or sc-bytes; " +
			"have the server log them (IIS calls the last Bytes Sent)")
	}
	if err != nil {
		return err
	}
	if !isCloudFront(line) && b.units[fElapsed].of == unitless {
		b.units[fElapsed] = unitNames["ms"]
	}
	w.binding, w.fields = b, b.byPosition(len(names))
	return nil
}

func isCloudFront(directive []byte) bool { return bytes.Contains(directive, []byte("x-edge-")) }

func detectW3C(lines [][]byte, options Options) (*Format, error) {
	at := slices.IndexFunc(lines, func(line []byte) bool { return bytes.HasPrefix(line, []byte(fieldsDirective)) })
	if at < 0 {
		return nil, errUnrecognised
	}
	first := w3c{chosen: options.Columns}
	if err := first.readFields(lines[at]); err != nil {
		return nil, err
	}
	f := &Format{Name: "w3c", layout: &first.binding.layout, directive: []byte(fieldsDirective)}
	f.newSplitter = func() splitter { return new(first) } // a copy for each parser
	if isCloudFront(lines[at]) {
		f.Name = "cloudfront"
	}
	f.noteHeaders()
	return f, nil
}
