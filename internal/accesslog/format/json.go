package format

import (
	"bytes"
	"errors"
	"maps"
	"strings"
	"unsafe"

	"github.com/tidwall/gjson"

	"cacheadvisor/internal/badinput"
)

// jsonLines splits one JSON object a line, as Cloudflare, Caddy, Akamai, Google
// Cloud and nginx write them. Nested keys are joined with dots.
type jsonLines struct {
	layout *layout
	chosen Columns
	fields map[string]field
	path   []byte
}

func (j *jsonLines) split(line []byte, r *row) Reason {
	clear(r.cells[:])
	if len(line) == 1 && (line[0] == '[' || line[0] == ']') {
		return noData
	}
	isObject := j.walk(line, func(path []byte, value string) {
		f, seen := j.fields[string(path)]
		if !seen {
			f = j.lateField(string(path))
		}
		r.cells[f] = unsafe.Slice(unsafe.StringData(value), len(value))
	})
	if !isObject {
		return Malformed
	}
	if r.layout != nil && r.requests && len(r.cells[fURL])+len(r.cells[fRequest]) == 0 {
		return internal // another logger that shares the stream
	}
	return used
}

const maxKeys = 4096

// lateField reads a key that the first lines lacked, as they may lack Range.
func (j *jsonLines) lateField(path string) field {
	m, _ := meaningOf(path)
	optional := j.layout.requests && m.field >= fQuery
	if !optional || j.chosen.decides(m.field) || j.layout.has(m.field) {
		m.field = fNone
	}
	if len(j.fields) < maxKeys {
		j.fields[path] = m.field
	}
	return m.field
}

// walk visits every value of a line, if it is a JSON object. The values share
// the line's memory, which saves a copy of the whole log.
func (j *jsonLines) walk(line []byte, visit func(path []byte, value string)) bool {
	line = bytes.TrimSuffix(skipBlanks(line), []byte(","))
	brace := bytes.IndexByte(line, '{')
	if brace > 1 && line[brace-1] == ' ' && !bytes.ContainsAny(line[:brace], "\t,;\"") {
		line = line[brace:] // after syslog's prefix
	}
	text := unsafe.String(unsafe.SliceData(line), len(line))
	if !strings.HasPrefix(text, "{") || !gjson.Valid(text) { // gjson would read a cut-off number
		return false
	}
	j.path = j.path[:0]
	j.walkObject(gjson.Parse(text), visit, 0)
	return true
}

func (j *jsonLines) walkObject(object gjson.Result, visit func(path []byte, value string), depth int) {
	const maxDepth = 4
	outer := len(j.path)
	object.ForEach(func(key, value gjson.Result) bool {
		j.path = append(j.path[:outer], key.Str...)
		if value.IsArray() { // of a header's values, or of cache tiers: the last one counts
			value.ForEach(func(_, element gjson.Result) bool { value = element; return true })
		}
		switch {
		case value.IsObject() && depth < maxDepth:
			j.path = append(j.path, '.')
			j.walkObject(value, visit, depth+1)
		case value.Type == gjson.String:
			visit(j.path, strings.TrimSpace(value.Str))
		case value.Type != gjson.Null && value.Type != gjson.JSON:
			visit(j.path, value.Raw)
		}
		return true
	})
}

// jsonSheet has a column for each key, and a row for each line that is an object.
func jsonSheet(lines [][]byte) *sheet {
	s, byKey := new(sheet), map[string]*column{}
	note := func(path []byte, value string) {
		if byKey[string(path)] == nil && len(byKey) < maxKeys {
			byKey[string(path)] = s.addColumn(string(path), string(path))
		}
		if c := byKey[string(path)]; c != nil {
			s.set(c, []byte(value))
		}
	}
	for _, line := range lines {
		if new(jsonLines).walk(line, note) {
			s.rows++
		}
	}
	return s
}

func detectJSON(lines [][]byte, options Options) (*Format, error) {
	s := jsonSheet(lines)
	if s.rows <= len(lines)/20 {
		if bytes.HasPrefix(lines[0], []byte(`{"`)) {
			return nil, badinput.Errorf("it begins as JSON, but its first lines are not valid JSON; " +
				"if nginx wrote it, give its log_format escape=json")
		}
		return nil, errUnrecognised
	}
	b, err := bind(s, options.Columns)
	if err != nil || !b.requests {
		within, innerErr := detectInJSON(lines, s, options)
		if !errors.Is(innerErr, errUnrecognised) {
			return within, innerErr
		}
	}
	if errors.Is(err, errUnrecognised) {
		return nil, noVideoColumn(s.names())
	}
	if err != nil {
		return nil, err
	}
	byKey := map[string]field{}
	for at, f := range b.byPosition(len(s.columns)) {
		byKey[s.columns[at].name] = f
	}
	f := &Format{Name: "json", layout: &b.layout, Assumptions: []string{b.describe()}, Doubts: b.doubts}
	f.newSplitter = func() splitter {
		return &jsonLines{layout: &b.layout, chosen: options.Columns, fields: maps.Clone(byKey)}
	}
	f.noteHeaders()
	return f, f.calibrate(lines, options)
}
