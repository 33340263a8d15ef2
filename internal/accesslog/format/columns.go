package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"cacheadvisor/internal/badinput"
)

// Columns are the user's choice of a column for some fields.
type Columns map[field]choice

// decides reports whether the user gave the field a column, or left it out.
func (c Columns) decides(f field) bool {
	_, given := c[f]
	return given
}

// A choice is a column's name or number; with neither, the field is left out.
type choice struct {
	column string
	unit   unit
}

// ParseColumns reads a list such as time=ts,video=2,watched=seen:ms.
func ParseColumns(text string) (Columns, error) {
	columns := Columns{}
	for pair := range strings.SplitSeq(text, ",") {
		role, column, paired := strings.Cut(pair, "=")
		role = strings.ToLower(strings.TrimSpace(role))
		if role == "" && !paired {
			continue
		}
		f, u := field(max(0, slices.Index(roles[:], role))), unit{}
		if f == fNone {
			var m meaning
			m, u = meaningOf(role)
			f = m.field
		}
		if f == fNone || !paired {
			return nil, badinput.Errorf("--columns: %q is not field=column%s; the fields are %s",
				pair, badinput.DidYouMean(role, roles[1:]), strings.Join(roles[1:], ", "))
		}
		if colon := strings.LastIndexByte(column, ':'); colon >= 0 {
			if named, ok := unitNames[strings.ToLower(strings.TrimSpace(column[colon+1:]))]; ok {
				column, u = column[:colon], named
			}
		}
		if u.of != unitless && !u.suits(f) {
			return nil, badinput.Errorf("--columns: the unit in %q does not suit %s", pair, roles[f])
		}
		columns[f] = choice{strings.TrimSpace(column), u}
	}
	return columns, nil
}

var (
	camelHump  = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	wholeUnits = strings.NewReplacer("iB", "ib", "kB", "kb", "bit/s", "bps")
	nameWord   = regexp.MustCompile(`[\pL\pN]+|%`)
)

// words splits a name such as watchTime_ms at its capitals and punctuation, into lower case.
func words(name string) []string {
	spaced := camelHump.ReplaceAllString(wholeUnits.Replace(name), "$1 $2")
	return nameWord.FindAllString(strings.ToLower(spaced), -1)
}

// plain is a name without its case and punctuation.
func plain(name string) string { return strings.Join(words(name), "") }

// meaningOf reads a column's name, such as "Watch time (min)" or bytes_watched.
// A nested JSON key goes by its last part.
func meaningOf(name string) (meaning, unit) {
	if outer, leaf, nested := cutLast(name, "."); nested {
		// A header counts only on its own side: a request's Cache-Control is not the response's.
		m, u := meaningOf(leaf)
		outer = plain(outer)
		ofRequest := m.field == fRange || m.field == fAgent || m.field == fForwarded
		if strings.Contains(outer, "header") && ofRequest == strings.Contains(outer, "resp") {
			return meaning{}, unit{}
		}
		if m.field != fNone {
			return m, u
		}
	}
	if m, ok := meanings[plain(name)]; ok {
		return m, unit{}
	}
	var rest []string
	var u unit
	for _, word := range words(name) {
		if named, ok := unitNames[word]; ok {
			u = named
		} else if word != "in" && word != "utc" && word != "gmt" {
			rest = append(rest, word)
		}
	}
	m := meanings[strings.Join(rest, "")]
	if u.of == bytesUnit && (m.field == fLength || m.field == fVideo) {
		m.field = fSize
	} else if u.of == seconds && m.field == fVideo {
		m.field = fLength
	}
	if u.of != unitless && !u.suits(m.field) {
		return meaning{}, u
	}
	return m, u
}

func cutLast(text, separator string) (before, after string, found bool) {
	at := strings.LastIndex(text, separator)
	if at < 0 {
		return "", text, false
	}
	return text[:at], text[at+len(separator):], true
}

// describe lists the columns in use, in the words of --columns.
func (l *layout) describe() string {
	var pairs []string
	for f := range fields {
		if l.has(f) {
			pairs = append(pairs, roles[f]+"="+showName(l.columns[f]))
		}
	}
	return fmt.Sprintf("Columns were read as %s; --columns changes that.", strings.Join(pairs, ", "))
}

var harmlessName = sync.OnceValue(func() *regexp.Regexp { // too slow to compile at every start
	return regexp.MustCompile(`^(\d{1,3}|[\pL_@%(][\pL _.()%/@-]{0,60}\d{0,4})$`)
})

// showName hides a name that could be an address or a token, as when a line of
// data is taken for the header.
func showName(name string) string {
	if harmlessName().MatchString(name) {
		return name
	}
	return "…"
}

// listNames lists the names that can be shown, and counts the others.
func listNames(names []string) string {
	const most = 40
	shown := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return showName(name) != name })
	shown = shown[:min(len(shown), most)]
	if others := len(names) - len(shown); others > 0 {
		shown = append(shown, fmt.Sprintf("%d not shown here", others))
	}
	return strings.Join(shown, ", ")
}
