// Package cachekey reads URLs as a cache should: it drops what names the
// viewer, keeps what names the content, and tells which video, rendition and
// segment a file is. Only hashes and masked patterns leave it, so no report can
// show a token.
//
// In /films/42/720p/seg-7.ts?token=abc, the token differs for each viewer and is
// dropped; what is left is the file. Without the 7 it is the track, which all
// segments of one rendition share. Without the 720p too it is the title.
//
// Which part is which is learned from the start of the log (learn.go). URLs of
// one build are a family, and each folder, word and parameter of a family gets
// a role from what its values do. Where they show nothing, conventions decide.
package cachekey

import (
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
	// File is the cache key. Tokens is a hash of the tokens left out of it, where they are more than a guess.
	File, Tokens uint64
	// Session is the viewer's id if the query has one.
	Session uint64
	// Number orders the segments of a Track. It is Unnumbered if the name does not.
	Number int64
	Track  Track
	// Host is 0 where the log names none.
	Host uint32
	// Variant is a hash of the parameters that File leaves out and a proxy would not, since the user did not drop them.
	Variant uint32
	Kind    Kind
	// PathTokens marks a URL with tokens in its path.
	PathTokens bool
	// Master marks a playlist that is named like the entry to a whole folder.
	Master bool
	// Seek marks a URL that asks for the file from some way in.
	Seek bool
}

// Unnumbered segments are in the order in which they are first asked for.
const Unnumbered = -1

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

// A Response is what a log's line says about the size of a file.
type Response struct {
	// Size is the least that the file can be.
	Size int64
	// Stated is set if the line gives the size, and Partial if the response was a range.
	Stated, Partial bool
}

// seemsComplete reports whether Size is the file's, unless the response was cut short.
func (r Response) seemsComplete() bool { return r.Stated || !r.Partial }

// A Namer names files. It is not safe for concurrent use.
type Namer struct {
	shapes *Shapes
	// Params are those of the last URL.
	Params []Param

	rules map[string]*rule
	url   parsedURL
	// The rest is scratch. path is the URL's without its tokens.
	parts                []part
	path, stripped, word []byte
	// recent spares working out a track again for each request of a view.
	recent [1 << 12]Track
	// memories and lastRules spare working out most names and parameters at all.
	memories [memories]memory
	// remembered holds the key of each memory.
	remembered [memories]uint64
	lastRules  [16]placedRule
}

// NewNamer returns a namer for one goroutine.
func (s *Shapes) NewNamer() *Namer { return &Namer{shapes: s, rules: map[string]*rule{}} }

// workOut names a path from its parts. The name lacks what the query adds.
func (n *Namer) workOut(host, url, query []byte, response Response) (name Name, s *shape, params query) {
	u := &n.url
	u.parse(host, url, query)
	s = n.shapes.plain
	if n.shapes.overrule {
		s = n.shapes.of(u)
	}
	if u.pathAt > 1 {
		name.Host = uint32(xxhash.Sum64(u.text[:u.pathAt]))
	}
	path, tokens := n.withoutTokens(s)
	params = n.readQuery(s, u.kind, u.query)
	name.Kind, name.PathTokens = u.kind, tokens != 0
	name.File = cutAtNumber(path).hash() + params.identity()
	name.Tokens = tokens
	name.Track = Track{Key: name.File, Title: name.File, Lot: name.File}
	if u.kind >= Whole || u.kind == Unknown && s.counted {
		n.place(&name, s, path, params, response)
	}
	return name, s, params
}

var kindByExtension = func() map[string]Kind {
	kinds := map[string]Kind{}
	for kind, extensions := range map[Kind]convention.Set{
		Whole: convention.WholeExtensions, Segment: convention.SegmentExtensions, Other: convention.OtherExtensions,
	} {
		for extension := range extensions {
			kinds[extension] = kind
		}
	}
	for _, extension := range convention.Playlists.Extensions {
		kinds[extension] = Playlist
	}
	return kinds
}()

// NamedKind is what the name in a URL suggests, before anything is learned.
func NamedKind(url []byte) Kind {
	var u parsedURL
	u.parse(nil, url, nil)
	return u.kind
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
