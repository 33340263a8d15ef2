package cachekey

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/badinput"
)

// A role is what a part of a URL does. Roles are bits, so that they make sets.
type role uint16

const (
	content   role = 1 << iota // it names the video
	rendition                  // it picks a version of the video
	counter                    // it numbers the segments
	major                      // it numbers the segments, and the counter their parts
	alongside                  // it goes with the counter or the seek, and says nothing more
	seek                       // it asks for the file from some way in
	token                      // it follows the viewer or the clock
	guess                      // it is left out like a token, but nothing shows that it is one

	// ignored parts do not tell one file from another.
	ignored = alongside | seek | token | guess
)

// A slot is a place in a URL: a folder counted from the first, a word of the
// file's name counted from the last, or a query parameter.
type slot struct {
	area  area
	index int
	name  string
}

type area uint8

const (
	inName area = iota
	inFolders
	inQuery
)

// maxIndex bounds the folders and words that can have a role.
const maxIndex = 16

// flag is the slot as --keep-param and --drop-param take it.
func (s slot) flag() string {
	switch {
	case s.area == inFolders:
		return "/" + strconv.Itoa(s.index+1)
	case s.area == inName:
		return "/-" + strconv.Itoa(s.index+1)
	case showable.MatchString(s.name):
		return s.name
	}
	return "NAME"
}

// A pathRule gives a role to a folder or a word, as long as its text is about
// as long as those that it was learned from.
type pathRule struct {
	role              role
	shortest, longest int
}

func (r pathRule) roleOf(text []byte) role {
	if r.longest > 0 && (4*len(text) < 3*r.shortest || len(text) > 2*r.longest) {
		return 0
	}
	return r.role
}

// A shape is where one family of URLs departs from the conventions.
type shape struct {
	// path holds the rules for words and for folders, by area and index.
	path      [2][maxIndex]pathRule
	pathRoles role
	params    map[string]role
	// counted is set if a part with the role of counter makes the files segments;
	// ranged if those come as partial responses. whole is set if none is a segment.
	counted, ranged, whole bool
	// unnumbered is set if the files are segments whose names say nothing, not even their order.
	unnumbered bool
	// gluedTo holds playlists' names to which a segment's number is added with
	// nothing between, and gluedDigits the digits that such a name usually ends in.
	gluedTo     map[string]bool
	gluedDigits int
	// titleDepth is the number of folders above which a playlist lists titles, not renditions.
	titleDepth int
}

func (s *shape) setPath(at slot, rule pathRule) {
	s.path[at.area][at.index] = rule
	s.pathRoles |= rule.role
}

func (s *shape) overrules() bool {
	return s.pathRoles != 0 || len(s.params) > 0 || s.whole || s.unnumbered || s.gluedTo != nil
}

// A build is what the URLs of one family have in common.
type build struct {
	// top is a hash of the first folder, or 0 for any.
	top       uint64
	folders   int
	extension uint64
}

func buildOf(u *parsedURL) build {
	folders := u.text[u.pathAt:u.nameAt]
	top, _, _ := bytes.Cut(folders, []byte("/"))
	b := build{top: xxhash.Sum64(top), folders: bytes.Count(folders, []byte("/"))}
	if u.kind != Unknown { // or else it may be the end of a token
		b.extension = xxhash.Sum64(u.extension)
	}
	return b
}

// Shapes are the rules by which one log's URLs are read.
type Shapes struct {
	keep, drop []string
	// plain holds only what the user said. families are learned, and a URL that
	// is of none, as a playlist is, borrows the tokens of those with its top folder.
	plain    *shape
	families map[build]*shape
	borrowed map[uint64]*shape
	// overrule is set if any family departs from plain in a way that changes keys.
	overrule bool
	// largeSegments is set if segments are so large that a tiny file can only be their header.
	largeSegments bool
	Findings
}

// NewShapes reads URLs by convention, except for the parts to keep and to drop.
// These are query parameters, which may hold * as a wildcard; or /2 for the
// second folder, and /-2 for the last word but one in a file's name.
func NewShapes(keep, drop []string) (*Shapes, error) {
	s := &Shapes{keep: keep, drop: drop, plain: new(shape)}
	for _, choice := range []struct {
		parts []string
		role  role
	}{{drop, token}, {keep, content}} {
		for _, part := range choice.parts {
			number, inPath := strings.CutPrefix(part, "/")
			if !inPath {
				continue
			}
			place, err := strconv.Atoi(number)
			at := slot{area: inFolders, index: place - 1}
			if place < 0 {
				at = slot{area: inName, index: -place - 1}
			}
			if err != nil || at.index < 0 || at.index >= maxIndex {
				return nil, badinput.Errorf("%q is no part of a URL; --keep-param and --drop-param take a query "+
					"parameter, or a folder by its place, from /1 to /%d", part, maxIndex)
			}
			s.plain.setPath(at, pathRule{role: choice.role})
		}
	}
	return s, nil
}

// of finds the shape for a URL.
func (s *Shapes) of(u *parsedURL) *shape {
	if len(s.families) == 0 || u.kind == Other {
		return s.plain
	}
	b := buildOf(u)
	tops := [...]uint64{b.top, 0}
	for _, b.top = range tops {
		if found := s.families[b]; found != nil {
			return found
		}
	}
	for _, top := range tops {
		if found := s.borrowed[top]; found != nil {
			return found
		}
	}
	return s.plain
}
