package format

import (
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
)

// A Record is one usable line: a view of a viewing history, or an HTTP request.
type Record struct {
	// Time is when it began, in milliseconds.
	Time int64
	// Key names the file.
	Key uint64
	// Size is the whole file's, or 0 if the line does not state it.
	Size        int64
	From, Bytes int64
	// Bitrate is 0 if the line does not state it.
	Bitrate float64
	// Viewer and Site are 0 if the line does not name them.
	Viewer, Site uint32
	// Shift is the days to add to Time if the log's dates are month first.
	Shift int16
	Flags Flags
}

// Flags say more about a record.
type Flags uint8

// The flags.
const (
	NoStore    Flags = 1 << iota
	Ranged           // a 206 response
	Unplaced         // its offset is not logged
	NeverFresh       // its headers make a cache ask the origin each time
)

// A Reason is why a line was not used.
type Reason uint8

// The reasons. A line that is no data, such as a header, is not counted at all.
const (
	used Reason = iota
	noData
	Malformed
	BadColumns
	BadTime
	BadNumber
	CutOff
	noVideoID
	noSize
	nothingWatched
	notGET
	notModified
	redirect
	failed
	emptyBody
	internal
	Playlist
	initSegment
	NotVideo
	reasons
)

func (r Reason) String() string {
	return [reasons]string{
		Malformed:      "not in the log's format",
		BadColumns:     "wrong number of columns",
		BadTime:        "unreadable time",
		BadNumber:      "unreadable or impossible number",
		CutOff:         "cut-off last line",
		noVideoID:      "no video id",
		noSize:         "no size or length",
		nothingWatched: "nothing watched",
		notGET:         "not a GET request",
		notModified:    "not modified (304)",
		redirect:       "redirect",
		failed:         "error or other status",
		emptyBody:      "no bytes sent",
		internal:       "not a viewer's request",
		Playlist:       "playlist",
		initSegment:    "initialisation segment",
		NotVideo:       "not video",
	}[r]
}

// unreadable tells a line that could not be parsed from one that was parsed and is of no use.
func (r Reason) unreadable() bool { return r >= Malformed && r <= BadNumber }

// A Skip counts the lines that share a reason, and keeps the first one's number.
type Skip struct{ Count, Line int64 }

// Traffic adds up lines. The judged ones have a cache status.
type Traffic struct {
	Lines, Bytes        int64
	Judged, JudgedBytes int64
	Hits, HitBytes      int64
	// NotTried counts those that the cache was not set up to keep.
	NotTried int64
}

// Add pools other traffic into this.
func (t *Traffic) Add(other Traffic) {
	t.Lines += other.Lines
	t.Bytes += other.Bytes
	t.Judged += other.Judged
	t.JudgedBytes += other.JudgedBytes
	t.Hits += other.Hits
	t.NotTried += other.NotTried
	t.HitBytes += other.HitBytes
}

// A Batch is what one block of a log holds. Its lines are numbered from 1.
type Batch struct {
	Records []Record
	// Bare is set if the format has no offsets, viewers, sites, flags or shifts.
	Bare bool
	// Names go with Records if these are HTTP requests.
	Names     []cachekey.Name
	Playlists []cachekey.Name
	// Params are the first few query parameters of videos.
	Params []cachekey.Param
	// Client is a hash of the first address; Clients is set if anything else than
	// the user agent tells viewers apart.
	Client  uint64
	Clients bool
	// Lines counts every line of the block, data or not.
	Lines   int64
	Skipped [reasons]Skip
	// Video and Other add up Records: Other those of kind cachekey.Other, the
	// first of which is on OtherLine.
	Video, Other  Traffic
	OtherLine     int64
	PlaylistBytes int64
	// Capped counts views that are longer than their video.
	Capped int64
	// DayFirst and MonthFirst are dates that can be read in that order only.
	// EitherWay is one that can be read in both.
	DayFirst, MonthFirst, EitherWay string
}

func (b *Batch) reset() {
	*b = Batch{Records: b.Records[:0], Names: b.Names[:0], Playlists: b.Playlists[:0]}
}

func (b *Batch) noteParams(params []cachekey.Param) {
	const enough = 32
	for _, param := range params {
		if len(b.Params) < enough && !slices.Contains(b.Params, param) {
			b.Params = append(b.Params, param)
		}
	}
}

func (b *Batch) skip(reason Reason) {
	skip := &b.Skipped[reason]
	skip.Count++
	if skip.Count == 1 {
		skip.Line = b.Lines
	}
}
