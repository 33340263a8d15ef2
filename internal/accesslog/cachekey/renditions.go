package cachekey

import "slices"

// maxRenditions is the most that viewers are believed to change between.
const maxRenditions = 12

// findRenditions looks for the parts that change while a viewer plays on.
func (f *family) findRenditions() {
	var switched []*column
	for _, c := range f.columns {
		isCandidate := c.distinct > 1 && !c.settled && c != f.numbers && c.role == content
		if isCandidate && f.changesInPlay(c) {
			switched = append(switched, c)
		}
	}
	if f.fewForEachTitle(switched) {
		for _, c := range switched {
			c.conclude(rendition, "viewers change between its values as they play")
		}
	}
	f.findTitleDepth()
}

// changesInPlay tells a change of rendition, after which the viewer is where
// they were, from a change of video. Sound and picture need not count alike,
// so it is enough if most viewers go back and forth.
func (f *family) changesInPlay(c *column) bool {
	playsOn, startsOver := 0, 0
	alternating := map[uint32]bool{}
	last, beforeLast := -1, -1
	for row, this := range f.rows {
		if !f.segmented && this.Bytes < 10*tiny { // a player reads the index before it changes over
			continue
		}
		changed := last >= f.runStart[row] && c.hashes[row] != c.hashes[last]
		switch {
		case !changed, c.area == inName && !f.sameWords(last, row):
		case this.Time-f.rows[last].Time <= soon && f.goesOn(last, row):
			playsOn++
		default:
			startsOver++
		}
		if changed && beforeLast >= f.runStart[row] && c.hashes[row] == c.hashes[beforeLast] {
			alternating[this.Viewer] = true
		}
		last, beforeLast = row, last
	}
	takeTurns := len(alternating) >= fewestViewers && 2*len(alternating) > f.viewers
	return playsOn > 2*startsOver || takeTurns && f.mostRows(func(row *sighting) bool { return len(row.playlists) > 0 })
}

// sameWords reports whether two files' names have equally many words, so that their columns match.
func (f *family) sameWords(a, b int) bool {
	return !slices.ContainsFunc(f.columns, func(c *column) bool {
		return c.area == inName && (c.values[a] == nil) != (c.values[b] == nil)
	})
}

// goesOn reports whether a request takes up where the one before left off.
func (f *family) goesOn(before, row int) bool {
	if f.numbers != nil {
		step := numberOf(f.numbers.values[row]) - numberOf(f.numbers.values[before])
		isFirst := before == f.runStart[row] // two videos that are each sampled have the same number too
		return step > 0 && step <= 2*max(1, f.step) || step == 0 && !isFirst
	}
	a, b := f.rows[before], f.rows[row]
	if !a.Stated || !b.Stated || b.From == 0 {
		return false
	}
	gap := float64(b.From)/float64(b.Size) - float64(a.From+a.Bytes)/float64(a.Size)
	return max(gap, -gap) < 0.1
}

// fewForEachTitle checks that leaving some columns out does not make one title of a catalogue.
func (f *family) fewForEachTitle(switched []*column) bool {
	if len(switched) == 0 {
		return false
	}
	versions := f.hash(func(c *column) bool { return slices.Contains(switched, c) })
	titles := f.hash(func(c *column) bool {
		return c.role == content && c != f.numbers && !slices.Contains(switched, c)
	})
	seen, counts := map[uint64]bool{}, map[uint64]int{}
	for row, title := range titles {
		if !seen[title+versions[row]] {
			seen[title+versions[row]] = true
			counts[title]++
		}
		if counts[title] > maxRenditions {
			return false
		}
	}
	return true
}

// findTitleDepth finds the first folder that tells videos apart. A playlist above
// it would make one video of the whole family, so it is a list of channels.
func (f *family) findTitleDepth() {
	if f.viewers <= fewestViewers {
		return
	}
	titles, depth := f.titleColumns(), 0
	for _, c := range f.columns { // the folders come first, in order
		if c.area != inFolders || c.role&(ignored|counter) != 0 {
			continue
		}
		depth++
		if slices.Contains(titles, c) {
			f.shape.titleDepth = depth
			return
		}
	}
}
