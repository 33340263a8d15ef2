package format

import (
	"slices"

	"cacheadvisor/internal/accesslog/convention"
)

// weighVideo checks the column that names the video in a table without URLs,
// where its name is a loose one or unknown. A video's id recurs, as a row's
// number does not; it goes with the video's length; and it tells apart videos
// that share a title.
func (b *binding) weighVideo(s *sheet, chosen Columns) {
	if chosen.decides(fVideo) || b.has(fURL) || b.has(fRequest) {
		return
	}
	var best *column
	if b.has(fVideo) {
		best = s.columns[b.at[fVideo]]
		if !convention.LooseVideoNames[plain(best.name)] {
			return
		}
	}
	rows := s.allRows()
	recurs := func(c *column) bool {
		return c.distinct(rows) < len(rowsWhere(rows, func(row int) bool { return c.cell(row) != nil }))
	}
	for _, c := range s.columns {
		if c == best || !b.mayNameVideo(s, c) {
			continue
		}
		replaces := best == nil
		switch {
		case replaces || !recurs(c):
		case !recurs(best) || !b.goesWithLength(s, best):
			replaces = c.distinct(rows) > 1
		default:
			// An id that determines a title, and is at least as fine, is safer than it.
			finer := c.distinct(rows) - best.distinct(rows)
			replaces = c.determines(best, rows) && (finer > 0 || finer == 0 && isTitle(best) && !isTitle(c))
		}
		if replaces {
			best = c
		}
	}
	if best != nil {
		b.set(fVideo, best, unit{})
	}
}

func isTitle(c *column) bool {
	return slices.Contains(c.words, "title") || slices.Contains(c.words, "name")
}

func (b *binding) mayNameVideo(s *sheet, c *column) bool {
	isFree := c.meaning.field == fNone || c.meaning.field == fVideo
	isID := c.meaning.field == fVideo || c.says(convention.IDWords)
	isSparse := c.filled(s.allRows()) < 0.5 // empty rows and totals aside, every view has a video
	if !isFree || !isID || isSparse || c.says(convention.ViewerWords) || c.unit.of != unitless {
		return false
	}
	return b.byPosition(len(s.columns))[c.at] != fTime && b.goesWithLength(s, c)
}

// goesWithLength reports whether each of a column's values has one size or length, as far as the table has them.
func (b *binding) goesWithLength(s *sheet, c *column) bool {
	for _, f := range []field{fSize, fLength} {
		// Alone, a size or a duration may be the view's.
		isVideos := b.has(f) && (b.has(fWatched) || b.has(fBytes) || s.columns[b.at[f]].meaning.rank < 6)
		if isVideos && !c.determines(s.columns[b.at[f]], s.allRows()) {
			return false
		}
	}
	return true
}
