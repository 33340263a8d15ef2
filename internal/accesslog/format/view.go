package format

import (
	"math"
	"strings"

	"github.com/cespare/xxhash/v2"
)

// view reads a row of a viewing history.
func (p *Parser) view(r *row) Reason {
	var record Record
	if r.has(fTime) && !p.time(r, &record) {
		return BadTime
	}
	if id := r.get(fVideo); len(id) > 0 {
		record.Key = xxhash.Sum64(id)
	} else if url := r.get(fURL); len(url) > 0 {
		record.Key = p.namer.Name(nil, url, nil).File
	} else {
		return noVideoID
	}
	if reason := p.measure(r, &record); reason != used {
		return reason
	}
	if !r.place(&record) {
		return Malformed
	}
	p.batch.Records = append(p.batch.Records, record)
	p.batch.Video.Lines++
	p.batch.Video.Bytes += record.Bytes
	return used
}

// measure works out the video's size and the bytes watched.
func (p *Parser) measure(r *row, record *Record) Reason {
	var values [fBitrate + 1]float64
	var dimensions [fBitrate + 1]dimension
	for f := fSize; f <= fBitrate; f++ {
		if r.has(f) {
			var ok bool
			if values[f], dimensions[f], ok = r.amount(f); !ok {
				return BadNumber
			}
		}
	}
	size, length, bitrate := values[fSize], values[fLength], values[fBitrate]
	if bitrate == 0 && size > 0 && length > 0 {
		bitrate = 8 * size / length
	}
	if record.Bitrate = bitrate; bitrate == 0 {
		bitrate = p.format.options.Bitrate
	}
	if size == 0 {
		size = length * bitrate / 8
	}
	if size == 0 {
		size = float64(p.format.options.VideoSize)
	}
	if size == 0 && (r.has(fSize) || r.has(fLength) || dimensions[fWatched] == share) {
		return noSize
	}
	inBytes := func(f field) float64 {
		switch {
		case dimensions[f] == share:
			return values[f] * size
		case dimensions[f] == bytesUnit:
			return values[f]
		case length > 0:
			return values[f] / length * size
		}
		return values[f] * bitrate / 8
	}
	from, watched := 0.0, size
	if r.has(fOffset) {
		from = inBytes(fOffset)
		watched -= from
	}
	if r.has(fWatched) {
		watched = inBytes(fWatched)
	}
	// The negation catches NaN too.
	if !(size <= maxBytes && from <= maxBytes && (watched <= maxBytes || size > 0) && bitrate >= 1 && bitrate <= maxBytes) {
		return BadNumber
	}
	record.Size, record.From, record.Bytes = int64(size+0.5), int64(from+0.5), int64(math.Min(watched, maxBytes)+0.5)
	if left := record.Size - record.From; size > 0 && record.Bytes > left {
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
		if number, ok := integer(site); ok && number < 1<<30 {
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
