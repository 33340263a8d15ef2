package format

import (
	"strings"

	"cacheadvisor/internal/accesslog/convention"
)

// A field is one thing that a line can say.
type field uint8

const (
	fNone field = iota
	fTime
	fDate
	fVideo
	fSize
	fLength
	fWatched
	fOffset
	fBitrate
	fNoStore
	fSite
	fURL
	fRequest
	fQuery
	fHost
	fMethod
	fStatus
	fBytes
	fRange
	fContentRange
	fRangeStart
	fRangeEnd
	fContentLength
	fContentType
	fCache
	fCacheControl
	fCacheable
	fElapsed
	fClient
	fForwarded
	fAgent
	fViewer
	fSlice
	fSource
	fields
)

// roles gives each field its name for --columns.
var roles = [fields]string{
	fTime: "time", fDate: "date", fVideo: "video", fSize: "size", fLength: "length", fWatched: "watched",
	fOffset: "offset", fBitrate: "bitrate", fNoStore: "no-store", fSite: "site", fURL: "url", fRequest: "request",
	fQuery: "query", fHost: "host", fMethod: "method", fStatus: "status", fBytes: "bytes", fRange: "range",
	fContentRange: "content-range", fRangeStart: "range-start", fRangeEnd: "range-end",
	fContentLength: "content-length", fContentType: "content-type", fCache: "cache", fCacheControl: "cache-control",
	fCacheable: "cacheable", fElapsed: "elapsed", fClient: "client", fForwarded: "forwarded-for", fAgent: "agent",
	fViewer: "viewer", fSlice: "slice", fSource: "source",
}

// A meaning is a field, and how far a name for it is trusted: rank 0 most.
type meaning struct {
	field field
	rank  int
}

var meanings = func() map[string]meaning {
	all := map[string]meaning{}
	for f := range fields {
		for rank, name := range strings.Fields(convention.FieldNames[roles[f]]) {
			all[name] = meaning{f, rank}
		}
	}
	return all
}()

// A layout says which fields the lines of a file have, and how to read them.
type layout struct {
	// columns are the file's own names for the fields.
	columns [fields]string
	units   [fields]unit
	// named is set if --columns can name the columns.
	named bool
	// requests is set for HTTP requests, and not for views.
	requests bool
	// timeIsEnd is set if a line's time is when the response finished.
	timeIsEnd    bool
	decimalComma bool
	// allVideo is set if requests name a video and not a URL.
	allVideo bool
	// absentIsMiss is set if only hits have a cache status.
	absentIsMiss bool
	// trueIsViewer is set if the source field is true for a viewer, and countsHeaders if the bytes include headers.
	trueIsViewer, countsHeaders bool
}

func (l *layout) has(f field) bool { return l.columns[f] != "" }

// A row is the fields of one line. Those that it lacks are empty.
type row struct {
	*layout
	cells [fields][]byte
}

// get returns a field, with the dash that logs write for nothing as empty.
func (r *row) get(f field) []byte {
	cell := r.cells[f]
	if len(cell) != 1 || cell[0] != '-' {
		return cell
	}
	return nil
}
