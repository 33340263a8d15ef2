package format

import "bytes"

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
	line = skipBlanks(line)
	if len(line) == 0 {
		return nil, nil
	}
	if line[0] == '"' {
		return quotedToken(line)
	}
	if line[0] == '[' {
		if end := bytes.IndexByte(line, ']'); end > 0 {
			return line[1:end], line[end+1:]
		}
	}
	end := 0
	for ; end < len(line) && line[end] != ' ' && line[end] != '\t'; end++ {
		if line[end] == '"' && line[end-1] == '=' { // key="a value" is one word
			end += 1 + bytes.IndexByte(line[end+1:], '"')
		}
	}
	return line[:end], line[end:]
}

// quotedToken is nextToken for a line that starts with a quote.
func quotedToken(line []byte) (token, rest []byte) {
	inside := line[1:]
	end := bytes.IndexByte(inside, '"')
	if end > 0 && inside[end-1] == '\\' {
		end = unescaped(inside, []byte(`"`))
	}
	if end < 0 {
		return nil, nil
	}
	return inside[:end], inside[end+1:]
}

// hasPrefix is quicker than bytes.HasPrefix, since a constant is compared without a call.
func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

// unescaped finds the first mark that no backslash escapes, or returns -1.
func unescaped(text, mark []byte) int {
	for at := 0; ; at++ {
		next := bytes.IndexByte(text[at:], mark[0])
		if next < 0 {
			return -1
		}
		at += next
		slashes := 0
		for slashes < at && text[at-1-slashes] == '\\' {
			slashes++
		}
		if slashes%2 == 0 && (len(mark) == 1 || bytes.HasPrefix(text[at:], mark)) {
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
	switch n {
	case 1, 2: // a day
		return len(token) >= 19 && token[n] == '/'
	case 4: // a year
		return len(token) >= 19 && (token[4] == '-' || token[4] == '/') && token[13] == ':'
	case 10: // seconds
		return len(token) == n || token[n] == '.'
	case 13: // milliseconds
		return len(token) == n
	}
	return false
}

// looksLikeAddress knows IPv4 and IPv6, with a port or a list's comma too.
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
	isName := bytes.IndexByte(token, '.') > 0 && token[len(token)-1] != ':' && !looksLikeAddress(token)
	if isName && !looksLikeTime(token) && !isSeconds(token) {
		return token
	}
	return nil
}
