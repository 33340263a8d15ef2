package format

import "bytes"

// A dialect is how a line without a header falls into words.
type dialect struct {
	// separator parts the words; a space stands for blanks, with quotes and brackets around words that hold them.
	separator byte
	// assign stands between a key and its value: = or, as in LTSV, a colon.
	assign byte
	// keyed is set if most words have keys, so that their order may change from line to line.
	keyed bool
}

// appendWords returns nil if a quote is never closed.
func (d dialect) appendWords(words [][]byte, line []byte) [][]byte {
	if d.separator != ' ' {
		return splitCells(words, line, d.separator)
	}
	for line = skipBlanks(line); len(line) > 0; line = skipBlanks(line) {
		opener := line[0]
		word, rest := nextToken(line)
		switch {
		case word == nil:
			return nil
		case opener == '"':
			words = d.appendQuoted(words, word)
		case opener == '{' && bytes.IndexByte(line, '}') > 0: // HAProxy's captured headers
			word, rest, _ = bytes.Cut(line[1:], []byte("}"))
			words = splitCells(words, word, '|')
		case opener == '[' && len(rest) > 0 && rest[0] == ':': // an IPv6 address and its port
			_, rest = nextToken(rest)
			words = append(words, line[:len(line)-len(rest)])
		case opener == '[':
			words = append(words, word)
		case isResult(word):
			result, status, _ := bytes.Cut(word, []byte("/"))
			words = append(words, result, status)
		default:
			rest = d.afterWord(word, rest)
			words = append(words, line[:len(line)-len(rest)])
		}
		line = rest
	}
	return words
}

// appendQuoted parts a request line from any fields that follow it within the quotes.
func (d dialect) appendQuoted(words [][]byte, word []byte) [][]byte {
	const protocol = " HTTP/"
	if len(word) > len(protocol) && word[0] < 'a' && isRequestLine(word) {
		_, version, _ := bytes.Cut(word, []byte(protocol))
		if _, more, found := bytes.Cut(version, []byte(" ")); found {
			words = append(words, word[:len(word)-len(more)-1])
			return splitCells(words, more, ' ')
		}
	}
	return append(words, word)
}

// isResult knows Squid's TCP_MISS/200.
func isResult(word []byte) bool {
	n := len(word)
	return n > 7 && word[n-4] == '/' && word[0] >= 'A' && word[0] <= 'Z' && word[1] <= 'Z' &&
		leadingDigits(word[n-3:]) == 3
}

// afterWord passes over what belongs to an unquoted word though blanks come between.
func (d dialect) afterWord(word, rest []byte) []byte {
	inAgent := word[0] >= 'A' && word[len(word)-1] != '"' && isProduct(word)
	for len(rest) > 1 && rest[1] != '"' && rest[1] != '[' {
		last := word[len(word)-1]
		next, after := nextToken(rest)
		switch {
		case len(next) == 0:
			return rest
		case inAgent && next[0] == '(' && bytes.IndexByte(rest, ')') > 0:
			_, after, _ = bytes.Cut(rest, []byte(")"))
		case inAgent && (isProduct(next) || string(next) == "Mobile"):
		case last == ',' && len(word) > 1 && isDigit(next[0]), string(next) == ":", string(word) == ":": // a list
		case string(word) == "bytes" && bytes.IndexByte(next, '/') > 0: // Content-Range
		case d.keyed && last != '"' && bytes.IndexByte(next, d.assign) < 0 && bytes.IndexByte(word, d.assign) > 0:
			rest = after // a value with blanks, up to the next key
			continue
		default:
			return rest
		}
		word, rest = next, after
	}
	return rest
}

// isProduct knows a part of a user agent, such as Safari/605.1.
func isProduct(word []byte) bool {
	name, version, _ := bytes.Cut(word, []byte("/"))
	if len(name) < 2 || len(version) == 0 || !isLetter(name[0]) || !isDigit(version[0]) {
		return false
	}
	return string(name) != "HTTP" && !bytes.ContainsAny(name, "=.") && bytes.IndexByte(version, '/') < 0
}

// cutKey parts key=value, and [Key value] without its brackets. The key is nil if there is none.
func (d dialect) cutKey(word []byte) (key, value []byte) {
	end := 0
	for end < len(word) && (isLetter(word[end]) || word[end] == '_' || end > 0 && isKeyMark(word[end])) {
		end++
	}
	if end == 0 || end == len(word) {
		return nil, word
	}
	key, value = word[:end], word[end+1:]
	isLabel := word[end] == ' ' && end > 1 && word[1] >= 'a' && word[0] <= 'Z' && bytes.IndexByte(value, ' ') < 0
	isRangeOrURL := string(key) == "bytes" && bytes.IndexByte(value, '-') >= 0 && len(value) > 1 ||
		bytes.HasPrefix(value, []byte("//"))
	if word[end] != d.assign && !isLabel || isRangeOrURL {
		return nil, word
	}
	return key, bytes.TrimLeft(value, " ")
}

func isKeyMark(c byte) bool { return isDigit(c) || c == '-' || c == '.' }

// bare takes the quotes and brackets off a value.
func bare(value []byte) []byte {
	for len(value) >= 2 {
		first, last := value[0], value[len(value)-1]
		if (first != '"' || last != '"') && (first != '[' || last != ']') {
			break
		}
		value = value[1 : len(value)-1]
	}
	return value
}
