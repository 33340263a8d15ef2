package cachekey

import (
	"bytes"
	"cmp"
	"slices"
)

// A climb is how one column's number moves from a viewer's request to the next.
type climb struct {
	*column
	// ups and others count the moves; changes the rows that differ from the one just before.
	ups, others, changes int
	// step is the commonest increase, and regular counts those of that size that came within half a minute.
	step             int64
	regular, viewers int
	isClock          bool
}

// findCounter looks for a number that counts up as one viewer plays: the segment's.
func (f *family) findCounter() {
	played := f.mostRows(func(row *sighting) bool { return len(row.playlists) > 0 })
	ranged := f.mostRows(func(row *sighting) bool { return row.Partial })
	byName := f.conventionalCounter()
	var counters []climb
	tooLarge := f.mostRows(func(row *sighting) bool { return row.Size > maxSegment })
	if !tooLarge && f.mayBeVideo() {
		counters = f.counters(played || f.kind == Segment, ranged)
	}
	if len(counters) == 0 && !tooLarge && !ranged && f.findUnnumbered() {
		return
	}
	if len(counters) == 0 {
		// Nothing counted. Where it would have shown, the names that look like segments are not.
		wouldShow := !played && f.viewers > fewestViewers && (ranged || f.kind != Segment)
		f.shape.whole = byName != nil && (tooLarge || wouldShow)
		if byName != nil && !f.shape.whole {
			f.segmented, f.numbers, f.step = true, byName, 1
			byName.settled = true
			f.findGluedNames()
		}
		return
	}
	first := counters[0]
	f.segmented, f.numbers, f.step = true, first.column, first.step
	above := f.findMajor()
	const reason = "it counts up as a viewer plays"
	if first.column == byName && above == nil {
		first.conclude(first.role, reason) // the convention is borne out, and copes better with names of several builds
		f.findGluedNames()
	} else {
		first.conclude(counter, reason)
		f.shape.counted, f.shape.ranged = true, ranged
	}
	for _, other := range counters[1:] {
		if other.isClock {
			other.conclude(token, "it follows the clock")
		} else {
			other.conclude(alongside, "it counts up with the segments")
		}
	}
	if above != nil {
		above.conclude(major, "it counts up each time that the parts start again")
	}
}

// findUnnumbered looks for segments with made-up names: a viewer takes one after another from one folder.
func (f *family) findUnnumbered() bool {
	names := f.hash(func(c *column) bool { return c.area == inName })
	folders := f.hash(func(c *column) bool { return c.area == inFolders })
	inTurn := 0
	for row, start := range f.runStart {
		if row > start && names[row] != names[row-1] && folders[row] == folders[row-1] {
			inTurn++
		}
	}
	madeUp := f.mostRows(func(row *sighting) bool { return len(row.url.stem()) >= 12 && isOpaque(row.url.stem()) })
	if f.kind != Segment || 2*inTurn < len(f.rows) || !madeUp || countDistinct(folders) < 2 {
		return false
	}
	f.shape.unnumbered, f.segmented = true, true
	for _, c := range f.columns {
		if c.area == inName {
			c.role, c.conventional, c.settled = counter, counter, true
		}
	}
	return true
}

// counters lists the columns that count up, the likeliest number of the segment first.
// Unless segments are expected, it takes several viewers at a steady pace, since
// one who fetches film 1, 2 and 3 counts up too.
func (f *family) counters(expected, ranged bool) (counters []climb) {
	followers := 0
	for row, start := range f.runStart {
		if row > start {
			followers++
		}
	}
	for _, c := range f.columns {
		hasNumbers := c.open() && c.mostly(func(value []byte) bool { return numberOf(value) >= 0 })
		if !hasNumbers || c.role == token || c.mostly(isHeight) {
			continue
		}
		moves := f.climb(c)
		counts := moves.ups >= 2 && 2*moves.ups >= followers && moves.ups >= 2*moves.others
		steady := !ranged && moves.viewers >= fewestViewers && 3*moves.regular >= 2*moves.ups
		// A viewer also goes up from one rendition to another, and then fetches many ranges of it.
		staysOn := ranged && f.kind != Segment && 2*moves.changes < followers
		if counts && !staysOn && (expected || steady) {
			moves.isClock = f.followsClock(c)
			counters = append(counters, moves)
		}
	}
	rank := func(c climb) int {
		if c.isClock {
			return int(inQuery) + 1 + int(c.area)
		}
		return int(c.area)
	}
	slices.SortStableFunc(counters, func(a, b climb) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.changes, a.changes))
	})
	// An expiry is renewed as the viewer plays, but it does not cut a film into segments.
	if len(counters) > 0 && counters[0].isClock && counters[0].area != inName && f.kind != Segment {
		return nil
	}
	return counters
}

func (f *family) climb(c *column) climb {
	moves, steps, lastViewer := climb{column: c}, map[int64]int{}, -1
	for row, value := range c.values {
		before := f.nearestBefore(row, c)
		if before < 0 || value == nil || c.values[before] == nil {
			continue
		}
		if c.hashes[row] != c.hashes[row-1] {
			moves.changes++
		}
		step := numberOf(value) - numberOf(c.values[before])
		if step <= 0 || !differOnlyInNumber(value, c.values[before]) {
			moves.others++
			continue
		}
		moves.ups++
		if viewer := int(f.rows[row].Viewer); viewer != lastViewer {
			moves.viewers, lastViewer = moves.viewers+1, viewer
		}
		if f.rows[row].Time-f.rows[before].Time <= soon {
			steps[step]++
		}
		if steps[step] > moves.regular {
			moves.step, moves.regular = step, steps[step]
		}
	}
	return moves
}

// nearestBefore finds, among the viewer's last few requests that differ from a
// row in a column, the one most like it, since sound and picture take turns. It is -1 if there is none.
func (f *family) nearestBefore(row int, c *column) int {
	const few = 4
	nearest, fewest := -1, len(f.columns)+1
	for before := row - 1; before >= max(f.runStart[row], row-few); before-- {
		if c.hashes[before] == c.hashes[row] {
			continue
		}
		differences := 0
		for _, other := range f.columns {
			if other.hashes[before] != other.hashes[row] {
				differences++
			}
		}
		if differences < fewest {
			nearest, fewest = before, differences
		}
	}
	return nearest
}

// conventionalCounter is the word in which convention finds most segments' numbers, or nil.
func (f *family) conventionalCounter() *column {
	if f.kind == Unknown {
		return nil
	}
	var votes [maxIndex]int
	var stem []byte
	for _, row := range f.rows {
		stem = appendLower(stem[:0], row.url.stem())
		from, to, _ := f.shape.numberIn(stem, f.kind)
		index := 0
		for at := to; at < len(stem)-1; at++ {
			if partsWords[stem[at]] {
				index++
			}
		}
		if from < to && index < maxIndex {
			votes[index]++
		}
	}
	for _, c := range f.columns {
		if c.area == inName && c.role != token && 2*votes[c.index] > len(f.rows) {
			return c
		}
	}
	return nil
}

// findMajor looks for the segment's number in low-latency HLS, where the counter
// numbers its parts: it goes up by one within a moment, as the counter starts again.
func (f *family) findMajor() *column {
	const moment = 3000
	minor := f.numbers
	if minor.area != inName || !minor.mostly(func(value []byte) bool { return numberOf(value) < 64 }) {
		return nil
	}
	for _, c := range f.columns {
		if c == minor || c.area != inName || !c.open() {
			continue
		}
		carries, others := 0, 0
		for row, value := range c.values {
			if row == f.runStart[row] || value == nil || c.values[row-1] == nil || c.hashes[row] == c.hashes[row-1] {
				continue
			}
			restarts := numberOf(minor.values[row]) < numberOf(minor.values[row-1])
			atOnce := f.rows[row].Time-f.rows[row-1].Time <= moment
			if restarts && atOnce && numberOf(value) == numberOf(c.values[row-1])+1 {
				carries++
			} else {
				others++
			}
		}
		if carries > 2*others {
			return c
		}
	}
	return nil
}

// findGluedNames sees whether segments are named as their playlist is, with the
// number added straight to a name that itself ends in digits.
func (f *family) findGluedNames() {
	names, widths := map[string]bool{}, map[int]int{}
	var stem []byte
	glued := f.mostRows(func(row *sighting) bool {
		stem = appendLower(stem[:0], row.url.stem())
		for _, name := range slices.Backward(row.playlists) {
			number, found := bytes.CutPrefix(stem, []byte(name))
			from, to := lastNumber([]byte(name))
			if found && allDigits(number) && from < to && to == len(name) {
				names[name] = true
				widths[to-from]++
				return true
			}
		}
		return false
	})
	if !glued {
		return
	}
	// Names that end in a rendition are few, and the sample has them all.
	f.shape.gluedTo, f.unevenNames = names, len(widths) > 1 && len(names) > maxRenditions
	for width := range maxDigits {
		if widths[width] > widths[f.shape.gluedDigits] {
			f.shape.gluedDigits = width
		}
	}
}

// findSeeks looks for a parameter with which a viewer asks again for the same
// file, from some way in.
func (f *family) findSeeks() {
	if f.segmented {
		return
	}
	paths := f.hash(func(c *column) bool { return c.area != inQuery })
	isNumber := func(value []byte) bool { return len(bytes.Trim(value, "0123456789.")) == 0 }
	for _, c := range f.columns {
		if c.area != inQuery || c.named || !c.open() || !c.mostly(isNumber) {
			continue
		}
		seeks, others := 0, 0
		for row, value := range c.values {
			if len(bytes.Trim(value, "0.")) == 0 {
				continue
			}
			start := f.runStart[row]
			beganAtZero := paths[start] == paths[row] && len(bytes.Trim(c.values[start], "0.")) == 0
			if beganAtZero && !f.rows[row].Partial {
				seeks++
			} else {
				others++
			}
		}
		if seeks >= 2 && seeks > others {
			c.conclude(seek, "viewers add it as they play")
		}
	}
}
