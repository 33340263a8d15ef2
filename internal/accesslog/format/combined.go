package format

import (
	"bytes"
	"fmt"
	"slices"
)

// combined splits the common and combined formats of nginx, Apache and Varnish,
// and their many relatives. All have a quoted request, then the status and the
// bytes. The other fields are known by their looks, line by line, so a prefix,
// a dropped field or an added one needs no flag.
type combined struct{}

func (combined) split(line []byte, r *row) Reason {
	clear(r.cells[:])
	rest, ok := readUsualStart(line, r)
	if !ok {
		rest, ok = readAnyStart(line, r)
	}
	if !ok {
		return Malformed
	}
	if extras, isUsual := readUsualNumbers(rest, r); isUsual {
		return readExtras(extras, r, 2)
	}
	r.cells[fStatus], line = nextToken(rest)
	for {
		var token []byte
		token, line = nextToken(line)
		if len(token) == 0 {
			return Malformed
		}
		_, isNumber := integer(token)
		if isNumber || string(token) == "-" {
			r.cells[fBytes] = token
			break
		}
		readExtra(token, r)
	}
	return readExtras(line, r, 2)
}

// readUsualStart reads up to the request of most lines, quickly.
func readUsualStart(line []byte, r *row) (rest []byte, ok bool) {
	const gap, timeLength = " - - [", len("21/Dec/2026:09:52:11 +0000")
	space := bytes.IndexByte(line, ' ')
	timeEnd := space + len(gap) + timeLength
	if space <= 0 || len(line) < timeEnd+3 {
		return nil, false
	}
	if string(line[space:space+len(gap)]) != gap || string(line[timeEnd:timeEnd+3]) != `] "` {
		return nil, false
	}
	request, rest := quotedToken(line[timeEnd+2:])
	if !startsWithStatus(rest) {
		return nil, false
	}
	r.cells[fClient], r.cells[fTime], r.cells[fRequest] = line[:space], line[timeEnd-timeLength:timeEnd], request
	return rest, true
}

// readUsualNumbers reads a status and the bytes sent that stand bare and side by side, quickly.
func readUsualNumbers(line []byte, r *row) (rest []byte, ok bool) {
	const bytesAt = len(" 200 ")
	if len(line) <= bytesAt || line[0] != ' ' || line[1] == '"' || line[1] <= ' ' || line[bytesAt-1] != ' ' {
		return nil, false
	}
	digits := leadingDigits(line[bytesAt:])
	rest = line[bytesAt+digits:]
	if digits == 0 || digits > 18 || len(rest) > 0 && rest[0] != ' ' {
		return nil, false
	}
	r.cells[fStatus], r.cells[fBytes] = line[1:bytesAt-1], line[bytesAt:][:digits]
	return rest, true
}

// readAnyStart reads up to the request, whatever stands before it.
func readAnyStart(line []byte, r *row) (rest []byte, ok bool) {
	var previous []byte
	first, _ := nextToken(line)
	for line = skipBlanks(line); len(line) > 0; line = skipBlanks(line) {
		opener := line[0]
		var token []byte
		token, line = nextToken(line)
		switch {
		case opener == '"' && len(r.cells[fTime]) > 0 && startsWithStatus(line):
			r.cells[fRequest] = token
			return line, true
		case looksLikeTime(token):
			r.cells[fTime] = token // the last, since syslog puts its own first
		case looksLikeAddress(token):
			if len(r.cells[fClient]) == 0 || len(r.cells[fTime]) == 0 && isServerAddress(previous) {
				r.cells[fClient] = token
			}
			if bytes.Equal(previous, first) { // further in, a host's name is syslog's sender
				r.cells[fHost] = hostIn(previous)
			}
		case len(r.cells[fClient]) == 0 && string(token) == "-":
			r.cells[fClient] = previous // a host name, or an address made anonymous
		default:
			readExtra(token, r)
		}
		previous = token
	}
	return nil, false
}

// isServerAddress judges the token before an address. Of two addresses in a row
// the first is the server's, unless they are a list.
func isServerAddress(previous []byte) bool {
	return looksLikeAddress(previous) && !bytes.HasSuffix(previous, []byte(","))
}

// readExtras reads the fields after the fixed ones. The user agent is the quoted
// field of the given number, unless that looks like something else.
func readExtras(line []byte, r *row, agent int) Reason {
	for line = skipBlanks(line); len(line) > 0; line = skipBlanks(line) {
		quoted := line[0] == '"'
		var token []byte
		if quoted {
			token, line = quotedToken(line)
			agent--
		} else {
			token, line = nextToken(line)
		}
		if token == nil {
			return Malformed
		}
		switch {
		case len(token) <= 1:
		case quoted && agent == 1 && token[0] == 'h' && len(token) > 8: // the referrer
		case quoted && hasPrefix(token, "Mozilla/"):
			r.cells[fAgent] = token
		case readExtra(token, r), !quoted: // taken, or else of no use
		case looksLikeAddress(firstOf(token)):
			if agent == -1 { // where nginx's stock format has X-Forwarded-For
				r.cells[fForwarded] = token
			}
		case agent == 0:
			r.cells[fAgent] = token
		}
	}
	return used
}

// firstOf returns the first of a list with commas.
func firstOf(list []byte) []byte {
	if comma := bytes.IndexByte(list, ','); comma >= 0 {
		return list[:comma]
	}
	return list
}

// readExtra takes a token that can only be one field.
func readExtra(token []byte, r *row) (taken bool) {
	if readRange(token, r) {
		return true
	}
	f := fNone
	equals := bytes.IndexByte(token[:min(len(token), 24)], '=')
	if equals > 0 { // key=value
		key := string(token[:equals])
		token = bytes.Trim(token[equals+1:], `"`)
		if isSeconds(token) && key != "rt" && key != "request_time" { // one of the upstream's times
			return false
		}
	}
	switch {
	case len(token) < 3:
	case readRange(token, r):
		return true
	case isSeconds(token):
		f = fElapsed
	case looksLikeCacheStatus(token):
		f = fCache
	}
	if len(r.cells[f]) == 0 {
		r.cells[f] = token
	}
	return f != fNone
}

// readRange takes a token if it is Range or Content-Range. A second range is nginx's slice.
func readRange(token []byte, r *row) (taken bool) {
	f := fContentRange
	switch {
	case isRange(token) && len(r.get(fRange)) == 0:
		f = fRange
	case isRange(token):
		f = fSlice
	case !hasPrefix(token, "bytes "):
		return false
	}
	if len(r.get(f)) == 0 && (f != fSlice || isSlice(token)) {
		r.cells[f] = token
	}
	return true
}

// looksLikeCacheStatus leaves out true and false, which without a name could mean anything.
func looksLikeCacheStatus(token []byte) bool {
	if len(token) > 32 || bytes.IndexByte(token, '/') >= 0 {
		return false
	}
	mayBeBoolean := len(token) < 3 || token[0]|0x20 == 'f' || string(token) == "true"
	return !mayBeBoolean && verdictOf(token) != unjudged
}

// requestLayout is for formats whose fields are not named in the file.
func requestLayout() *layout {
	l := &layout{requests: true}
	l.columns[fTime], l.columns[fStatus] = "time", "status"
	return l
}

// detectCombined returns nil if no line is of the kind.
func detectCombined(lines [][]byte) *Format {
	var r row
	at := slices.IndexFunc(lines, func(line []byte) bool { return len(line) > 0 && combined{}.split(line, &r) == used })
	if at < 0 {
		return nil
	}
	f := &Format{Name: "combined", layout: requestLayout(), newSplitter: func() splitter { return combined{} }}
	f.layout.timeIsEnd = true // only nginx logs the elapsed time in the form that is read
	stock := fmt.Appendf(nil, `] "%s" %s %s`, r.cells[fRequest], r.cells[fStatus], r.cells[fBytes])
	if !bytes.Contains(lines[at], stock) {
		f.Name = "custom"
		f.assume("The log has a custom format, so fields were known by their looks, and the first whole number " +
			"after the status was taken as the bytes sent; --log-format gives the exact format.")
	}
	return f
}

// isStock reports whether the lines are the common or the combined format with
// nothing added, and sizes as video has. Then there is nothing to weigh.
func isStock(lines [][]byte) bool {
	var r row
	large := false
	for _, line := range lines {
		rest, ok := readUsualStart(line, &r)
		if !ok {
			continue
		}
		words := dialect{separator: ' '}.appendWords(nil, rest)
		if len(words) != 2 && (len(words) != 4 || isWholeNumber(words[2]) || isWholeNumber(words[3])) {
			return false
		}
		large = large || len(words[1]) > 5
	}
	return large
}
