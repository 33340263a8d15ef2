// Package convention is the one place that says how vendors name and lay out
// things. It is data only.
//
// The reader goes by evidence: a field or a part of a URL is what its values
// show it to be. A convention breaks a tie, or stands in where a log is too
// short to show anything. So a vendor that is missing here is usually read all
// the same, and an entry is due only when a test shows that it is not.
package convention

import (
	"regexp"
	"strings"
)

// A Set holds words, in lower case unless they are compared as they stand.
type Set map[string]bool

func setOf(words string) Set {
	set := Set{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// FieldNames gives each field of --columns the names that logs have for it, the
// most trusted first, without case, punctuation or unit.
var FieldNames = map[string]string{
	"time": `edgestarttimestamp reqtimesec msec timestamp ts datetime timeiso8601 timelocal starttime
		startedat start eventtime eventtimestamp viewtimestamp viewedat watchedat playedat requestedat createdat
		time epoch unixtime unixtimestamp clocktime timeofday edgeendtimestamp when t zeit uhrzeit heure hora`,
	"date": `date day eventdate viewdate startdate datum fecha`,
	"video": `videoid video contentid assetid mediaid movieid itemid objectid objid titleid episodeid
		clipid programid photoid vid asset movie content item object obj media filename file videoname videotitle
		title key id name`,
	"size": `videosize filesize objectsize objsize contentsize assetsize fsiz size`,
	"length": `videoduration videolength contentduration mediaduration assetduration totalduration runtime
		length duration`,
	"watched": `watched playtime watchtime watchedtime timewatched watchduration watchedduration
		playduration viewduration viewtime viewingtime viewed played playbacktime playingtime sessionduration
		sessionlength watch completion completionrate progress`,
	"offset":   `offset startoffset startposition`,
	"bitrate":  `bitrate videobitrate avgbitrate averagebitrate`,
	"no-store": `nostore uncacheable`,
	"site":     `site siteid`,
	"url": `requesturi clientrequesturi requesturl csuristem reqpath url uri csuri clientrequestpath
		requestpath path documenturi`,
	"request": `request requestline`,
	"query":   `csuriquery querystr querystring args query`,
	"host":    `clientrequesthost reqhost cshost httphost requesthost host servername vhost`,
	"method":  `requestmethod clientrequestmethod csmethod reqmethod httpmethod method verb`,
	"status":  `edgeresponsestatus scstatus statuscode httpstatus responsestatus responsecode status`,
	"bytes": `bodybytessent edgeresponsebodybytes bodybytes responsebodysize bytes bytessent sentbytes
		edgeresponsebytes scbytes responsesize responsebytes totalbytes bytesdelivered bytestransferred`,
	"range":          `httprange range csrange requestrange rangeheader byterange`,
	"content-range":  `senthttpcontentrange contentrange sccontentrange`,
	"range-start":    `scrangestart rangestart`,
	"range-end":      `scrangeend rangeend`,
	"content-length": `senthttpcontentlength sccontentlen rspcontentlen contentlength`,
	"content-type": `senthttpcontenttype edgeresponsecontenttype sccontenttype rspcontenttype
		contenttype mimetype`,
	"cache": `upstreamcachestatus cachecachestatus xedgeresponseresulttype xedgeresulttype cachestatus
		cachehit statusdetails cacheresult senthttpxcache xcache cache`,
	"cache-control": `senthttpcachecontrol upstreamhttpcachecontrol cachecontrol`,
	"cacheable":     `cacheable`,
	"elapsed":       `requesttime timetaken elapsed`,
	"client":        `clientip cip cliip remoteaddr remoteip ip ipaddress clientaddress client`,
	"forwarded-for": `httpxforwardedfor xforwardedfor csxforwardedfor`,
	"agent":         `httpuseragent clientrequestuseragent csuseragent useragent ua agent`,
	"viewer":        `sessionid viewerid userid viewer session user`,
	"slice":         `slicerange`,
	"source": `clientrequestsource workersubrequest varnishside backendinitiallatency
		isreceivedfromclient`,
}

// What some of those names imply.
var (
	// LooseVideoNames are also given to row numbers, and to titles that several videos share.
	LooseVideoNames = setOf(`id key name title videoname videotitle`)
	// CountHeaders are byte counts that include the response's headers.
	CountHeaders = setOf(`bytessent edgeresponsebytes scbytes responsesize totalbytes`)
	// LoggedAtEnd name the time taken in logs whose time is when the response ended.
	LoggedAtEnd = setOf(`requesttime timetaken duration`)
	// TrueForViewers are source fields in which true marks a viewer's request; in the others, false does.
	TrueForViewers = setOf(`isreceivedfromclient`)
	// OnlyHits are cache fields that are left out on a miss.
	OnlyHits = setOf(`cachehit`)
)

// Words within names that no list has.
var (
	// OtherSideWords speak of something other than the viewer's own exchange.
	OtherSideWords = setOf(`upstream origin backend target server destination dst referer referrer`)
	// InboundWords and OutboundWords give a byte count's direction.
	InboundWords  = setOf(`request req received recv read in cs rx`)
	OutboundWords = setOf(`response resp sent downstream out sc tx`)
	// NoBytesWords name numbers that are not the bytes of a body.
	NoBytesWords = setOf(`time duration latency elapsed ms us ns port id pid count header headers ttl`)
	// IDWords may name a video, unless ViewerWords stand beside them.
	IDWords     = setOf(`id key guid uuid hash slug video item asset media content movie film episode title`)
	ViewerWords = setOf(`user viewer client device session player account profile customer member visitor
		subscriber request row event ip type`)
)

// ViewerSources are the values of a source field for a viewer's request.
var ViewerSources = setOf(`eyeball orangeToOrange false c`)

// Cache statuses. Those with a suffix, such as HIT-STALE, go by their first word.
var (
	Hits = setOf(`hit stale updating revalidated refreshhit originshieldhit stream_hit remote_hit 1 true
		response_from_cache response_from_cache_validated`)
	Misses = setOf(`miss expired hitmiss partial_hit 0 false response_sent_by_backend`)
	// NotTried say that the cache was not set up to keep the file, which is no fault of the file.
	NotTried = setOf(`pass pipe dynamic config_nocache`)
	// Forbidden say that the response was not to be stored.
	Forbidden = setOf(`bypass hitpass uncacheable private_nostore`)
	// SquidHits are the parts of a TCP_ tag that say the body came from the cache.
	SquidHits = []string{"_hit", "_unmodified", "_fail_old"}
)

// A Layout lends names to the fields of a log that has no header.
type Layout struct {
	// Name is what the format is called in reports and in --log-format.
	Name string
	// Mark matches the vendor's lines.
	Mark *regexp.Regexp
	// Fields are names from FieldNames in the order of the line, with - for a field of no use.
	Fields string
}

// Layouts are tried in order.
var Layouts = []Layout{
	{"bunny", regexp.MustCompile(`^[A-Z-]+\|\d{3}\|\d{10,}\|\d+\|`),
		`cache status time bytes - client - url - agent - - body_bytes range`},
	{"s3", regexp.MustCompile(`^\w+ \S+ \[[^]]+\] \S+ \S+ \S+ [A-Z0-9]+\.[A-Z_]+\.[A-Z_]+ `),
		`- host time client - - - - request status - bytes object_size - - - agent`},
	{"alb", regexp.MustCompile(`^(https?|h2|wss?|grpcs) \S+Z app/`),
		`- time - client - - - - status - - bytes_sent request agent`},
	{"envoy", regexp.MustCompile(`^\[\S+Z\] "[^"]*" \d+ [A-Z,-]+ \d+ \d+ \d+ \S+ "`),
		`time request status - - bytes - - client agent - host`},
	{"haproxy", regexp.MustCompile(`^\S+:\d+ \[[^]]+\] \S+ \S+/\S+ ([-+]?\d+/){4}`),
		`client time - - - status bytes_sent`},
	{"nginx-proxy-manager", regexp.MustCompile(`^\[[^]]+\] \S+ \S+ \d{3} - [A-Z]+ \w+ \S+ ".*" \[Client `),
		`time cache - status - method - host url client bytes - - agent`},
	{"cloudfront-realtime", regexp.MustCompile(`^\d+\.\d{3}\t\S+\t[\d.]+\t\d+\t\d+\t[A-Z]+\thttps?\t\S+\t/`),
		`time client - status sc_bytes method - host url - - - - time_taken - - agent - - query - x_forwarded_for ` +
			`- - cache`},
}

// An Envelope is what a collector puts before each line.
type Envelope struct {
	Name string
	// Prefix matches it; its group, if there is one, is the collector's time.
	Prefix *regexp.Regexp
}

// Envelopes lists those made of text. One of JSON, as from Docker or journald, is found by its content.
var Envelopes = []Envelope{
	{"syslog", regexp.MustCompile(`^(?:\d+ )?<\d+>1 (\S+) \S+ \S+ \S+ \S+ (?:-|(?:\[[^]]*\])+) `)},
	{"syslog", regexp.MustCompile(`^(?:<\d+>)?([A-Z][a-z][a-z] +\d+ [\d:.]+|\d+-\d+-\d+T\S+) (?:\S+ )?` +
		`[\w./-]+(?:\[\d+\])?: `)},
	{"container", regexp.MustCompile(`^(\d+-\d+-\d+T\S+) std(?:out|err) [FP] `)},
	{"Docker Compose", regexp.MustCompile(`^[A-Za-z][\w.-]*[-_]\d+ +\| `)},
}
