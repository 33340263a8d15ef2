package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/accesslog/convention"
	"cacheadvisor/internal/badinput"
)

// A binding is a layout, with the position of each field among the names.
type binding struct {
	layout
	at [fields]int
	// hints are the names that say what the columns hold.
	hints [fields]string
	// isHTTP is set if the values show a log of requests.
	isHTTP bool
	// doubts are choices that the values did not settle, as sentences.
	doubts []string
}

func (b *binding) set(f field, c *column, u unit) {
	b.columns[f], b.at[f], b.units[f], b.hints[f] = c.name, c.at, u, c.hint
}

// isNamedIn reports whether the last part of a field's name is in a set.
func (b *binding) isNamedIn(f field, names convention.Set) bool {
	_, leaf, _ := cutLast(b.hints[f], ".")
	return b.has(f) && names[plain(leaf)]
}

// move gives one field's column to another, if that has none.
func (b *binding) move(from, to field) {
	if b.has(from) && !b.has(to) {
		b.columns[to], b.at[to], b.units[to], b.hints[to] = b.columns[from], b.at[from], b.units[from], b.hints[from]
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

// bind finds the fields among a sheet's columns: as the user chose, or else by
// their names, which the values then confirm or overrule. It returns
// errUnrecognised if no column names a video.
func bind(s *sheet, chosen Columns) (*binding, error) {
	b, err := bindNames(s, chosen)
	if err != nil {
		return nil, err
	}
	b.weighRequests(s, chosen)
	b.weighVideo(s, chosen)
	if !b.has(fVideo) && !b.has(fURL) && !b.has(fRequest) {
		return nil, errUnrecognised
	}
	if b.isHTTP && !b.has(fBytes) && !b.has(fSize) {
		return nil, badinput.Errorf("it lists HTTP requests, but no field holds the bytes sent; have the server log "+
			"them, or name the field with --columns bytes=NAME. To count each line as a view of a whole video, "+
			"give --video-size and --columns video=%s", showName(b.columns[fURL]+b.columns[fRequest]))
	}
	b.settle(chosen)
	return b, nil
}

func bindNames(s *sheet, chosen Columns) (*binding, error) {
	b := &binding{layout: layout{named: true}}
	taken, err := b.bindChosen(s, chosen)
	if err != nil {
		return nil, err
	}
	b.bindKnown(s, chosen, taken)
	return b, nil
}

// bindChosen follows --columns, and returns the positions that it took.
func (b *binding) bindChosen(s *sheet, chosen Columns) (taken map[int]bool, err error) {
	taken = map[int]bool{}
	for f := range fields {
		c := chosen[f]
		if c.column == "" {
			continue
		}
		at := position(s.names(), c.column)
		if at < 0 {
			return nil, badinput.Errorf("--columns names %q, but the columns are %s", c.column, listNames(s.names()))
		}
		if named := s.columns[at].unit; named.suits(f) {
			c.unit = cmp.Or(c.unit, named)
		}
		b.set(f, s.columns[at], c.unit)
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
func (b *binding) bindKnown(s *sheet, chosen Columns, taken map[int]bool) {
	var ranks [fields]int
	duration := -1
	for at, c := range s.columns {
		if taken[at] {
			continue
		}
		m := c.meaning
		if m == meanings["duration"] {
			duration = at
		}
		if m.field == fNone || chosen.decides(m.field) {
			continue
		}
		if !b.has(m.field) || m.rank < ranks[m.field] {
			b.set(m.field, c, c.unit)
			ranks[m.field] = m.rank
		}
	}
	// Beside the video's length, a duration is the view's.
	spareDuration := duration >= 0 && b.at[fLength] != duration
	if spareDuration && !b.has(fWatched) && !chosen.decides(fWatched) {
		b.set(fWatched, s.columns[duration], s.columns[duration].unit)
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
	b.timeIsEnd = b.isNamedIn(fElapsed, convention.LoggedAtEnd) && !strings.Contains(plain(b.hints[fTime]), "start")
	b.countsHeaders = b.isNamedIn(fBytes, convention.CountHeaders)
	b.absentIsMiss = b.isNamedIn(fCache, convention.OnlyHits) && strings.Contains(b.hints[fCache], ".")
	b.trueIsViewer = b.isNamedIn(fSource, convention.TrueForViewers)
}
