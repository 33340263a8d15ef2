package format

import (
	"bytes"
	"net/http"
	"net/netip"
	"regexp"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
)

// The tests in this file say what one cell looks like.

func isMethod(cell []byte) bool {
	switch string(cell) {
	case "GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PATCH", "CONNECT", "PURGE", "PROPFIND", "get", "head":
		return true
	}
	return false
}

func isRequestLine(cell []byte) bool {
	method, url, _ := bytes.Cut(cell, []byte(" "))
	return isMethod(method) && len(url) > 0
}

// isURL knows a path, a whole URL, and a video's path that lacks its first slash.
func isURL(cell []byte) bool {
	if bytes.HasPrefix(cell, []byte("/")) || bytes.HasPrefix(cell, []byte("http://")) {
		return true
	}
	isPath := bytes.IndexByte(cell, '/') > 0 && bytes.IndexByte(cell, ' ') < 0
	return bytes.HasPrefix(cell, []byte("https://")) || isPath && cachekey.NamedKind(cell) >= cachekey.Whole
}

// urlIn takes the URL out of a request line, and leaves a URL as it is.
func urlIn(cell []byte) []byte {
	if isRequestLine(cell) {
		_, cell, _ = bytes.Cut(cell, []byte(" "))
		cell, _, _ = bytes.Cut(cell, []byte(" HTTP"))
	}
	return cell
}

// isLine knows a cell that is a log's line itself.
func isLine(cell []byte) bool {
	if cell[0] == '{' || bytes.IndexByte(cell, '\t') >= 0 {
		return true
	}
	_, afterProtocol, _ := bytes.Cut(cell, []byte(" HTTP/"))
	if isRequestLine(cell) && len(afterProtocol) <= len("1.1") || isURL(cell) && bytes.IndexByte(cell, '|') < 0 {
		return bytes.Count(cell, []byte(" ")) > 12 // a file's name may hold blanks and commas
	}
	return slices.ContainsFunc([]string{" ", "|", ",", ";"}, func(mark string) bool {
		return bytes.Count(cell, []byte(mark)) >= 3
	})
}

func isStatus(cell []byte) bool {
	code, ok := integer(cell)
	return ok && (code == 0 || len(cell) == 3 && (code >= 400 && code < 600 || http.StatusText(int(code)) != ""))
}

func isWholeNumber(cell []byte) bool {
	_, ok := integer(cell)
	return ok
}

// isAddress knows an address with a port, and a list of them, too.
func isAddress(cell []byte) bool {
	_, err := netip.ParseAddr(string(bytes.Trim(withoutPort(firstOf(cell)), "[]")))
	return err == nil
}

// withoutPort takes the port off an address, since each connection has another.
// Five digits are too many for the end of an IPv6 address.
func withoutPort(address []byte) []byte {
	colon := len(address) - 1
	for colon > 0 && isDigit(address[colon]) {
		colon--
	}
	if colon <= 0 || address[colon] != ':' {
		return address
	}
	host := address[:colon]
	if len(address)-colon > 5 || host[len(host)-1] == ']' || bytes.IndexByte(host, '.') >= 0 {
		return host
	}
	return address
}

// isWrittenTime knows a date with a time of day.
func isWrittenTime(cell []byte) bool {
	if len(cell) < 14 || len(cell) > 40 || bytes.IndexByte(cell, ':') < 0 {
		return false
	}
	_, ok := new(clock).read(cell, &row{layout: new(layout)})
	return ok && !timeOfDayLook.Match(cell)
}

func isRange(cell []byte) bool { return hasPrefix(cell, "bytes=") }

var (
	epochLook        = regexp.MustCompile(`^(1\d|2[01])\d{8}(\.\d+|(\d{3}){1,3}|\d{4})?$`)
	dateLook         = regexp.MustCompile(`^(\d{4}[-/]\d\d[-/]\d\d|\d\d?[-/.]\w{1,3}[-/.]\d{4})$`)
	timeOfDayLook    = regexp.MustCompile(`^\d\d:\d\d:\d\d([.,]\d+)?(Z|[-+][\d:]+)?$`)
	contentRangeLook = regexp.MustCompile(`^(bytes( |%20|\+))?(\d+-\d+|\*)/(\d+|\*)$`)
	bareRangeLook    = regexp.MustCompile(`^\d+-\d*$`)
	contentTypeLook  = regexp.MustCompile(`^(video|audio|application|text|image|binary|font)/[\w.+-]+(;.*)?$`)
	cacheControlLook = regexp.MustCompile(`(?i)^(public|private|no-cache|no-store|(s-)?max-?age=)`)
	agentLook        = regexp.MustCompile(`^[A-Z][\w. -]*[a-z][\w. -]*/v?\d|^[a-z][\w-]+/\d+\.\d`)
	hostLook         = regexp.MustCompile(`^([a-z0-9-]+\.)+[a-z]{2,}(:\d+)?$`)
	queryLook        = regexp.MustCompile(`^\?|^[\w.-]+=[^ ;]*$`)
	madeUpIDLook     = regexp.MustCompile(`^[\w.+=-]{8,}$`)
)
