package format

import (
	"bytes"
	"math"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/convention"
)

// An inquiry finds the fields of an access log by what their values do. For
// each field it scores every free column, and takes the best. A score of 0 rules
// a column out. Evidence counts in whole points, and a name for less than one.
type inquiry struct {
	*binding
	sheet  *sheet
	chosen Columns
	// found holds the columns that are spoken for.
	found [fields]*column
	// requests are the rows with a URL, served those of them that were answered
	// with content, and videos those that were answered with video.
	requests, served, videos []int
	// sawVideo is not set if no name shows a video, so that videos holds the files of unknown kind.
	sawVideo bool
}

// weighRequests corrects and completes what names suggested, if the sheet holds HTTP requests.
func (b *binding) weighRequests(s *sheet, chosen Columns) {
	if chosen[fVideo].column != "" || chosen[fWatched].column != "" {
		return
	}
	byName := *b
	q := &inquiry{binding: b, sheet: s, chosen: chosen}
	for f := range fields {
		if chosen[f].column != "" {
			q.found[f] = s.columns[b.at[f]]
		}
	}
	if !q.findURL() {
		*b = byName
		return
	}
	q.findByLook(fMethod, isMethod)
	q.findRanges()
	q.findStatus()
	hasMethod := q.found[fMethod] != nil || q.found[fRequest] != nil
	b.isHTTP = hasMethod || q.found[fStatus] != nil && !byName.namesWatched(s)
	if !b.isHTTP && (b.has(fWatched) || b.has(fVideo) && !b.has(fBytes) && !b.has(fSize)) {
		*b = byName
		return
	}
	q.findTime()
	q.findBytes()
	q.findClient()
	q.findByLook(fCache, looksLikeCacheStatus)
	q.findByLook(fContentType, contentTypeLook.Match)
	q.findByLook(fCacheControl, cacheControlLook.Match)
	q.findByLook(fAgent, agentLook.Match)
	q.findBesideURL(fHost, -1, hostLook.Match)
	q.findBesideURL(fQuery, +1, queryLook.Match)
	q.findViewerID()
	if b.isHTTP {
		b.columns[fWatched], b.columns[fVideo] = "", ""
	}
}

// namesWatched reports whether a column is named as the amount watched.
func (b *binding) namesWatched(s *sheet) bool {
	return b.has(fWatched) && s.columns[b.at[fWatched]].meaning.field == fWatched
}

func (q *inquiry) isFree(c *column) bool { return c.cells != nil && !slices.Contains(q.found[:], c) }

// best returns the free column with the highest score, the first of equals, or nil.
func (q *inquiry) best(f field, score func(c *column) float64) (best *column) {
	if q.chosen.decides(f) {
		return nil
	}
	most := 0.0
	for _, c := range q.sheet.columns {
		if !q.isFree(c) {
			continue
		}
		points := score(c)
		if points > 0 && points+nameBonus(c, f) > most {
			best, most = c, points+nameBonus(c, f)
		}
	}
	return best
}

// nameBonus is what a column's name adds to its claim to a field.
func nameBonus(c *column, f field) float64 {
	switch {
	case c.meaning.field == f && (f == fCache || f == fCacheControl || !c.says(convention.OtherSideWords)):
		return 0.9 - float64(c.meaning.rank)/1000
	case c.says(convention.OtherSideWords):
		return -0.5
	}
	return 0
}

// take gives a field a column, if there is one, and takes the column from any field that had it by name.
func (q *inquiry) take(f field, c *column) {
	if c == nil {
		return
	}
	for other := range fields {
		if q.has(other) && q.at[other] == c.at {
			q.columns[other] = ""
		}
	}
	u := unit{}
	if c.unit.suits(f) {
		u = c.unit
	}
	q.set(f, c, u)
	q.found[f] = c
}

// named is the column that a field has, by name or by evidence, or nil.
func (q *inquiry) named(f field) *column {
	if !q.has(f) {
		return nil
	}
	return q.sheet.columns[q.at[f]]
}

// findByLook finds a field that only its own values look like.
func (q *inquiry) findByLook(f field, test func(cell []byte) bool) {
	// A name stands where its column is blank so far, or holds what has no sure look, as 1 for a hit.
	c := q.named(f)
	if c != nil && (f != fMethod || c.cells == nil) {
		q.found[f] = c
		return
	}
	q.take(f, q.best(f, func(c *column) float64 {
		isRequestHeader := f == fCacheControl && (c.says(convention.InboundWords) || slices.Contains(c.words, "http"))
		if isRequestHeader && !c.says(convention.OutboundWords) || c.looksLike(q.requests, test) < 0.6 {
			return 0
		}
		return 1 + c.filled(q.requests)/2
	}))
}

// findBesideURL takes a host or a query without a name only from the URL's side:
// elsewhere the one may be the server's own name, and the other a cookie.
func (q *inquiry) findBesideURL(f field, side int, test func(cell []byte) bool) {
	if q.has(f) {
		return
	}
	url := q.urlColumn()
	q.take(f, q.best(f, func(c *column) float64 {
		mayBeQuery := f == fQuery && c.looksLike(q.requests, func(cell []byte) bool { return cell[0] == '?' }) > 0.9
		isBeside := c.at == url.at+side && len(c.words) == 0 && len(url.words) == 0
		if (isBeside || mayBeQuery) && c.looksLike(q.requests, test) > 0.9 {
			return 1
		}
		return 0
	}))
}

func (q *inquiry) urlColumn() *column {
	if q.found[fURL] != nil {
		return q.found[fURL]
	}
	return q.found[fRequest]
}

// findURL tells the URL from a referrer by the videos that it names.
func (q *inquiry) findURL() bool {
	all := q.sheet.allRows()
	if q.urlColumn() == nil {
		c := q.best(fURL, func(c *column) float64 { return urlScore(c, all) })
		if c == nil {
			return false
		}
		q.columns[fURL], q.columns[fRequest] = "", ""
		if c.looksLike(all, isRequestLine) > 0.5 {
			q.take(fRequest, c)
		} else {
			q.take(fURL, c)
			q.take(fRequest, q.best(fRequest, func(c *column) float64 { return c.looksLike(all, isRequestLine) - 0.5 }))
		}
	}
	url := q.urlColumn()
	q.requests = rowsWhere(all, func(row int) bool { return url.cell(row) != nil })
	return len(q.requests) > 0
}

func urlScore(c *column, rows []int) float64 {
	if c.looksLike(rows, func(cell []byte) bool { return isURL(urlIn(cell)) && !isLine(cell) }) < 0.6 {
		return 0
	}
	videos := shareOf(rows, func(row int) bool { return cachekey.NamedKind(urlIn(c.cell(row))) >= cachekey.Whole })
	points := 1 + c.filled(rows) + 4*videos
	if slices.ContainsFunc(rows, func(row int) bool { return bytes.IndexByte(c.cell(row), '?') >= 0 }) && videos > 0 {
		points++ // a path alone may not name the video
	}
	if c.looksLike(rows, isRequestLine) > 0.5 {
		points += 0.8
	}
	return points + math.Log10(float64(c.distinct(rows))) // many files are asked for from each page
}

// findRanges finds Content-Range and Range. Of two ranges, the one that fewer lines have is nginx's slice.
func (q *inquiry) findRanges() {
	q.findByLook(fContentRange, contentRangeLook.Match)
	q.findByLook(fRange, isRange)
	if q.has(fRange) {
		q.findByLook(fSlice, isRange)
		slice := q.found[fSlice]
		if slice != nil && slice.meaning.field != fSlice {
			q.keepSliceIfAligned(slice)
		}
		return
	}
	q.findByLook(fRange, bareRangeLook.Match)
}

// keepSliceIfAligned tells a slice from a copy of the Range.
func (q *inquiry) keepSliceIfAligned(slice *column) {
	if slice.looksLike(q.requests, isSlice) < 1 {
		q.columns[fSlice] = ""
	}
}

// findStatus prefers the status that every line has, and that is 206 where there is a range.
func (q *inquiry) findStatus() {
	isServed := func(cell []byte) bool { return string(cell) == "200" || string(cell) == "206" }
	q.take(fStatus, q.best(fStatus, func(c *column) float64 {
		isNamed, served := c.meaning.field == fStatus, c.looksLike(q.requests, isServed)
		isZero := c.looksLike(q.requests, func(cell []byte) bool { return cell[0] != '0' }) == 0
		if c.looksLike(q.requests, isStatus) < 0.95 || isZero || c.meaning.field != fNone && !isNamed && served < 0.5 {
			return 0
		}
		goesWithRange := shareOf(q.requests, func(row int) bool {
			hasRange := q.found[fRange].cell(row) != nil || q.found[fContentRange].cell(row) != nil
			return hasRange == (string(c.cell(row)) == "206")
		})
		if q.found[fRange] == nil && q.found[fContentRange] == nil {
			goesWithRange = 0
		}
		if served > 0 || isNamed {
			return 3 + 3*c.filled(q.requests) + 3*goesWithRange
		}
		return 1
	}))
	status, url := q.found[fStatus], q.urlColumn()
	q.served = rowsWhere(q.requests, func(row int) bool { return status == nil || isServed(status.cell(row)) })
	q.videos = rowsWhere(q.served, func(row int) bool {
		kind := cachekey.NamedKind(urlIn(url.cell(row)))
		return kind == cachekey.Whole || kind == cachekey.Segment || string(status.cell(row)) == "206"
	})
	q.sawVideo = len(q.videos) > 0
	if !q.sawVideo {
		q.videos = rowsWhere(q.served, func(row int) bool {
			return cachekey.NamedKind(urlIn(url.cell(row))) == cachekey.Unknown
		})
	}
}

// findTime prefers a written time to a number, and a number that stays close to itself.
func (q *inquiry) findTime() {
	c := q.named(fTime)
	if c != nil && c.median(q.requests) >= 1e7 {
		q.take(fTime, c)
		return
	}
	q.take(fTime, q.best(fTime, func(c *column) float64 {
		filled := c.filled(q.requests)
		varies := 0.0
		if c.distinct(q.requests) > 1 {
			varies = 1
		}
		switch {
		case filled < 0.9:
			return 0
		case c.looksLike(q.requests, isWrittenTime) > 0.9:
			// Where nothing is named, a collector's time comes before the server's own.
			isCommonFormat := c.looksLike(q.requests, func(cell []byte) bool { return bytes.IndexByte(cell, '/') == 2 })
			return 2 + varies + isCommonFormat/2
		case c.looksLike(q.requests, timeOfDayLook.Match) > 0.9:
			return 1.9 + varies
		case c.looksLike(q.requests, epochLook.Match) > 0.9 && q.staysClose(c):
			return 1.8 + varies
		}
		return 0
	}))
	c = q.found[fTime]
	if c != nil && c.looksLike(q.requests, timeOfDayLook.Match) > 0.9 {
		q.findByLook(fDate, dateLook.Match)
	}
}

// staysClose tells times since 1970, whose first two digits last for years, from large sizes.
func (q *inquiry) staysClose(c *column) bool {
	first := c.cell(q.requests[0])
	return len(first) > 2 && c.looksLike(q.requests,
		func(cell []byte) bool { return bytes.HasPrefix(cell, first[:2]) }) > 0.9
}

// findClient takes the address that tells most viewers apart. If only some
// lines have it, it is X-Forwarded-For, and the next best stands in for it.
func (q *inquiry) findClient() {
	score := func(c *column) float64 {
		if c.looksLike(q.requests, isAddress) < 0.9 {
			return 0
		}
		hosts, ports := map[string]bool{}, map[string]bool{}
		for _, row := range q.requests {
			if address := firstOf(c.cell(row)); address != nil {
				host := withoutPort(address)
				hosts[string(host)], ports[string(address[len(host):])] = true, true
			}
		}
		listens := !ports[""] && len(ports) <= 2 && len(q.requests) > 4
		if listens || c.says(convention.OtherSideWords) {
			return 0
		}
		return 1 + float64(len(hosts))
	}
	if c := q.named(fForwarded); c != nil {
		q.found[fForwarded] = c
	}
	c := q.best(fClient, score)
	isList := func(cell []byte) bool { return bytes.IndexByte(cell, ',') >= 0 }
	isForwarded := c != nil && (c.filled(q.requests) < 1 && c.meaning.field != fClient ||
		c.looksLike(q.requests, isList) > 0)
	if isForwarded && !q.has(fForwarded) {
		q.take(fForwarded, c)
		c = q.best(fClient, score)
	}
	// A client that is named and is no address has been made anonymous.
	named := q.named(fClient)
	if named == nil || score(named) > 0 || named.says(convention.OtherSideWords) {
		q.take(fClient, c)
	}
}

// findViewerID looks, where there is no address, for an id that recurs and is not the file's.
func (q *inquiry) findViewerID() {
	if q.has(fClient) || q.has(fForwarded) || q.has(fViewer) {
		return
	}
	q.take(fClient, q.best(fClient, func(c *column) float64 {
		isID := c.looksLike(q.served, madeUpIDLook.Match) > 0.9 && c.looksLike(q.served, isWholeNumber) < 0.5
		if !isID || c.meaning.field != fNone || c.filled(q.served) < 0.9 {
			return 0
		}
		distinct := c.distinct(q.served)
		if distinct < 3 || distinct == len(q.served) {
			return 0
		}
		followsFile := q.urlColumn().determines(c, q.served) && q.urlColumn().distinct(q.served) < len(q.served)
		if followsFile && !c.says(convention.ViewerWords) {
			return 0
		}
		return float64(distinct)
	}))
}
