package format

import (
	"bytes"
	"slices"
)

// combined splits the common and combined formats of nginx, Apache and Varnish,
// and their many relatives. All have a quoted request, then the status and the
// bytes. The other fields are known by their looks, line by line, so a prefix,
// a dropped field or an added one needs no flag.
type combined struct{}

func (combined) split(line []byte, r *row) Reason {
	clear(r.cells[:])
	var previous []byte
	for {
		line = skipBlanks(line)
		if len(line) == 0 {
			return Malformed
		}
		opener := line[0]
		var token []byte
		if token, line = nextToken(line); opener == '"' && len(r.cells[fTime]) > 0 && startsWithStatus(line) {
			r.cells[fRequest] = token
			break
		}
		switch {
		case looksLikeTime(token):
			r.cells[fTime] = token // the last, since syslog puts its own first
		case looksLikeAddress(token):
			if len(r.cells[fClient]) == 0 || looksLikeAddress(previous) && !bytes.HasSuffix(previous, []byte(",")) && len(r.cells[fTime]) == 0 {
				r.cells[fClient], r.cells[fHost] = token, hostIn(previous)
			}
		case len(r.cells[fClient]) == 0 && string(token) == "-":
			r.cells[fClient] = previous // a host name, or an address made anonymous
		default:
			readExtra(token, r)
		}
		previous = token
	}
	r.cells[fStatus], line = nextToken(line)
	for {
		var token []byte
		if token, line = nextToken(line); len(token) == 0 {
			return Malformed
		}
		if _, ok := integer(token); ok || string(token) == "-" {
			r.cells[fBytes] = token
			break
		}
		readExtra(token, r)
	}
	return readExtras(line, r, 2)
}

// readExtras reads the fields after the fixed ones. The user agent is the quoted
// field of the given number, unless that looks like something else.
func readExtras(line []byte, r *row, agent int) Reason {
	for line = skipBlanks(line); len(line) > 0; line = skipBlanks(line) {
		quoted := line[0] == '"'
		var token []byte
		if token, line = nextToken(line); token == nil {
			return Malformed
		}
		if quoted {
			agent--
		}
		switch {
		case len(token) <= 1, readExtra(token, r), !quoted:
		case looksLikeAddress(token[:len(token)-len(afterFirst(token))]):
			if agent == -1 { // where nginx's stock format has X-Forwarded-For
				r.cells[fForwarded] = token
			}
		case agent == 0, len(r.cells[fAgent]) == 0 && bytes.HasPrefix(token, []byte("Mozilla/")):
			r.cells[fAgent] = token
		}
	}
	return used
}

// afterFirst returns a list from its first comma on.
func afterFirst(list []byte) []byte {
	if comma := bytes.IndexByte(list, ','); comma >= 0 {
		return list[comma:]
	}
	return nil
}

// readExtra takes a token that can only be one field.
func readExtra(token []byte, r *row) (taken bool) {
	f := fNone
	if equals := bytes.IndexByte(token[:min(len(token), 24)], '='); equals > 0 && string(token[:equals]) != "bytes" {
		key := string(token[:equals])
		if token = bytes.Trim(token[equals+1:], `"`); isSeconds(token) && key != "rt" && key != "request_time" {
			return false
		}
	}
	switch {
	case len(token) < 3:
	case bytes.HasPrefix(token, []byte("bytes=")):
		f = fRange
	case bytes.HasPrefix(token, []byte("bytes ")):
		f = fContentRange
	case isSeconds(token):
		f = fElapsed
	case len(token) <= 32 && bytes.IndexByte(token, '/') < 0 && token[0]|0x20 != 'f' && string(token) != "true" && verdictOf(token) != unjudged:
		f = fCache
	}
	if len(r.cells[f]) == 0 {
		r.cells[f] = token
	}
	return f != fNone
}

// isSeconds knows nginx's $request_time by its three decimals.
func isSeconds(token []byte) bool {
	n := leadingDigits(token)
	return n > 0 && n <= 6 && len(token) == n+4 && token[n] == '.' && leadingDigits(token[n+1:]) == 3
}

func skipBlanks(line []byte) []byte {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	return line
}

// nextToken takes a word, or what stands in quotes or brackets. The token is
// nil if a quote is never closed.
func nextToken(line []byte) (token, rest []byte) {
	if line = skipBlanks(line); len(line) == 0 {
		return nil, nil
	}
	if line[0] == '"' {
		end := unescaped(line[1:], []byte(`"`))
		if end < 0 {
			return nil, nil
		}
		return line[1 : 1+end], line[end+2:]
	}
	if line[0] == '[' {
		if end := bytes.IndexByte(line, ']'); end > 0 {
			return line[1:end], line[end+1:]
		}
	}
	end := 0
	for ; end < len(line) && line[end] != ' ' && line[end] != '\t'; end++ {
		if line[end] == '"' && line[end-1] == '=' {
			end += 1 + bytes.IndexByte(line[end+1:], '"')
		}
	}
	return line[:end], line[end:]
}

// unescaped finds the first mark that no backslash escapes, or returns -1.
func unescaped(text, mark []byte) int {
	for at := 0; ; at++ {
		next := bytes.Index(text[at:], mark)
		if next < 0 {
			return -1
		}
		at += next
		slashes := 0
		for slashes < at && text[at-1-slashes] == '\\' {
			slashes++
		}
		if slashes%2 == 0 {
			return at
		}
	}
}

func startsWithStatus(line []byte) bool {
	line = skipBlanks(line)
	if len(line) > 0 && line[0] == '"' {
		line = line[1:]
	}
	return leadingDigits(line) == 3 && len(line) > 3 && line[3] != '.'
}

// looksLikeTime knows 21/Dec/2026:09:52:11, ISO 8601 and epoch seconds.
func looksLikeTime(token []byte) bool {
	n := leadingDigits(token)
	return len(token) >= 19 && (n <= 2 && n > 0 && token[n] == '/' || n == 4 && (token[4] == '-' || token[4] == '/') && token[13] == ':') ||
		n == 10 && (len(token) == n || token[n] == '.') || n == 13 && len(token) == n
}

func looksLikeAddress(token []byte) bool {
	var dots, colons int
	for _, c := range token {
		switch {
		case c == '.':
			dots++
		case c == ':':
			colons++
		case !isDigit(c) && c != ',' && (c|0x20 < 'a' || c|0x20 > 'f'):
			return false
		}
	}
	return dots == 3 && isDigit(token[0]) || colons > 2 || colons == 2 && bytes.Contains(token, []byte("::"))
}

// hostIn accepts the virtual host that Apache's vhost formats put first.
func hostIn(token []byte) []byte {
	if bytes.IndexByte(token, '.') > 0 && token[len(token)-1] != ':' && !looksLikeTime(token) && !isSeconds(token) {
		return token
	}
	return nil
}

// requestLayout is for formats whose fields are not named in the file.
func requestLayout() *layout {
	l := &layout{requests: true}
	l.columns[fTime], l.columns[fStatus] = "time", "status"
	return l
}

func detectCombined(lines [][]byte, _ Options) (*Format, error) {
	var r row
	at := slices.IndexFunc(lines, func(line []byte) bool { return combined{}.split(line, &r) == used })
	if at < 0 {
		return nil, errUnrecognised
	}
	f := &Format{Name: "combined", layout: requestLayout(), newSplitter: func() splitter { return combined{} }}
	f.layout.timeIsEnd = true // only nginx logs the elapsed time in the form that is read
	if !bytes.Contains(lines[at], slices.Concat([]byte(`] "`), r.cells[fRequest], []byte(`" `), r.cells[fStatus], []byte(" "), r.cells[fBytes])) {
		f.Name = "custom"
		f.assume("The log has a custom format, so fields were known by their looks, and the first whole number after the status " +
			"was taken as the bytes sent; --log-format gives the exact format.")
	}
	return f, nil
}
