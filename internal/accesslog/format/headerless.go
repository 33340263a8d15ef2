package format

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/accesslog/convention"
)

// A wordLine splits an access log that has no header and follows no known format.
type wordLine struct {
	dialect
	// places says what each word holds, by its place among those that are not looked up in byKey.
	places []wordPlace
	byKey  map[string]field
	// needed is the fewest words that a line can have.
	needed int
	words  [][]byte
}

type wordPlace struct {
	field field
	// hasKey is set if a key stands before the value; open if the place was blank in the first lines.
	hasKey, open bool
}

func (w *wordLine) split(line []byte, r *row) Reason {
	clear(r.cells[:])
	w.words = w.appendWords(w.words[:0], line)
	at := 0
	for _, word := range w.words {
		place := wordPlace{open: true}
		if at < len(w.places) {
			place = w.places[at]
		}
		var key []byte
		if w.keyed || place.hasKey {
			key, word = w.cutKey(word)
		}
		if w.keyed && key != nil {
			f, known := w.byKey[string(key)]
			place = wordPlace{field: f, open: !known}
		} else {
			at++
		}
		if place.field != fNone {
			r.cells[place.field] = bare(word)
		} else if place.open {
			readRange(bare(word), r)
		}
	}
	if at < w.needed || len(r.cells[fURL])+len(r.cells[fRequest]) == 0 {
		return Malformed
	}
	return used
}

// holdsURL spots a line that may be a request.
func holdsURL(words [][]byte, d dialect) bool {
	return slices.ContainsFunc(words, func(word []byte) bool {
		_, value := d.cutKey(word)
		return isURL(urlIn(bare(value)))
	})
}

// dialectsOf lists the ways in which the lines may fall into words.
func dialectsOf(lines [][]byte) (dialects []dialect) {
	lines = lines[:min(len(lines), 50)]
	for _, separator := range []byte("\t|,; ") {
		plain := dialect{separator: separator, assign: '='}
		best, mostKeys, all := plain, 0, 0
		for _, assign := range []byte("=:") {
			d, keys := dialect{separator: separator, assign: assign, keyed: true}, 0
			all = 0
			for _, line := range lines {
				words := plain.appendWords(nil, line)
				if len(words) < 3 {
					continue
				}
				all += len(words)
				for _, word := range words {
					key, _ := d.cutKey(word)
					if key != nil && word[len(key)] == assign {
						keys++
					}
				}
			}
			if 5*keys > 2*all && keys > mostKeys {
				best, mostKeys = d, keys
			}
		}
		if all > 0 {
			dialects = append(dialects, best)
		}
	}
	return dialects
}

// sheetOf cuts the lines that hold a URL into columns. The first are those that
// go by their place, and keys says which of them have one. It is nil if there
// are no such lines.
func (d dialect) sheetOf(lines [][]byte, vendor convention.Layout) (s *sheet, keys [][]byte) {
	var rows [][][]byte
	for _, line := range lines {
		words := d.appendWords(nil, line)
		if len(words) < 3 || line[0] == '#' || len(rows) == maxRows || !holdsURL(words, d) {
			continue
		}
		rows = append(rows, words)
	}
	if len(rows) == 0 {
		return nil, nil
	}
	s, keys = new(sheet), d.keysByPlace(rows)
	lent := strings.Fields(vendor.Fields)
	for at, key := range keys {
		hint := string(key)
		if at < len(lent) && lent[at] != "-" {
			hint = lent[at]
		}
		s.addColumn(cmp.Or(string(key), strconv.Itoa(at+1)), hint)
	}
	byKey := map[string]*column{}
	for _, words := range rows {
		at := 0
		for _, word := range words {
			key, value := d.cutKey(word)
			switch {
			case d.keyed && key != nil:
				if byKey[string(key)] == nil && len(byKey) < maxWords {
					byKey[string(key)] = s.addColumn(string(key), string(key))
				}
				if c := byKey[string(key)]; c != nil {
					s.set(c, bare(value))
				}
				continue
			case at >= len(keys):
			case keys[at] != nil:
				s.set(s.columns[at], bare(value))
			default:
				s.set(s.columns[at], bare(word))
			}
			at++
		}
		s.rows++
	}
	return s, keys
}

const maxWords = 200

// keysByPlace gives each place the key that every row has there, or nil.
func (d dialect) keysByPlace(rows [][][]byte) (keys [][]byte) {
	for _, words := range rows {
		at := 0
		for _, word := range words[:min(len(words), maxWords)] {
			key, _ := d.cutKey(word)
			if d.keyed && key != nil {
				continue
			}
			if at == len(keys) {
				keys = append(keys, key)
			} else if !bytes.Equal(keys[at], key) {
				keys[at] = nil
			}
			at++
		}
	}
	return keys
}

// hasHeader reports whether a line of names stands above the first that holds a URL.
func (d dialect) hasHeader(lines [][]byte) bool {
	first := slices.IndexFunc(lines, func(line []byte) bool { return holdsURL(d.appendWords(nil, line), d) })
	if first < 0 || d.keyed {
		return false
	}
	width := len(d.appendWords(nil, lines[first]))
	return slices.ContainsFunc(lines[:first], func(line []byte) bool {
		names := headerNames(line, d.separator)
		return len(names) == width && !slices.ContainsFunc(names, isData) && header{names: names}.isMostlyNames()
	})
}

// wordFormat reads the lines in one dialect.
func wordFormat(lines [][]byte, d dialect, vendor convention.Layout, options Options) (*Format, error) {
	s, keys := d.sheetOf(lines, vendor)
	if s == nil {
		return nil, errUnrecognised
	}
	b, err := bind(s, options.Columns)
	switch {
	case err != nil:
		return nil, err
	case !b.requests || !b.has(fStatus) && !b.isHTTP && !b.has(fTime):
		return nil, errUnrecognised
	}
	w := wordLine{dialect: d, byKey: map[string]field{}}
	for at, f := range b.byPosition(len(s.columns)) {
		c := s.columns[at]
		if at < len(keys) {
			w.places = append(w.places, wordPlace{field: f, hasKey: keys[at] != nil, open: c.cells == nil})
		} else if f != fNone || c.cells != nil {
			w.byKey[c.name] = f
		}
		if at < len(keys) && (f == fTime || f == fStatus || f == fBytes) {
			w.needed = at + 1
		}
	}
	f := &Format{Name: cmp.Or(vendor.Name, "custom"), layout: &b.layout, Doubts: b.doubts}
	f.newSplitter = func() splitter { return new(w) } // a copy for each parser
	if vendor.Name == "" {
		f.assume("The log has a custom format, so its fields were told by their values. %s", b.describe())
	}
	f.noteHeaders()
	return f, f.calibrate(lines, options)
}

// detectHeaderless finds an access log of one request a line, in any order of fields.
func detectHeaderless(lines [][]byte, options Options) (*Format, error) {
	usual := detectCombined(lines)
	if usual != nil && len(options.Columns) == 0 && isStock(lines) {
		return usual, nil
	}
	var vendor convention.Layout
	for _, layout := range convention.Layouts {
		if slices.ContainsFunc(lines[:min(len(lines), 20)], layout.Mark.Match) {
			vendor = layout
			break
		}
	}
	best, err := bestWordFormat(lines, vendor, options)
	isUsual := usual != nil && len(options.Columns) == 0 && vendor.Name == ""
	if isUsual && (best == nil || readAlike(lines, usual, best)) {
		return usual, nil // it is quicker, and takes each line as it comes
	}
	if best == nil && usual != nil && errors.Is(err, errUnrecognised) {
		return usual, nil
	}
	return best, err
}

// bestWordFormat takes the first dialect that gives a time and a status, or else the one that gives most fields.
func bestWordFormat(lines [][]byte, vendor convention.Layout, options Options) (best *Format, refusal error) {
	refusal = errUnrecognised
	dialects := dialectsOf(lines)
	if slices.ContainsFunc(dialects, func(d dialect) bool { return d.hasHeader(lines) }) {
		return nil, refusal
	}
	for _, d := range dialects {
		f, err := wordFormat(lines, d, vendor, options)
		switch {
		case err != nil && errors.Is(refusal, errUnrecognised):
			refusal = err
		case err != nil:
		case f.layout.has(fTime) && f.layout.has(fStatus):
			return f, nil
		case best == nil || f.layout.count() > best.layout.count():
			best = f
		}
	}
	if best == nil {
		return nil, refusal
	}
	return best, nil
}

// readAlike reports whether one format finds all that another does in nearly every line.
func readAlike(lines [][]byte, one, other *Format) bool {
	a, b := row{layout: one.layout}, row{layout: other.layout}
	splitA, splitB := one.newSplitter(), other.newSplitter()
	var compared, unlike int
	for _, line := range lines[:min(len(lines), maxRows)] {
		if len(line) == 0 || splitB.split(line, &b) != used || !isStatus(b.get(fStatus)) {
			continue
		}
		compared++
		if splitA.split(line, &a) != used || !a.covers(&b) {
			unlike++
		}
	}
	return 10*unlike <= compared
}

// covers reports whether a row has all that another has, of the fields that decide what was read and by whom.
func (r *row) covers(other *row) bool {
	for _, f := range []field{fRequest, fURL, fQuery, fStatus, fBytes, fSize, fRange, fContentRange, fRangeStart,
		fCacheControl} {
		if len(other.get(f)) > 0 && !bytes.Equal(r.get(f), other.get(f)) {
			return false
		}
	}
	return len(other.client()) == 0 || bytes.Equal(r.client(), other.client())
}
