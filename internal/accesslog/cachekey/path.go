package cachekey

import (
	"bytes"

	"github.com/cespare/xxhash/v2"
)

// appendPath undoes percent escapes and leaves out folders that are signatures,
// whose hash it returns.
func appendPath(to, path []byte) (_ []byte, tokens uint64) {
	mayBeWowza := bytes.IndexByte(path, '_') >= 0 && bytes.Contains(path, []byte("_w")) // the first test is quicker
	if bytes.IndexByte(path, '%') < 0 && bytes.IndexByte(path, '=') < 0 && !mayBeWowza {
		return append(to, path...), 0
	}
	start := len(to)
	for i := 0; i < len(path); i++ {
		c := path[i]
		if c == '%' && i+2 < len(path) && hex(path[i+1])|hex(path[i+2]) < 16 {
			c, i = hex(path[i+1])<<4|hex(path[i+2]), i+2
		}
		to = append(to, c)
		if c != '/' {
			continue
		}
		folder := to[start:]
		if bytes.Contains(folder, []byte("hmac=")) || bytes.Contains(folder, []byte("token=")) {
			tokens += xxhash.Sum64(folder)
			to = to[:start]
		}
		start = len(to)
	}
	from, end := wowzaViewer(to[start:])
	if from < end {
		tokens += xxhash.Sum64(to[start+from : start+end])
		to = append(to[:start+from], to[start+end:]...)
	}
	return to, tokens
}

// wowzaViewer finds the _w123456789 in media_w123456789_7.ts, by which Wowza
// gives each viewer files of their own. The range is empty if there is none.
func wowzaViewer(file []byte) (from, to int) {
	from = bytes.Index(file, []byte("_w"))
	if from < 0 {
		return 0, 0
	}
	to = from + 2
	for to < len(file) && isDigit(file[to]) {
		to++
	}
	before := string(file[:from])
	if to-from >= 7 && (before == "media" || before == "chunklist") {
		return from, to
	}
	return 0, 0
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
