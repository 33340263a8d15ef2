package format

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
)

// Columns are the user's choice of a column for some fields.
type Columns map[field]choice

// A choice is a column's name or number; with neither, the field is left out.
type choice struct {
	column string
	unit   unit
}

// ParseColumns reads a list such as time=ts,video=2,watched=seen:ms.
func ParseColumns(text string) (Columns, error) {
	var roles []string
	for _, f := range known {
		roles = append(roles, f.role)
	}
	columns := Columns{}
	for pair := range strings.SplitSeq(text, ",") {
		role, column, paired := strings.Cut(pair, "=")
		if role = strings.ToLower(strings.TrimSpace(role)); role == "" && !paired {
			continue
		}
		f, u := field(max(0, slices.Index(roles, role))), unit{}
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
			return nil, badinput.Errorf("--columns: the unit in %q does not suit %s", pair, known[f].role)
		}
		columns[f] = choice{strings.TrimSpace(column), u}
	}
	return columns, nil
}

var (
	camelHump = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	nameWord  = regexp.MustCompile(`[\pL\pN]+|%`)
)

func words(name string) []string {
	name = strings.NewReplacer("iB", "ib", "kB", "kb", "bit/s", "bps").Replace(name)
	return nameWord.FindAllString(strings.ToLower(camelHump.ReplaceAllString(name, "$1 $2")), -1)
}

func plain(name string) string { return strings.Join(words(name), "") }

// meaningOf reads a column's name, such as "Watch time (min)" or bytes_watched.
// A nested JSON key goes by its last part.
func meaningOf(name string) (meaning, unit) {
	if outer, leaf, nested := cutLast(name, "."); nested {
		// What the client sent says nothing about the response.
		m, u := meaningOf(leaf)
		if outer = plain(outer); strings.Contains(outer, "header") && !strings.Contains(outer, "resp") != (m.field == fRange || m.field == fAgent || m.field == fForwarded) {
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

// A binding is a layout, with the position of each field among the names.
type binding struct {
	layout
	at [fields]int
}

func (b *binding) set(f field, at int, name string, u unit) {
	b.columns[f], b.at[f], b.units[f] = name, at, u
}

// move gives one field's column to another, if that has none.
func (b *binding) move(from, to field) {
	if b.has(from) && !b.has(to) {
		b.set(to, b.at[from], b.columns[from], b.units[from])
		b.columns[from] = ""
	}
}

// byPosition lists the field of each of n columns.
func (b *binding) byPosition(n int) []field {
	list := make([]field, n)
	for f := range fields {
		if b.has(f) {
			list[b.at[f]] = f
		}
	}
	return list
}

// bind finds the fields among a file's column names. It returns errUnrecognised
// if none of them names a video.
func bind(names []string, chosen Columns) (*binding, error) {
	b, taken := new(binding), map[int]bool{}
	for f := range fields {
		c := chosen[f]
		if c.column == "" {
			continue
		}
		at := slices.IndexFunc(names, func(name string) bool {
			return strings.EqualFold(name, c.column) || plain(name) != "" && plain(name) == plain(c.column)
		})
		if number, err := strconv.Atoi(c.column); at < 0 && err == nil && number >= 1 && number <= len(names) {
			at = number - 1
		}
		if at < 0 {
			return nil, badinput.Errorf("--columns names %q, but the columns are %s", c.column, listNames(names))
		}
		if _, u := meaningOf(names[at]); c.unit.of == unitless && u.suits(f) {
			c.unit = u
		}
		b.set(f, at, names[at], c.unit)
		taken[at] = true
	}
	var ranks [fields]int
	duration := -1
	for at, name := range names {
		m, u := meaningOf(name)
		if taken[at] {
			continue
		}
		if m == meanings["duration"] {
			duration = at
		}
		if _, isChosen := chosen[m.field]; m.field != fNone && !isChosen && (!b.has(m.field) || m.rank < ranks[m.field]) {
			b.set(m.field, at, name, u)
			ranks[m.field] = m.rank
		}
	}
	if _, isChosen := chosen[fWatched]; duration >= 0 && b.at[fLength] != duration && !b.has(fWatched) && !isChosen {
		_, u := meaningOf(names[duration]) // beside the video's length, a duration is the view's
		b.set(fWatched, duration, names[duration], u)
	}
	if !b.has(fVideo) && !b.has(fURL) && !b.has(fRequest) {
		return nil, errUnrecognised
	}
	b.settle(chosen)
	return b, nil
}

// settle decides between views and requests, and reads loose names accordingly.
func (b *binding) settle(chosen Columns) {
	b.move(fDate, fTime)
	hasURL := b.has(fURL) || b.has(fRequest)
	ranged := b.has(fRange) || b.has(fContentRange) || b.has(fRangeStart)
	b.requests = !b.has(fWatched) && (b.has(fBytes) || b.has(fSize)) && (hasURL || ranged)
	if chosen[fVideo].column != "" && chosen[fURL].column == "" {
		b.columns[fURL], b.columns[fRequest] = "", ""
		b.requests = b.requests && (ranged || b.has(fStatus))
	}
	if !b.requests {
		b.move(fBytes, fWatched)
		if b.has(fWatched) && b.units[fWatched].of == unitless && strings.Contains(plain(b.columns[fWatched]), "bytes") {
			b.units[fWatched] = unitNames["bytes"]
		}
		for f := fURL; f < fields; f++ {
			if f != fURL || b.has(fVideo) {
				b.columns[f] = ""
			}
		}
		return
	}
	if !b.has(fRequest) {
		b.move(fVideo, fURL)
	}
	b.move(fSize, fBytes)
	b.move(fLength, fElapsed)
	b.columns[fVideo], b.columns[fLength], b.columns[fOffset] = "", "", ""
	// These are the names of nginx, CloudFront, IIS and Caddy, which log at the end.
	b.timeIsEnd = slices.Contains([]string{"requesttime", "timetaken", "duration"}, plain(b.columns[fElapsed])) &&
		!strings.Contains(plain(b.columns[fTime]), "start")
}

// describe lists the columns in use, in the words of --columns.
func (l *layout) describe() string {
	var pairs []string
	for f := range fields {
		if l.has(f) {
			pairs = append(pairs, known[f].role+"="+showName(l.columns[f]))
		}
	}
	return fmt.Sprintf("Columns were read as %s; --columns changes that.", strings.Join(pairs, ", "))
}

var harmlessName = regexp.MustCompile(`^(\d{1,3}|[\pL_@%(][\pL _.()%/@-]{0,40}\d{0,4})$`)

// showName hides a name that could be an address or a token, as when a line of
// data is taken for the header.
func showName(name string) string {
	if harmlessName.MatchString(name) {
		return name
	}
	return "…"
}

func listNames(names []string) string {
	var shown []string
	for _, name := range names[:min(len(names), 40)] {
		shown = append(shown, showName(name))
	}
	return strings.Join(shown, ", ")
}
