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
	b := new(binding)
	taken, err := b.bindChosen(names, chosen)
	if err != nil {
		return nil, err
	}
	b.bindKnown(names, chosen, taken)
	if !b.has(fVideo) && !b.has(fURL) && !b.has(fRequest) {
		return nil, errUnrecognised
	}
	b.settle(chosen)
	return b, nil
}

// bindChosen follows --columns, and returns the positions that it took.
func (b *binding) bindChosen(names []string, chosen Columns) (taken map[int]bool, err error) {
	taken = map[int]bool{}
	for f := range fields {
		c := chosen[f]
		if c.column == "" {
			continue
		}
		at := position(names, c.column)
		if at < 0 {
			return nil, badinput.Errorf("--columns names %q, but the columns are %s", c.column, listNames(names))
		}
		_, namedUnit := meaningOf(names[at])
		if c.unit.of == unitless && namedUnit.suits(f) {
			c.unit = namedUnit
		}
		b.set(f, at, names[at], c.unit)
		taken[at] = true
	}
	return taken, nil
}

// position finds a column by its name, or else by its number from 1. It returns -1 if there is none.
func position(names []string, column string) int {
	at := slices.IndexFunc(names, func(name string) bool {
		return strings.EqualFold(name, column) || plain(name) != "" && plain(name) == plain(column)
	})
	if at >= 0 {
		return at
	}
	number, err := strconv.Atoi(column)
	if err != nil || number < 1 || number > len(names) {
		return -1
	}
	return number - 1
}

// bindKnown gives each field that the user left open the free column with the most trusted name.
func (b *binding) bindKnown(names []string, chosen Columns, taken map[int]bool) {
	var ranks [fields]int
	duration := -1
	for at, name := range names {
		if taken[at] {
			continue
		}
		m, u := meaningOf(name)
		if m == meanings["duration"] {
			duration = at
		}
		if m.field == fNone || chosen.decides(m.field) {
			continue
		}
		if !b.has(m.field) || m.rank < ranks[m.field] {
			b.set(m.field, at, name, u)
			ranks[m.field] = m.rank
		}
	}
	// Beside the video's length, a duration is the view's.
	spareDuration := duration >= 0 && b.at[fLength] != duration
	if spareDuration && !b.has(fWatched) && !chosen.decides(fWatched) {
		_, u := meaningOf(names[duration])
		b.set(fWatched, duration, names[duration], u)
	}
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
	if b.requests {
		b.settleRequests()
	} else {
		b.settleViews()
	}
}

// settleViews reads bytes as the bytes watched, and drops the fields that only a request has.
func (b *binding) settleViews() {
	b.move(fBytes, fWatched)
	namesBytes := strings.Contains(plain(b.columns[fWatched]), "bytes")
	if namesBytes && b.units[fWatched].of == unitless {
		b.units[fWatched] = unitNames["bytes"]
	}
	for f := fURL; f < fields; f++ {
		namesVideo := f == fURL && !b.has(fVideo)
		if f != fStatus && !namesVideo {
			b.columns[f] = ""
		}
	}
}

// settleRequests reads a size as the bytes sent and a length as the time taken,
// and drops the fields that only a view has.
func (b *binding) settleRequests() {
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
