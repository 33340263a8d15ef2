// Package cachekey reads URLs as a cache should: it drops what names the
// viewer, keeps what names the content, and tells which video, rendition and
// segment a file is. Only hashes leave it, so no report can show a token.
//
// In /films/42/720p/seg-7.ts?token=abc, the token differs for each viewer and is
// dropped; what is left is the file. Without the 7 it is the track, which all
// segments of one rendition share. Without the 720p too it is the title.
package cachekey

import (
	"bytes"
	"slices"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/accesslog/convention"
	"cacheadvisor/internal/traces"
)

// A Kind is what a file is for.
type Kind uint8

// The kinds of file.
const (
	Unknown Kind = iota // the name does not tell
	Other               // a page, an image, a script
	Whole               // a video in one file
	Segment
	Init // the header of a rendition's segments
	Playlist
)

// A Name is what a URL says about a file.
type Name struct {
	// File is the cache key, and URL the same with its tokens left in.
	File, URL uint64
	// Session is the viewer's id if the query has one.
	Session uint64
	// Number orders the segments of a Track.
	Number int64
	Track  Track
	// Host is 0 where the log names none.
	Host uint32
	Kind Kind
	// Master marks a playlist that is named like the entry to a whole folder.
	Master bool
}

// A Track is one rendition: a run of segments, or a single file.
type Track struct {
	Key uint64
	// Title is shared by renditions, as far as their names show.
	Title uint64
	// Folders are the track's own and the two above it; 0 where there is none.
	Folders [3]uint64
	// Lot is shared by all tracks that may turn out to be one title, so that a
	// sample keeps or drops them together.
	Lot uint64
}

// A Namer names files. It is not safe for concurrent use.
type Namer struct {
	keep, drop []string
	// Params are those of the last URL.
	Params []Param

	rules      map[string]*rule
	path, word []byte
	// recent spares working out a track again for each request of a view.
	recent [2048]Track
}

// NewNamer takes the query parameters to keep and to drop against the default
// rules. They may hold * as a wildcard.
func NewNamer(keep, drop []string) *Namer {
	return &Namer{keep: keep, drop: drop, rules: map[string]*rule{}}
}

// Name reads a URL. The host and the query may be part of it or given apart.
func (n *Namer) Name(host, url, query []byte) (name Name) {
	if at := bytes.IndexByte(url, '?'); at >= 0 {
		url, query = url[:at], url[at+1:]
	}
	if len(url) > 0 && url[0] != '/' {
		if _, rest, absolute := bytes.Cut(url, []byte("://")); absolute {
			host, url, _ = bytes.Cut(rest, []byte("/"))
		}
	}
	if colon := bytes.LastIndexByte(host, ':'); colon > bytes.LastIndexByte(host, ']') {
		host = host[:colon]
	}
	n.path = append(appendLower(n.path[:0], host), '/')
	if len(host) > 0 {
		name.Host = uint32(xxhash.Sum64(n.path))
	}
	var tokens uint64
	n.path, tokens = appendPath(n.path, bytes.TrimPrefix(url, []byte("/")))

	slash := bytes.LastIndexByte(n.path, '/')
	folder, stem := n.path[:slash], n.path[slash+1:]
	var extension []byte
	if dot := bytes.LastIndexByte(stem, '.'); dot >= 0 {
		stem, extension = stem[:dot], stem[dot+1:]
	}
	n.word = appendLower(n.word[:0], extension)
	name.Kind = kindOf(n.word)
	if name.Kind == Unknown && isNamedAsPlaylist(n.path[slash+1:]) {
		name.Kind = Playlist
	}
	mayBeSegment, isMPD := name.Kind == Segment, string(n.word) == "mpd"

	n.Params = n.Params[:0]
	params := n.readQuery(bytes.TrimPrefix(query, []byte("?")), name.Kind != Unknown)
	name.File = xxhash.Sum64(n.path) + params.content + params.rendition
	name.URL, name.Session = name.File+params.dropped+tokens, params.session
	name.Track = Track{Key: name.File, Title: name.File, Lot: name.File}
	if name.Kind >= Whole {
		n.place(&name, folder, stem, params, mayBeSegment)
		name.Master = name.Kind == Playlist && (isMPD || n.isMaster(folder, stem))
	}
	return name
}

func kindOf(extension []byte) Kind {
	switch string(extension) {
	case "mp4", "m4v", "webm", "mkv", "mov", "flv", "f4v", "avi", "wmv", "mpg", "mpeg", "ogv", "3gp", "ismv", "mxf":
		return Whole
	case "ts", "m2ts", "m4s", "m4f", "m4a", "mp4a", "mp4v", "fmp4", "cmfv", "cmfa", "aac", "ac3", "ec3", "dash":
		return Segment
	case "html", "htm", "css", "js", "mjs", "map", "json", "xml", "txt",
		"ico", "png", "jpg", "jpeg", "gif", "webp", "avif", "svg", "woff", "woff2", "ttf", "eot",
		"pdf", "zip", "gz", "xz", "tar", "exe", "dmg", "iso", "deb", "rpm", "apk", "wasm",
		"vtt", "webvtt", "srt", "key", "mp3":
		return Other
	}
	if slices.Contains(convention.Playlists.Extensions, string(extension)) {
		return Playlist
	}
	return Unknown
}

// NamedKind is what the name in a URL suggests.
func NamedKind(url []byte) Kind {
	path, _, _ := bytes.Cut(url, []byte("?"))
	file := bytes.ToLower(path[bytes.LastIndexByte(path, '/')+1:])
	if isNamedAsPlaylist(file) {
		return Playlist
	}
	if dot := bytes.LastIndexByte(file, '.'); dot >= 0 {
		return kindOf(file[dot+1:])
	}
	return Unknown
}

func isNamedAsPlaylist(file []byte) bool {
	file, _, _ = bytes.Cut(file, []byte("("))
	return slices.ContainsFunc(convention.Playlists.Names, func(name string) bool {
		return bytes.EqualFold(file, []byte(name))
	})
}

func appendLower(to, text []byte) []byte {
	for _, c := range text {
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		to = append(to, c)
	}
	return to
}

func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

// chain hashes text on top of an earlier hash.
func chain(hash uint64, text []byte) uint64 { return traces.Mix(hash) + xxhash.Sum64(text) }
