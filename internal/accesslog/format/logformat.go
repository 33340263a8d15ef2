package format

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"cacheadvisor/internal/badinput"
)

// A template splits lines by an nginx log_format: each variable runs up to the
// text that follows it.
type template struct {
	prefix []byte
	parts  []templatePart
}

type templatePart struct {
	field field
	until []byte
	// spaces is the number that the value itself holds; list marks the upstream
	// variables, which hold a value for each server tried.
	spaces int
	list   bool
}

func (t *template) split(line []byte, r *row) Reason {
	line, ok := bytes.CutPrefix(line, t.prefix)
	if !ok {
		return Malformed
	}
	for _, part := range t.parts {
		end := part.end(line)
		if end < 0 {
			return Malformed
		}
		r.cells[part.field], line = line[:end], line[end+len(part.until):]
	}
	return used
}

// end finds where the part's value ends in the rest of a line, or returns -1.
func (p templatePart) end(line []byte) int {
	if len(p.until) == 0 {
		space := bytes.IndexByte(line, ' ')
		if space >= 0 && (p.field == fBytes || p.field == fStatus) {
			return space // more fields follow than the format names
		}
		return len(line)
	}
	spaces, from := p.spaces, 0
	if p.field == fContentRange && bytes.HasPrefix(line, []byte("bytes ")) {
		spaces = 1
	}
	for ; p.until[0] == ' ' && spaces > 0; spaces-- {
		from += bytes.IndexByte(line[from:], ' ') + 1
	}
	for {
		next := unescaped(line[from:], p.until)
		if next < 0 {
			return -1
		}
		end := from + next
		if !p.list || p.until[0] != ' ' || !listGoesOn(line, end) {
			return end
		}
		from = end + 1
	}
}

// listGoesOn reports whether a space lies within a list such as "502, 200" or "404 : 200".
func listGoesOn(line []byte, space int) bool {
	if space == 0 {
		return false
	}
	return line[space-1] == ',' || line[space-1] == ':' || bytes.HasPrefix(line[space:], []byte(" : "))
}

var (
	variable  = regexp.MustCompile(`\$(?:\{(\w+)\}|(\w+))`)
	directive = regexp.MustCompile(`(?s)^(?:log_format\s+\S+\s+)?(?:escape=\w+\s+)?` +
		`((?:'[^']*'\s*)+|"(?:[^"\\]|\\.)*"\s*;);?$`)
	quotedRun = regexp.MustCompile(`'([^']*)'`)
)

// unwrap accepts the directive as it stands in nginx.conf, quotes and all.
func unwrap(text string) string {
	text = strings.TrimSpace(text)
	found := directive.FindStringSubmatch(text)
	if found != nil && found[1][0] == '"' {
		text = found[1][1:strings.LastIndexByte(found[1], '"')]
	} else if found != nil {
		text = ""
		for _, run := range quotedRun.FindAllStringSubmatch(found[1], -1) {
			text += run[1]
		}
	}
	return strings.TrimSpace(strings.NewReplacer(`\t`, "\t", `\"`, `"`, "$is_args$args", "?$args").Replace(text))
}

// spacesWithin counts the spaces in the values of nginx's variables.
var spacesWithin = map[string]int{"time_local": 1, "request": 2}

// fromLogFormat makes the Format that an nginx log_format string describes.
func fromLogFormat(options Options) (*Format, error) {
	// The query is optional after $uri, so the two are read as one.
	text := strings.ReplaceAll(unwrap(options.Format), "$uri?$args", "$request_uri")
	text = strings.NewReplacer("$scheme://$host$request_uri", "$url", "$host$request_uri", "$url").Replace(text)
	places, literals := variable.FindAllStringSubmatch(text, -1), variable.Split(text, -1)
	var names []string
	for _, place := range places {
		names = append(names, place[1]+place[2])
	}
	b, err := bind(newSheet(names), options.Columns)
	if errors.Is(err, errUnrecognised) || err == nil && (!b.requests || !b.has(fTime)) {
		return nil, badinput.Errorf("--log-format needs a time ($time_local, $time_iso8601 or $msec), " +
			"a URL ($request, $request_uri or $uri) and the bytes sent ($body_bytes_sent or $bytes_sent); " +
			"put it in single quotes, so that the shell leaves the $ alone")
	}
	if err != nil {
		return nil, err
	}
	t := &template{prefix: []byte(literals[0])}
	for i, f := range b.byPosition(len(names)) {
		part := templatePart{
			field:  f,
			until:  []byte(literals[i+1]),
			spaces: spacesWithin[names[i]],
			list:   strings.HasPrefix(names[i], "upstream_") || strings.HasSuffix(names[i], "forwarded_for"),
		}
		if len(part.until) == 0 && i+1 < len(names) {
			return nil, badinput.Errorf("--log-format has nothing between $%s and $%s, so they cannot be told apart; "+
				"write one variable for both", names[i], names[i+1])
		}
		t.parts = append(t.parts, part)
	}
	f := &Format{Name: "log_format", options: options, layout: &b.layout, newSplitter: func() splitter { return t }}
	f.noteHeaders()
	return f, nil
}

// noteHeaders says so if the bytes column is one that counts headers.
func (f *Format) noteHeaders() {
	if f.layout.countsHeaders {
		f.assume(headersCounted)
	}
}
