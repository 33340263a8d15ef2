package format

import "strings"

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

// known gives each field its name for --columns, and the names that logs give
// it, the most trusted first, without case, punctuation or unit.
var known = [fields]struct{ role, names string }{
	fTime: {"time", `edgestarttimestamp reqtimesec msec timestamp ts datetime timeiso8601 timelocal starttime
		startedat start eventtime eventtimestamp viewtimestamp viewedat watchedat playedat requestedat createdat
		time epoch unixtime unixtimestamp clocktime timeofday edgeendtimestamp when t zeit uhrzeit heure hora`},
	fDate: {"date", `date day eventdate viewdate startdate datum fecha`},
	fVideo: {"video", `videoid video contentid assetid mediaid movieid itemid objectid objid titleid episodeid
		clipid programid photoid vid asset movie content item object obj media filename file videoname videotitle
		title key id name`},
	fSize: {"size", `videosize filesize objectsize objsize contentsize assetsize fsiz size`},
	fLength: {"length", `videoduration videolength contentduration mediaduration assetduration totalduration runtime
		length duration`},
	fWatched: {"watched", `watched playtime watchtime watchedtime timewatched watchduration watchedduration
		playduration viewduration viewtime viewingtime viewed played playbacktime playingtime sessionduration
		sessionlength watch completion completionrate progress`},
	fOffset:  {"offset", `offset startoffset startposition`},
	fBitrate: {"bitrate", `bitrate videobitrate avgbitrate averagebitrate`},
	fNoStore: {"no-store", `nostore uncacheable`},
	fSite:    {"site", `site siteid`},
	fURL: {"url", `requesturi clientrequesturi requesturl csuristem reqpath url uri csuri clientrequestpath
		requestpath path documenturi`},
	fRequest: {"request", `request requestline`},
	fQuery:   {"query", `csuriquery querystr querystring args query`},
	fHost:    {"host", `clientrequesthost reqhost cshost httphost host servername vhost`},
	fMethod:  {"method", `requestmethod clientrequestmethod csmethod reqmethod httpmethod method verb`},
	fStatus:  {"status", `edgeresponsestatus scstatus statuscode httpstatus responsestatus responsecode status`},
	fBytes: {"bytes", `bodybytessent edgeresponsebodybytes bodybytes responsebodysize bytes bytessent sentbytes
		edgeresponsebytes scbytes responsesize responsebytes totalbytes bytesdelivered bytestransferred`},
	fRange:         {"range", `httprange range csrange requestrange rangeheader byterange`},
	fContentRange:  {"content-range", `senthttpcontentrange contentrange sccontentrange`},
	fRangeStart:    {"range-start", `scrangestart rangestart`},
	fRangeEnd:      {"range-end", `scrangeend rangeend`},
	fContentLength: {"content-length", `senthttpcontentlength sccontentlen rspcontentlen contentlength`},
	fContentType: {"content-type", `senthttpcontenttype edgeresponsecontenttype sccontenttype rspcontenttype
		contenttype mimetype`},
	fCache: {"cache", `upstreamcachestatus cachecachestatus xedgeresponseresulttype xedgeresulttype cachestatus
		cachehit statusdetails cacheresult senthttpxcache xcache cache`},
	fCacheControl: {"cache-control", `senthttpcachecontrol upstreamhttpcachecontrol cachecontrol`},
	fCacheable:    {"cacheable", `cacheable`},
	fElapsed:      {"elapsed", `requesttime timetaken elapsed`},
	fClient:       {"client", `clientip cip cliip remoteaddr remoteip ip ipaddress clientaddress client`},
	fForwarded:    {"forwarded-for", `httpxforwardedfor xforwardedfor csxforwardedfor`},
	fAgent:        {"agent", `httpuseragent clientrequestuseragent csuseragent useragent ua agent`},
	fViewer:       {"viewer", `sessionid viewerid userid viewer session user`},
	fSlice:        {"slice", `slicerange`},
	fSource:       {"source", `clientrequestsource workersubrequest varnishside backendinitiallatency`},
}

// A meaning is a field, and how far a name for it is trusted: rank 0 most.
type meaning struct {
	field field
	rank  int
}

var meanings = func() map[string]meaning {
	all := map[string]meaning{}
	for f := range fields {
		for rank, name := range strings.Fields(known[f].names) {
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
	// requests is set for HTTP requests, and not for views.
	requests bool
	// timeIsEnd is set if a line's time is when the response finished.
	timeIsEnd    bool
	decimalComma bool
	// allVideo is set if requests name a video and not a URL.
	allVideo bool
	// absentIsMiss is set if only hits have a cache status.
	absentIsMiss bool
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
