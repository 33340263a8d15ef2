package cachekey

import (
	"bytes"
	"slices"

	"cacheadvisor/internal/accesslog/convention"
)

// A parsedURL is a URL in one spelling.
type parsedURL struct {
	// text is the host in lower case, and the path without percent escapes.
	text []byte
	// pathAt and nameAt are where the path and the file's name begin, each after a slash.
	pathAt, nameAt   int
	extension, query []byte
	// kind is what the name suggests, and byExtension what its extension alone does.
	kind, byExtension Kind
}

func (u *parsedURL) parse(host, url, query []byte) {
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
	u.query = bytes.TrimPrefix(query, []byte("?"))
	u.text = append(appendLower(u.text[:0], host), '/')
	u.pathAt = len(u.text)
	u.text = appendUnescaped(u.text, bytes.TrimPrefix(url, []byte("/")))

	u.nameAt = bytes.LastIndexByte(u.text, '/') + 1
	name := u.text[u.nameAt:]
	if len(name) > len(convention.SessionAfterName) {
		name, _, _ = bytes.Cut(name, []byte(convention.SessionAfterName))
		u.text = u.text[:u.nameAt+len(name)]
	}
	var extension []byte
	if stem := stemOf(name); len(stem) < len(name) {
		extension = name[len(stem)+1:]
	}
	if string(extension) != string(u.extension) { // it seldom changes from one line to the next
		u.extension = appendLower(u.extension[:0], extension)
		u.byExtension = kindByExtension[string(u.extension)]
	}
	u.kind = u.byExtension
	if u.kind == Unknown {
		u.kind = kindByName(name)
	}
}

func kindByName(name []byte) Kind {
	name, _, hasOptions := bytes.Cut(name, []byte("("))
	lower := appendLower(make([]byte, 0, 32), name)
	switch {
	case slices.Contains(convention.Playlists.Names, string(lower)):
		return Playlist
	case hasOptions && convention.SegmentNames[string(lower)]:
		return Segment
	}
	return Unknown
}

// stem is the file's name without its extension.
func (u *parsedURL) stem() []byte { return stemOf(u.text[u.nameAt:]) }

func splitPath(path []byte) (folder, stem []byte) {
	slash := bytes.LastIndexByte(path, '/')
	return path[:slash], stemOf(path[slash+1:])
}

func stemOf(name []byte) []byte {
	const longestExtension = 6
	for dot := len(name) - 1; dot >= max(0, len(name)-1-longestExtension); dot-- {
		if name[dot] == '.' {
			return name[:dot]
		}
	}
	return name
}

// appendUnescaped undoes percent escapes. A slash within a folder stays
// escaped, since signatures hold them; in the file's name it parts the
// folders of an object store.
func appendUnescaped(to, path []byte) []byte {
	if bytes.IndexByte(path, '%') < 0 {
		return append(to, path...)
	}
	lastSlash := bytes.LastIndexByte(path, '/')
	for i := 0; i < len(path); i++ {
		c := path[i]
		if c == '%' && i+2 < len(path) && hex(path[i+1])|hex(path[i+2]) < 16 {
			c, i = hex(path[i+1])<<4|hex(path[i+2]), i+2
			if c == '/' && i < lastSlash {
				to = append(to, "%2F"...)
				continue
			}
		}
		to = append(to, c)
	}
	return to
}

// hex returns 16 for what is no hexadecimal digit.
func hex(c byte) byte {
	if isDigit(c) {
		return c - '0'
	}
	c |= 0x20 // lower case
	if c >= 'a' && c <= 'f' {
		return c - 'a' + 10
	}
	return 16
}
