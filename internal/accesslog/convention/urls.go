package convention

import "regexp"

// Playlists says what counts as a playlist, in lower case.
var Playlists = struct {
	// Extensions have no dot. Names are whole file names, which options in brackets may follow.
	Extensions, Names, ContentTypes []string
}{
	Extensions: []string{"m3u8", "m3u", "mpd", "f4m"},
	Names:      []string{"manifest"},
	ContentTypes: []string{
		"application/vnd.apple.mpegurl", "application/x-mpegurl", "audio/mpegurl", "audio/x-mpegurl",
		"application/dash+xml", "application/vnd.ms-sstr+xml",
	},
}

// The other kinds of file, by extension.
var (
	WholeExtensions   = setOf(`mp4 m4v webm mkv mov flv f4v avi wmv mpg mpeg ogv 3gp ismv mxf`)
	SegmentExtensions = setOf(`ts m2ts m4s m4f m4a mp4a mp4v fmp4 cmfv cmfa aac ac3 ec3 dash`)
	OtherExtensions   = setOf(`html htm css js mjs map json xml txt ico png jpg jpeg gif webp avif svg woff woff2
		ttf eot pdf zip gz xz tar exe dmg iso deb rpm apk wasm vtt webvtt srt key mp3`)
)

// Words in the names of files and folders.
var (
	// SegmentNames are segments without an extension, as in Smooth Streaming's Fragments(video=0).
	SegmentNames = setOf(`fragments`)
	// SegmentWords make a numbered file a segment, whatever its extension.
	SegmentWords = setOf(`seg segment chunk frag fragment fragments filesequence filepart`)
	// PartWords stand before a segment's number and its part's, as in low-latency HLS's filePart270.1.mp4.
	PartWords = setOf(`filepart`)
	// EntryNames are playlists that lead to all in their folder. So are those that end in one of MasterWords.
	EntryNames  = setOf(`master manifest playlist index main`)
	MasterWords = setOf(`master manifest`)
	// EntryExtensions are such playlists under any name, and ListExtensions never: they list channels.
	EntryExtensions = setOf(`mpd`)
	ListExtensions  = setOf(`m3u`)
	// PlaylistWords are the packager's, and no part of a title.
	PlaylistWords = setOf(`chunklist index playlist master manifest`)
	InitWords     = setOf(`init initialization cinit`)

	RenditionWords = setOf(`audio video hls dash media sd hd fhd uhd low lo mid med medium high hi
		avc avc1 h264 h265 hevc av1 vp9 aac mp4a und`)
	// RenditionUnits follow a number, as in 720p and 800k.
	RenditionUnits = setOf(`p p30 p50 p60 k kbps kbit mbps`)
	// RenditionLetters and a digit, as in v0, may name a rendition. So may one of Heights.
	RenditionLetters = setOf(`v a r stream stream_ rep level layer variant video audio`)
	Heights          = setOf(`240 360 480 540 720 1080 1440 2160`)
	// RenditionMark begins a rendition's description, in Smooth Streaming and Unified Streaming.
	RenditionMark = regexp.MustCompile(`(?i)qualitylevels\(|(audio|video)\w{0,12}=`)
)

// SignedFolderMarks show that a folder is a signature.
var SignedFolderMarks = []string{"hmac=", "token=", "signature=", "expires="}

// SessionInName is how Wowza gives each viewer files of their own, as in media_w123456789_7.ts.
var SessionInName = struct {
	// Starts are the first words of such names.
	Starts Set
	Mark   string
	Digits int // at least
}{setOf(`media chunk chunklist`), "_w", 5}

// SessionAfterName is how Java servers add a session to a URL.
const SessionAfterName = ";jsessionid="

// Query parameters, without case, hyphens or underscores.
var (
	// RenditionParams pick a version of a video, and ContentParams the video.
	RenditionParams = regexp.MustCompile(`(bitrate|codec|quality|resolution|height|width)$|` +
		`^(br|bw|q|res|h|w|format|fmt|itag|profile|rendition|variant|lang|language|audio|track)$`)
	ContentParams = setOf(`id v ver version rev video videoid vid file filename name path
		asset assetid contentid mediaid clip episode seg segment sq part`)
	// SeekParams and SeekEndParams ask for a stretch of a file.
	SeekParams    = setOf(`start starttime begin range`)
	SeekEndParams = setOf(`end endtime`)
	// SessionParams name the viewer, and TokenParams nothing to watch.
	SessionParams = setOf(`sid session sessionid playsessionid uid user userid viewer viewerid deviceid clientid`)
	TokenParams   = regexp.MustCompile(`token|sig|auth|hmac|hash|expir|secret|session|nonce|` +
		`^(xamz|xgoog|utm|hdn|cmcd)|` +
		`^(e|exp|st|t|ts|time|timestamp|md5|key|apikey|keypairid|keyname|policy|jwt|ip|acl|` +
		`cb|rand|rnd|r|nocache|fbclid|gclid)$`)
)
