package cachekey

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/traces"
)

const (
	// fewestViewers can show that something follows the viewer.
	fewestViewers = 3
	// soon is the longest that a player waits between segments, in milliseconds.
	soon = 30_000
)

// A family is the sample's URLs of one build, as a table with a row for each
// request and a column for each slot. Rows go viewer by viewer, in order of time.
type family struct {
	rows    []*sighting
	columns []*column
	// runStart gives each row the first of the requests that its viewer made without a long pause.
	runStart []int
	viewers  int
	// kind is what the extension suggests.
	kind Kind

	// The rest is learned. numbers is the column that numbers the segments, and step its usual increase.
	shape                  shape
	segmented, unevenNames bool
	numbers                *column
	step                   int64
}

// A column is what one slot holds in each URL of a family.
type column struct {
	slot
	// values are nil, and hashes 0, where a URL lacks the slot.
	values                      [][]byte
	hashes                      []uint64
	distinct, shortest, longest int

	role, conventional role
	// settled is set if the user or a sure convention gave the role; named if a parameter's name suggests one.
	settled, named bool
	suspect        bool
	// reason says what showed the role; it is empty if nothing did.
	reason string
}

func (c *column) conclude(does role, reason string) { c.role, c.reason = does, reason }

// open reports whether the column varies and evidence may still give it a role.
func (c *column) open() bool { return c.distinct > 1 && !c.settled && c.reason == "" }

func newFamily(rows []*sighting, n *Namer) *family {
	const pause, maxColumns = 120_000, 64
	f := &family{rows: rows, viewers: countViewers(rows), kind: rows[0].url.kind, shape: *n.shapes.plain}
	bySlot := map[slot]*column{}
	// put returns the column if it is new.
	put := func(row int, at slot, value []byte) (added *column) {
		c := bySlot[at]
		if c == nil && len(f.columns) < maxColumns && at.index < maxIndex {
			c = &column{slot: at, values: make([][]byte, len(rows)), hashes: make([]uint64, len(rows))}
			bySlot[at], f.columns, added = c, append(f.columns, c), c
		}
		if c != nil && len(value) > 0 {
			c.values[row] = value
		}
		return added
	}
	for i, row := range rows {
		start := i
		if i > 0 && row.Viewer == rows[i-1].Viewer && row.Time-rows[i-1].Time <= pause {
			start = f.runStart[i-1]
		}
		f.runStart = append(f.runStart, start)
		n.parts = appendParts(n.parts[:0], &row.url, n.shapes.plain)
		for _, p := range n.parts {
			if c := put(i, slot{area: p.area, index: p.index}, row.url.text[p.from:p.to]); c != nil {
				c.role, c.settled = cmp.Or(p.role, content), p.role != 0
			}
		}
		for text := row.url.query; len(text) > 0; {
			_, name, value, rest := nextParam(text)
			text = rest
			if c := put(i, slot{area: inQuery, name: string(name)}, value); c != nil {
				r := n.ruleFor(name)
				c.role, c.settled, c.named = r.roleOn(f.kind), r.chosen, r.role != 0
			}
		}
	}
	for i, c := range f.columns {
		c.measure(uint64(i))
	}
	return f
}

func (c *column) measure(salt uint64) {
	c.conventional = c.role
	for row, value := range c.values {
		if value == nil {
			continue
		}
		c.hashes[row] = traces.Mix(xxhash.Sum64(value) + salt)
		c.shortest, c.longest = min(cmp.Or(c.shortest, len(value)), len(value)), max(c.longest, len(value))
	}
	c.distinct = countDistinct(c.hashes)
}

func countDistinct(hashes []uint64) int {
	runs := slices.Compact(slices.Clone(hashes)) // a viewer's requests mostly repeat them
	slices.Sort(runs)
	return len(slices.Compact(runs))
}

// mostly reports whether four in five of the values that are there pass a test.
func (c *column) mostly(test func(value []byte) bool) bool {
	const enough = 200
	passed, all := 0, 0
	for row := 0; row < len(c.values); row += 1 + len(c.values)/enough {
		if c.values[row] == nil {
			continue
		}
		all++
		if test(c.values[row]) {
			passed++
		}
	}
	return all > 0 && 5*passed >= 4*all
}

// mostRows reports whether more than half the requests pass a test.
func (f *family) mostRows(test func(row *sighting) bool) bool {
	passed := 0
	for _, row := range f.rows {
		if test(row) {
			passed++
		}
	}
	return 2*passed > len(f.rows)
}

// hash sums for each row the columns that pass a test.
func (f *family) hash(include func(c *column) bool) []uint64 {
	sums := make([]uint64, len(f.rows))
	for _, c := range f.columns {
		if c.distinct > 1 && include(c) {
			for row, hash := range c.hashes {
				sums[row] += hash
			}
		}
	}
	return sums
}

// namesRenditions reports whether the values are renditions by convention, or may be.
func (c *column) namesRenditions() bool {
	return c.mostly(func(value []byte) bool {
		lower := appendLower(nil, beforeRendition(value))
		return allWords(lower, isRendition) || mayBeRendition(lower)
	})
}

// titleColumns lists the columns that tell videos apart, leaving some aside.
func (f *family) titleColumns(aside ...*column) (titles []*column) {
	for _, c := range f.columns {
		if c.distinct < 2 || slices.Contains(aside, c) {
			continue
		}
		if c == f.numbers {
			first := slices.IndexFunc(c.values, func(value []byte) bool { return value != nil })
			sameLetters := c.mostly(func(value []byte) bool { return differOnlyInNumber(value, c.values[first]) })
			if !sameLetters || len(f.shape.gluedTo) > 1 {
				titles = append(titles, c)
			}
		} else if c.role == content && !c.namesRenditions() {
			titles = append(titles, c)
		}
	}
	return titles
}

func differOnlyInNumber(a, b []byte) bool {
	aFrom, aTo := lastNumber(a)
	bFrom, bTo := lastNumber(b)
	return aFrom < aTo && bFrom < bTo && bytes.Equal(a[:aFrom], b[:bFrom]) && bytes.Equal(a[aTo:], b[bTo:])
}

func (f *family) usualSize() int64 {
	sizes := make([]int64, len(f.rows))
	for i, row := range f.rows {
		sizes[i] = row.Size
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

// mayBeVideo leaves out pages and the calls of an API.
func (f *family) mayBeVideo() bool {
	return f.kind != Unknown || f.mostRows(func(row *sighting) bool { return row.Partial || row.Size > 25*tiny })
}
