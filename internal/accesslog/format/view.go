package format

import (
	"bytes"
	"strings"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/accesslog/cachekey"
)

// view reads a row of a viewing history.
func (p *Parser) view(r *row) Reason {
	var record Record
	if r.has(fTime) && !p.time(r, &record) {
		return BadTime
	}
	status, ok := integer(r.get(fStatus))
	if ok && status >= 300 { // a player's own statuses are left alone
		return noContent(float64(status))
	}
	id, url := r.get(fVideo), r.get(fURL)
	switch {
	case len(id) > 0:
		record.Key = idKey(id)
	case len(url) > 0:
		record.Key = p.namer.Name(nil, url, nil, cachekey.Response{}).File
	default:
		return noVideoID
	}
	var stated amounts
	for f := fSize; f <= fBitrate; f++ {
		stated[f].value, stated[f].of, ok = r.amount(f)
		if !ok {
			return BadNumber
		}
	}
	if reason := p.measure(&stated, &record); reason != used {
		return reason
	}
	if !r.place(&record) {
		return Malformed
	}
	if p.observe != nil {
		p.observe(Observation{Record: record, Request: cachekey.Request{URL: url}})
	}
	p.batch.Records = append(p.batch.Records, record)
	p.batch.Video.Lines++
	p.batch.Video.Bytes += record.Bytes
	return used
}

// idKey is a video's number if its id is one, and otherwise a hash.
func idKey(id []byte) uint64 {
	number, ok := integer(id)
	if ok && id[0] != '0' {
		return uint64(number)
	}
	if noBreakSpace := []byte("\u00a0"); bytes.Contains(id, noBreakSpace) { // as in a title pasted from a page
		id = bytes.ReplaceAll(id, noBreakSpace, []byte(" "))
	}
	return xxhash.Sum64(id)
}

// amounts are what a row states of the fields from fSize on; 0 if nothing.
type amounts [fBitrate + 1]amount

type amount struct {
	value float64
	of    dimension
}

// measure works out the video's size and the bytes watched.
func (p *Parser) measure(stated *amounts, record *Record) Reason {
	r := &p.row
	size, length, bitrate := stated[fSize].value, stated[fLength].value, stated[fBitrate].value
	if bitrate == 0 && size > 0 && length > 0 {
		bitrate = 8 * size / length
	}
	record.Bitrate = bitrate
	if bitrate == 0 {
		bitrate = p.format.options.Bitrate
	}
	if size == 0 {
		size = length * bitrate / 8
	}
	if size == 0 {
		size = float64(p.format.options.VideoSize)
	}
	if size == 0 && (r.has(fSize) || r.has(fLength) || stated[fWatched].of == share) {
		return noSize
	}
	inBytes := func(f field) float64 {
		switch {
		case stated[f].of == share:
			return stated[f].value * size
		case stated[f].of == bytesUnit:
			return stated[f].value
		case length > 0:
			return stated[f].value / length * size
		}
		return stated[f].value * bitrate / 8
	}
	from, watched := 0.0, size
	if r.has(fOffset) {
		from = inBytes(fOffset)
		watched -= from
	}
	if r.has(fWatched) {
		watched = inBytes(fWatched)
	}
	// Each test says what must hold, so that NaN fails it. Where the size is known, too long a view is capped below.
	placeFits := size <= maxBytes && from <= maxBytes
	watchedFits := watched >= -maxBytes && (watched <= maxBytes || size > 0)
	bitrateFits := bitrate >= 1 && bitrate <= maxBytes
	if !placeFits || !watchedFits || !bitrateFits {
		return BadNumber
	}
	record.Size, record.From, record.Bytes = int64(size+0.5), int64(from+0.5), int64(min(watched, maxBytes)+0.5)
	left := record.Size - record.From
	if size > 0 && record.Bytes > left {
		record.Bytes = left
		p.batch.Capped++
	}
	if record.Bytes <= 0 {
		return nothingWatched
	}
	return used
}

// place reads the site and the no-store mark, which views and requests share.
func (r *row) place(record *Record) (ok bool) {
	if site := r.get(fSite); len(site) > 0 {
		// Numbered sites keep their order, ahead of named ones.
		number, ok := integer(site)
		if ok && number < 1<<30 {
			record.Site = uint32(number) + 1
		} else {
			record.Site = uint32(xxhash.Sum64(site)) | 1<<31
		}
	}
	if mark := r.get(fNoStore); len(mark) > 0 {
		noStore, ok := truth(mark)
		if noStore {
			record.Flags |= NoStore
		}
		return ok
	}
	return true
}

func truth(text []byte) (value, ok bool) {
	switch strings.ToLower(string(text)) {
	case "true", "1", "yes", "y", "t", "x", "wahr", "vrai", "ja":
		return true, true
	case "false", "0", "no", "n", "f", "falsch", "faux", "nein":
		return false, true
	}
	return false, false
}
