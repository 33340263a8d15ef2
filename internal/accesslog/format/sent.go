package format

import (
	"bytes"
	"fmt"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/convention"
)

// headerRoom is more than the headers of a response or a request come to, in bytes.
const headerRoom = 2000

// findBytes tells the bytes sent from the other numbers of a line: the request's
// size, the file's, times taken, ports and counters.
func (q *inquiry) findBytes() {
	var numbers []*column
	for _, c := range q.sheet.columns {
		if q.isFree(c) && c.looksLike(q.requests, isWholeNumber) > 0.9 {
			numbers = append(numbers, c)
		}
	}
	q.findRangeEnds(numbers)
	numbers = slices.DeleteFunc(numbers, func(c *column) bool { return !q.isFree(c) })
	isNamed := q.has(fBytes) || q.has(fSize)
	// Numbers with decimals or units, or none so far, can only go by their name.
	c := q.named(fBytes)
	if c != nil && !slices.Contains(numbers, c) {
		return
	}
	scores := map[*column]float64{}
	for _, c := range numbers {
		scores[c] = q.sentScore(c, numbers)
	}
	sent := q.best(fBytes, func(c *column) float64 { return scores[c] })
	// Without videos to go by, only a name that speaks against itself is overruled.
	nameStands := !q.sawVideo && isNamed && (!q.has(fBytes) || directionScore(q.named(fBytes)) >= 0)
	if sent == nil || nameStands {
		return
	}
	sent = q.withoutHeaders(sent, numbers)
	if !isNamed && !q.isHTTP && scores[sent] < baseScore+3 {
		return // a table of views, with some other number
	}
	q.take(fBytes, sent)
	q.findSize(numbers)
	q.doubtBytes(scores)
}

// baseScore is that of a number about which nothing is known.
const baseScore = 4

func (q *inquiry) sentScore(c *column, numbers []*column) float64 {
	if len(q.served) > 0 && c.filled(q.served) < 0.5 {
		return 0
	}
	fitsRanges := q.rangeScore(c)
	if isNamedOtherwise(c) && fitsRanges <= 0 {
		return 0
	}
	points := baseScore + directionScore(c) + q.magnitudeScore(c) + fitsRanges + q.repeatScore(c)
	if len(q.videos) > 0 {
		points += 2 * (c.filled(q.videos) - 1)
	}
	if slices.ContainsFunc(numbers, func(sent *column) bool { return q.isSizeBeside(c, sent) }) {
		points -= 2
	}
	status := q.found[fStatus]
	if status != nil && c.at > status.at {
		points += 0.5 / float64(c.at-status.at) // as in most formats
	}
	return points
}

// isNamedOtherwise knows a time taken, a port and the like by its name.
func isNamedOtherwise(c *column) bool {
	isTime := c.meaning.field == fElapsed || c.meaning.field == fTime || c.meaning.field == fDate
	return isTime || c.says(convention.NoBytesWords) && c.unit.of != bytesUnit
}

// directionScore reads a name that may be in no list.
func directionScore(c *column) float64 {
	isInbound := c.says(convention.InboundWords) && !c.says(convention.OutboundWords)
	switch {
	case isNamedOtherwise(c):
		return -2
	case isInbound, c.meaning.field == fContentLength, c.says(convention.OtherSideWords):
		return -1
	case c.meaning.field == fBytes:
		return 1
	case c.says(convention.OutboundWords), c.meaning == meanings["size"]:
		return 0.8
	}
	return 0
}

// magnitudeScore expects many bytes for video, and few for a playlist or an error.
func (q *inquiry) magnitudeScore(c *column) (points float64) {
	const highestPort = 65535
	rows := q.videos
	if len(rows) == 0 {
		rows = q.served
	}
	usual := c.median(rows)
	switch {
	case usual == 0:
		return -2
	case usual > 1e11:
		return -baseScore
	case usual > highestPort:
		points = 3
	case usual > headerRoom:
		points = 1
	}
	url, status := q.urlColumn(), q.found[fStatus]
	slight := rowsWhere(q.requests, func(row int) bool {
		return status.cell(row) != nil && status.number(row) >= 300 ||
			cachekey.NamedKind(urlIn(url.cell(row))) == cachekey.Playlist
	})
	small := c.median(slight)
	if small >= 0 && len(q.videos) > 0 {
		if 4*small < usual {
			return points + 1
		}
		return points - 2
	}
	return points
}

// span is the length of a row's range, and the file's size. Each is 0 if it is not logged.
func (q *inquiry) span(at int) (length, total float64) {
	var r row
	for _, f := range []field{fContentRange, fRange, fRangeStart, fRangeEnd} {
		r.cells[f] = q.named(f).cell(at)
	}
	from, last, whole, ok := r.span()
	if !ok || from < 0 || last < from || string(q.found[fStatus].cell(at)) == "200" {
		return 0, 0
	}
	return float64(last - from + 1), float64(whole)
}

// rangeScore expects the length of the range, or less if the viewer left.
func (q *inquiry) rangeScore(c *column) float64 {
	var ranged, equal, beyond float64
	for _, row := range q.served {
		length, _ := q.span(row)
		if length == 0 {
			continue
		}
		ranged++
		if sent := c.number(row); sent > length+headerRoom {
			beyond++
		} else if sent >= length {
			equal++
		}
	}
	switch {
	case beyond > ranged/5:
		return -5
	case equal > ranged/10:
		return 2
	}
	return 0
}

// repeatScore expects the same bytes for the same file and range, and other
// bytes for others. Times taken, ports and counters do not repeat so.
func (q *inquiry) repeatScore(c *column) float64 {
	var pairs, same int
	before := map[string]float64{}
	for _, row := range q.videos {
		key := q.path(row) + string(q.found[fRange].cell(row)) + string(q.found[fContentRange].cell(row))
		earlier, repeats := before[key]
		before[key] = c.number(row)
		if repeats {
			pairs++
			if max(earlier-before[key], before[key]-earlier) <= earlier/5000 {
				same++
			}
		}
	}
	distinct := c.distinct(q.videos)
	switch {
	case len(q.videos) >= 8 && distinct == len(q.videos) && q.onlyGrows(c):
		return -3
	case pairs >= 3 && 5*same > pairs && distinct > 1:
		return 1
	case len(before) >= 20 && distinct == 1:
		return -1
	case len(q.videos) >= 20 && 20*distinct < 19*len(q.videos): // tokens may hide that files are the same
		return 1
	case pairs >= 5 && same == 0:
		return -1
	}
	return 0
}

func (q *inquiry) onlyGrows(c *column) bool {
	return slices.IsSortedFunc(q.videos, func(a, b int) int { return int(c.number(a) - c.number(b)) })
}

func (q *inquiry) path(row int) string {
	path, _, _ := bytes.Cut(urlIn(q.urlColumn().cell(row)), []byte("?"))
	return string(path)
}

// isSizeBeside reports whether a column behaves as the file's size does beside the bytes sent:
// it is the same for each file, never less, and clearly more for a range.
func (q *inquiry) isSizeBeside(size, sent *column) bool {
	if size == sent || sent.median(q.videos) <= 0xffff || directionScore(sent) < -1 {
		return false
	}
	sizes, exceeds := map[string]float64{}, false
	for _, row := range q.videos {
		value := size.number(row)
		_, total := q.span(row)
		known, repeats := sizes[q.path(row)]
		if value+headerRoom < sent.number(row) || repeats && known != value || total > 0 && total != value {
			return false
		}
		sizes[q.path(row)] = value
		exceeds = exceeds || value > sent.number(row)+headerRoom
	}
	// It takes a response that was the whole file, or a file that came in several, to show it.
	isReached := slices.ContainsFunc(q.videos, func(row int) bool { return size.number(row) <= sent.number(row) })
	return exceeds && (isReached || len(sizes) < len(q.videos) && size.distinct(q.videos) > 1)
}

// withoutHeaders prefers the count of the body to one that is always a little larger.
func (q *inquiry) withoutHeaders(sent *column, numbers []*column) *column {
	for _, c := range numbers {
		isBody := shareOf(q.videos, func(row int) bool {
			headers := sent.number(row) - c.number(row)
			return c.number(row) > 0 && headers > 0 && headers < headerRoom
		})
		if isBody > 0.9 && c.median(q.videos) > headerRoom && directionScore(c) >= 0 && c.meaning.field != fSize {
			return c
		}
	}
	return sent
}

// findSize finds the file's size, and unbinds a column that is named so and is less than was sent.
func (q *inquiry) findSize(numbers []*column) {
	sent := q.found[fBytes]
	c := q.named(fSize)
	if c != nil && !q.chosen.decides(fSize) {
		isLess := func(row int) bool { return c.number(row) >= 0 && c.number(row)+headerRoom < sent.number(row) }
		if shareOf(q.videos, isLess) > 0.5 {
			q.columns[fSize] = ""
		}
	}
	if q.has(fSize) {
		return
	}
	q.take(fSize, q.best(fSize, func(c *column) float64 {
		if slices.Contains(numbers, c) && directionScore(c) >= 0 && q.isSizeBeside(c, sent) {
			return 1
		}
		return 0
	}))
}

// findRangeEnds finds a range's first and last byte side by side, by a third number that is its length.
func (q *inquiry) findRangeEnds(numbers []*column) {
	if q.has(fRangeStart) || q.chosen.decides(fRangeStart) {
		q.found[fRangeStart], q.found[fRangeEnd] = q.named(fRangeStart), q.named(fRangeEnd)
		return
	}
	for _, first := range numbers {
		for _, last := range numbers {
			rows := rowsWhere(q.videos, func(row int) bool { return first.number(row) >= 0 })
			if last.at != first.at+1 || first.distinct(rows) < 2 {
				continue
			}
			isLength := func(c *column) bool {
				return c != last && shareOf(rows, func(row int) bool {
					length := last.number(row) - first.number(row) + 1
					return length > headerRoom && c.number(row) >= length && c.number(row) < length+headerRoom
				}) > 0.5
			}
			if slices.ContainsFunc(numbers, isLength) {
				q.take(fRangeStart, first)
				q.take(fRangeEnd, last)
				return
			}
		}
	}
}

// doubtBytes says so if another column has nearly as good a claim and would give other totals,
// or if the best is too small for video.
func (q *inquiry) doubtBytes(scores map[*column]float64) {
	sent := q.found[fBytes]
	usual := sent.median(q.videos)
	rival := q.best(fBytes, func(c *column) float64 {
		differs := max(c.median(q.videos)-usual, usual-c.median(q.videos)) > max(headerRoom, usual/20)
		if differs && scores[c]+nameBonus(c, fBytes) > scores[sent]+nameBonus(sent, fBytes)-0.6 {
			return scores[c]
		}
		return 0
	})
	name := showName(sent.name)
	switch {
	case rival != nil:
		q.doubts = append(q.doubts, fmt.Sprintf("Field %s was taken as the bytes sent, but the log does not rule out "+
			"field %s; settle it with --columns bytes=%[1]s or bytes=%[2]s.", name, showName(rival.name)))
	case q.sawVideo && len(q.videos) >= 8 && usual < headerRoom:
		q.doubts = append(q.doubts, fmt.Sprintf("Field %s was taken as the bytes sent, but it is too small for "+
			"video, and may be the request's size; log the bytes sent, or name them with --columns bytes=NAME.", name))
	}
}
