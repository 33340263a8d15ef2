package cachekey

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"time"
)

// findTokens tells the parts that follow the viewer or the clock from those that name content.
//
// A token's values are not shared by viewers, but neither are the ids of videos
// that only one person watches. Sizes settle it: URLs that differ only in a
// token lead to the same bytes.
func (f *family) findTokens() {
	var personal []*column
	for _, c := range f.columns {
		if !c.open() || c.role&(seek|alongside) != 0 || !f.isPersonal(c) {
			continue
		}
		if c.role == token {
			c.conclude(token, "it is named as a token, and follows the viewer or the clock")
		} else if c.role != rendition && (c.area != inName || c.mostly(isOpaque)) {
			personal = append(personal, c)
		}
	}
	f.proveTokens(personal)
	personal = slices.DeleteFunc(personal, func(c *column) bool { return !c.open() })
	likelyTokens := slices.DeleteFunc(slices.Clone(personal), func(c *column) bool { return !f.looksLikeToken(c) })
	for _, c := range f.columns {
		if c.open() && !slices.Contains(personal, c) {
			f.judgeShared(c, likelyTokens)
		}
	}
	for _, c := range personal {
		f.judgePersonal(c, personal)
	}
}

// proveTokens tries to leave out all the personal parts, and then all but some that may name the video.
func (f *family) proveTokens(personal []*column) {
	without := func(test func(c *column) bool) []*column { return slices.DeleteFunc(slices.Clone(personal), test) }
	trials := [][]*column{personal, without(func(c *column) bool { return c.area == inName })}
	for _, kept := range personal {
		trials = append(trials, without(func(c *column) bool { return c == kept }))
	}
	for _, trial := range trials {
		if len(trial) == 0 || !f.provesSameFiles(trial) {
			continue
		}
		for _, c := range trial {
			c.conclude(token, "it follows the viewer or the clock, and sizes do not go with it")
		}
		return
	}
}

const goesWithSize = "sizes go with it"

// judgePersonal settles a personal part that sizes did not show to be a token.
func (f *family) judgePersonal(c *column, personal []*column) {
	namedElsewhere := len(f.titleColumns(personal...)) > 0
	sizesDiffer := f.compareSizes(personal).differ()
	switch {
	case f.compareSizes([]*column{c}).differ():
		c.conclude(content, goesWithSize)
	case c.area == inQuery && c.role == guess && len(f.titleColumns(c)) == 0:
		c.conclude(content, "nothing else tells videos apart")
		c.suspect = true
	case c.area == inQuery:
		c.suspect = c.role == content && !sizesDiffer && c.mostly(isOpaque)
	case sizesDiffer || !c.mostly(isOpaque):
	case namedElsewhere && f.looksLikeToken(c):
		c.conclude(guess, "it follows the viewer or the clock, but no sizes confirm it")
	default:
		c.suspect = true
	}
}

// looksLikeToken judges a personal part of the path without the help of sizes. A film's own name is never one.
func (f *family) looksLikeToken(c *column) bool {
	mayBeOne := c.area == inFolders || c.area == inName && f.segmented
	return mayBeOne && c.mostly(isOpaque) && (f.sharing(c) == 0 || f.followsClock(c))
}

// judgeShared settles a part whose values several viewers use.
func (f *family) judgeShared(c *column, likelyTokens []*column) {
	isParam := c.area == inQuery && (!c.named || c.role == token)
	if !isParam && (c.area != inFolders || !c.mostly(isOpaque)) {
		return
	}
	alone := []*column{c}
	sizes, titles := f.compareSizes(alone), f.titleColumns(slices.Concat(alone, likelyTokens)...)
	switch {
	case sizes.differ() && isParam && len(titles) > 0 && f.recursAcrossTitles(c, titles):
		c.conclude(rendition, goesWithSize+", and videos share its values")
	case sizes.differ():
		c.conclude(content, goesWithSize)
	case len(titles) > 0 && (isParam || sizes.same >= 5) && f.provesSameFiles(alone) && f.sizesTellApart(titles):
		c.conclude(token, "sizes do not go with it")
	case isParam && len(titles) == 0 && (c.role == guess || sizes.same == 0 && f.sharing(c) > 0):
		c.conclude(content, "nothing else tells videos apart")
	}
}

// recursAcrossTitles reports whether a column has few values, of which some go with several titles.
func (f *family) recursAcrossTitles(c *column, titles []*column) bool {
	both := f.hash(func(other *column) bool { return other == c || slices.Contains(titles, other) })
	return c.distinct <= maxRenditions && countDistinct(both) > c.distinct
}

// A comparison counts pairs of files by whether they have the same size.
type comparison struct {
	same, different int
	// exact counts the same sizes that are no round number, and so are hardly the same by chance.
	exact int
}

func (c comparison) differ() bool { return 2*c.different > c.same }

// hashApart hashes for each row some columns, and the rest of what may be its cache key.
func (f *family) hashApart(columns []*column) (rests, values []uint64) {
	rests = f.hash(func(c *column) bool {
		undecided := c.role == guess && c.reason == ""
		return (c.role&ignored == 0 || undecided) && !slices.Contains(columns, c)
	})
	return rests, f.hash(func(c *column) bool { return slices.Contains(columns, c) })
}

// compareSizes pairs files whose URLs differ in the given columns and nowhere else.
func (f *family) compareSizes(varied []*column) (result comparison) {
	rests, values := f.hashApart(varied)
	type file struct {
		rest uint64
		size int64
		// sure is not set for a film that was sent once, since the viewer may have left.
		sure bool
	}
	var files []file
	places := map[uint64]int{}
	for i, row := range f.rows {
		if !row.seemsComplete() {
			continue
		}
		at, known := places[rests[i]+values[i]]
		switch {
		case !known:
			places[rests[i]+values[i]] = len(files)
			files = append(files, file{rests[i], row.Size, row.Stated || f.segmented})
		case sameSize(files[at].size, row.Size):
			files[at].sure = true
		case row.Size > files[at].size:
			files[at].size, files[at].sure = row.Size, row.Stated || f.segmented
		}
	}
	largest := map[uint64]file{}
	for _, this := range files {
		other, known := largest[this.rest]
		switch {
		case !known:
		case sameSize(this.size, other.size):
			result.same++
			if !isRound(this.size) {
				result.exact++
			}
		case this.size < other.size && this.sure, this.size > other.size && other.sure:
			result.different++
		}
		if this.size > other.size {
			largest[this.rest] = this
		}
	}
	return result
}

// sameSize allows for headers, which some logs count.
func sameSize(a, b int64) bool { return max(a-b, b-a) <= min(300, a/5000) }

// provesSameFiles reports whether URLs that differ only in some columns agree in size by more than chance.
func (f *family) provesSameFiles(varied []*column) bool {
	sizes := f.compareSizes(varied)
	if sizes == (comparison{}) {
		return f.shareOddLengths(varied)
	}
	if sizes.same < 2 || sizes.same < 4*sizes.different {
		return false
	}
	return 2*sizes.exact > sizes.same || f.sizesTellApart(f.titleColumns(varied...), varied...)
}

// shareOddLengths stands in for sizes where a log has only the lengths of ranges. A
// file's last range has a length of its own, which recurs only for the same file.
func (f *family) shareOddLengths(varied []*column) bool {
	type sight struct {
		rest, value            uint64
		recurs, inSeveralFiles bool
	}
	rests, values := f.hashApart(varied)
	byLength := map[int64]sight{}
	for i, row := range f.rows {
		s, known := byLength[row.Bytes]
		if !known {
			s = sight{rest: rests[i], value: values[i]}
		}
		s.recurs, s.inSeveralFiles = s.recurs || s.value != values[i], s.inSeveralFiles || s.rest != rests[i]
		byLength[row.Bytes] = s
	}
	files, odd, common := map[uint64]bool{}, 0, 0
	for length, s := range byLength {
		switch {
		case !s.recurs || isRound(length) || length < 10*tiny:
		case s.inSeveralFiles:
			common++
		default:
			files[s.rest] = true
			odd++
		}
	}
	return len(files) >= 2 && odd > common
}

func isRound(size int64) bool { return size%1000 == 0 || size%1024 == 0 }

// sizesTellApart reports whether videos, which the titles name, differ in size at all.
func (f *family) sizesTellApart(titles []*column, aside ...*column) bool {
	return len(titles) > 0 && f.compareSizes(slices.Concat(titles, aside)).differ()
}

// isPersonal reports whether a column follows the viewer or the clock.
func (f *family) isPersonal(c *column) bool {
	return f.viewers >= fewestViewers && c.distinct >= fewestViewers && f.sharing(c) <= 0.1 || f.followsClock(c)
}

// sharing is the share of the uses of a value, one for each viewer, that come after another viewer's.
func (f *family) sharing(c *column) float64 {
	lastUser, uses := make(map[uint64]uint32, c.distinct), 0
	for row, hash := range c.hashes {
		viewer := f.rows[row].Viewer
		if hash == 0 || row > f.runStart[row] && hash == c.hashes[row-1] {
			continue
		}
		user, known := lastUser[hash]
		if !known || user != viewer {
			lastUser[hash] = viewer
			uses++
		}
	}
	return 1 - float64(len(lastUser))/float64(max(1, uses))
}

// followsClock reports whether the values are times that keep their distance from the request's, as an expiry does.
func (f *family) followsClock(c *column) bool {
	const hour, year = 3600, 366 * 24 * 3600
	least, most := int64(math.MaxInt64), int64(math.MinInt64)
	for row, value := range c.values {
		if value == nil {
			continue
		}
		ahead := secondsIn(value) - f.rows[row].Time/1000
		least, most = min(least, ahead), max(most, ahead)
		if most-least > 2*hour || max(ahead, -ahead) > min(year, f.rows[row].Time/2000) {
			return false
		}
	}
	return least <= most
}

// secondsIn reads the ways in which signed URLs write a time. It is 0 for anything else.
func secondsIn(value []byte) int64 {
	var seconds int64
	text := string(value)
	switch len(text) {
	case 8:
		seconds, _ = strconv.ParseInt(text, 16, 64)
	case 10, 13:
		seconds, _ = strconv.ParseInt(text[:10], 10, 64)
	case 12, 14:
		if t, err := time.Parse("20060102150405"[:len(text)], text); err == nil {
			seconds = t.Unix()
		}
	}
	return seconds
}

// isOpaque knows a value that a machine made up.
func isOpaque(value []byte) bool {
	return len(value) >= 6 && bytes.ContainsAny(value, "0123456789") || len(value) >= 16
}
