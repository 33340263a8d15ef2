package format

import (
	"bytes"
	"slices"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/convention"
	"cacheadvisor/internal/traces"
)

// request reads a row of an access log.
func (p *Parser) request(r *row) Reason {
	method, url := r.get(fMethod), r.get(fURL)
	if len(url) == 0 && len(r.cells[fRequest]) > 0 {
		method, url = splitRequest(r.cells[fRequest])
	}
	var record Record
	if r.has(fTime) && !p.time(r, &record) {
		return BadTime
	}
	if reason := r.outcome(method, &record); reason != used {
		if reason == notModified {
			p.notePoll(r, url)
		}
		return reason
	}
	if len(url) == 0 || !r.place(&record) {
		return Malformed
	}
	sent, _, ok := r.amount(fBytes)
	if !ok || sent > maxBytes {
		return BadNumber
	}
	record.Bytes = int64(sent + 0.5)
	if record.Bytes == 0 {
		return emptyBody
	}
	traffic := Traffic{Lines: 1, Bytes: record.Bytes}
	if reason := r.extent(&record); reason != used {
		return reason
	}
	if r.timeIsEnd && len(r.cells[fElapsed]) > 0 {
		elapsed, _, ok := r.amount(fElapsed)
		if ok && elapsed < 7*86400 {
			record.Time -= int64(elapsed*1000 + 0.5)
		}
	}
	if r.has(fBitrate) {
		bitrate, _, ok := r.amount(fBitrate)
		if ok && bitrate >= 1 && bitrate <= maxBytes {
			record.Bitrate = bitrate
		}
	}

	response := cachekey.Response{
		Size: max(record.Size, record.From+record.Bytes), Stated: record.Size > 0, Partial: record.Flags&Ranged != 0,
	}
	b, name := p.batch, p.namer.Name(r.get(fHost), url, r.get(fQuery), response)
	if name.Number == cachekey.Unnumbered {
		// The hash keeps these from passing for numbers that count, which would leave gaps for missing segments.
		name.Number = max(0, record.Time)<<10 | int64(name.File%(1<<10))
	}
	if name.Seek && !response.Partial {
		record.Size = 0 // what was logged is the rest's
		record.Flags |= Ranged | Unplaced
	}
	if r.allVideo && name.Kind == cachekey.Unknown {
		name.Kind = cachekey.Whole
	}
	name.Kind = kindOf(name.Kind, r.get(fContentType), &record)
	if p.observe != nil {
		p.observe(Observation{Record: record, Name: name, Request: cachekey.Request{
			Host: r.get(fHost), URL: url, Query: r.get(fQuery), Viewer: r.player(),
			Time: record.Time, From: record.From, Bytes: record.Bytes, Response: response,
		}})
	}
	switch name.Kind {
	case cachekey.Playlist:
		b.Playlists = append(b.Playlists, name)
		b.PlaylistBytes += traffic.Bytes
		return Playlist
	case cachekey.Init:
		return initSegment
	}
	record.Key, record.Viewer = name.File, r.viewer(name.Session, b)
	r.judge(&record, &traffic)
	if name.Kind != cachekey.Other {
		b.Video.Add(traffic)
		b.noteParams(p.namer.Params)
	} else {
		b.Other.Add(traffic)
		if b.OtherLine == 0 {
			b.OtherLine = b.Lines
		}
	}
	b.Records = append(b.Records, record)
	b.Names = append(b.Names, name)
	return used
}

// notePoll counts a request for a playlist that has not changed, as most polls of a live one are.
func (p *Parser) notePoll(r *row, url []byte) {
	name := p.namer.Name(r.get(fHost), url, r.get(fQuery), cachekey.Response{})
	if name.Kind == cachekey.Playlist {
		p.batch.Playlists = append(p.batch.Playlists, name)
	}
}

// splitRequest reads "GET /a.mp4 HTTP/1.1". Only a GET is of use, so a method that
// is not three letters long is not looked for: the whole line stands in for it.
func splitRequest(line []byte) (method, url []byte) {
	method, url = line[:min(3, len(line))], line[min(4, len(line)):]
	if len(line) > 3 && line[3] != ' ' {
		method = line
	}
	space := len(url) - len(" HTTP/1.1")
	if space < 0 || !hasPrefix(url[space:], " HTTP/") {
		space = bytes.LastIndexByte(url, ' ')
	}
	if space >= 0 && hasPrefix(url[space:], " HTTP") {
		url = url[:space]
	}
	return method, url
}

// outcome lets through a viewer's GET that was answered with content.
func (r *row) outcome(method []byte, record *Record) Reason {
	status, ok := r.status()
	switch {
	case !r.has(fStatus):
		status = 200
		hasRange := len(r.get(fRange))+len(r.get(fContentRange))+len(r.get(fRangeStart)) > 0
		if hasRange {
			status = 206
		}
	case !ok:
		return Malformed
	}
	switch {
	case !r.fromViewer():
		return internal
	case status != 200 && status != 206:
		return noContent(status)
	case len(method) > 0 && string(method) != "GET" && !bytes.EqualFold(method, []byte("GET")):
		return notGET
	case status == 206:
		record.Flags |= Ranged
	}
	return used
}

func (r *row) status() (code float64, ok bool) {
	if whole, isWhole := integer(r.cells[fStatus]); isWhole {
		return float64(whole), true
	}
	code, _, ok = r.amount(fStatus)
	return code, ok
}

// noContent is the reason for a status other than 200 and 206.
func noContent(status float64) Reason {
	switch {
	case status == 304:
		return notModified
	case status >= 300 && status < 400:
		return redirect
	}
	return failed
}

// fromViewer tells a viewer's request from one that a CDN or a cache made for itself.
func (r *row) fromViewer() bool {
	source := r.get(fSource)
	switch {
	case len(source) == 0:
		return true
	case r.trueIsViewer:
		return !bytes.EqualFold(source, []byte("false"))
	}
	return convention.ViewerSources[string(source)]
}

// kindOf settles what a file is where its name does not tell.
func kindOf(named cachekey.Kind, contentType []byte, record *Record) cachekey.Kind {
	if named != cachekey.Unknown {
		return named
	}
	const large = 1 << 20
	contentType = bytes.ToLower(contentType)
	has := func(word string) bool { return bytes.Contains(contentType, []byte(word)) }
	switch {
	case slices.ContainsFunc(convention.Playlists.ContentTypes, has):
		return cachekey.Playlist
	case has("video/"):
		return cachekey.Whole
	case len(contentType) > 0 && !has("octet-stream"), record.Flags&Ranged == 0 && record.Bytes < large:
		return cachekey.Other
	}
	return cachekey.Unknown
}

// client is the viewer's address, without its port.
func (r *row) client() []byte {
	if forwarded := r.get(fForwarded); len(forwarded) > 0 {
		return withoutPort(firstOf(forwarded))
	}
	return withoutPort(r.get(fClient))
}

// viewer hashes all that tells one viewer from another. It is 0 if nothing does.
func (r *row) viewer(session uint64, b *Batch) uint32 {
	hash := session
	add := func(part []byte) {
		if len(part) > 0 {
			hash = traces.Mix(hash) + xxhash.Sum64(part)
		}
	}
	add(r.client())
	add(r.get(fViewer))
	if len(b.Records) == 0 {
		b.Client = hash
	}
	b.Clients = b.Clients || hash != b.Client
	add(r.get(fAgent))
	return uint32(hash ^ hash>>32)
}
