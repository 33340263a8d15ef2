package format

import (
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
)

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
			if f != fStatus && (f != fURL || b.has(fVideo)) {
				b.columns[f] = ""
			}
		}
		return
	}
	if !b.has(fRequest) && !b.has(fURL) {
		b.allVideo = true
		b.move(fVideo, fURL)
	}
	b.move(fSize, fBytes)
	b.move(fLength, fElapsed)
	b.columns[fVideo], b.columns[fLength], b.columns[fOffset] = "", "", ""
	// These are the names of nginx, CloudFront, IIS and Caddy, which log at the end.
	b.timeIsEnd = slices.Contains([]string{"requesttime", "timetaken", "duration"}, plain(b.columns[fElapsed])) &&
		!strings.Contains(plain(b.columns[fTime]), "start")
}
