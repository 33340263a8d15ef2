package cachekey

import (
	"bytes"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/accesslog/convention"
)

// A part is a folder, or a word of the file's name: where it lies in a URL's text, and its role.
type part struct {
	area     area
	index    int
	from, to int
	role     role
}

// appendParts cuts a URL's path into parts, and gives them their roles.
func appendParts(parts []part, u *parsedURL, s *shape) []part {
	for from, index := u.pathAt, 0; from < u.nameAt; index++ {
		to := from + bytes.IndexByte(u.text[from:], '/')
		p := part{area: inFolders, index: index, from: from, to: to}
		if isSignature(u.text[from:to]) {
			p.role = token
		}
		parts, from = append(parts, p), to+1
	}
	firstWord, stem := len(parts), u.stem()
	session := sessionIn(stem)
	for at := 0; at < len(stem); {
		word, _ := nextWord(stem[at:])
		p := part{area: inName, from: u.nameAt + at, to: u.nameAt + at + len(word)}
		if at == session {
			p.role = token
		}
		parts, at = append(parts, p), at+len(word)+1
	}
	for i := range parts {
		p := &parts[i]
		if i >= firstWord {
			p.index = len(parts) - 1 - i
		}
		if p.index >= maxIndex {
			continue
		}
		if learned := s.path[p.area][p.index].roleOf(u.text[p.from:p.to]); learned != 0 {
			p.role = learned
		}
	}
	return parts
}

func isSignature(folder []byte) bool {
	if bytes.IndexByte(folder, '=') < 0 {
		return false
	}
	for _, mark := range convention.SignedFolderMarks {
		if bytes.Contains(folder, []byte(mark)) {
			return true
		}
	}
	return false
}

// sessionIn finds the word of a file's name that is a viewer's id by convention, or returns -1.
func sessionIn(stem []byte) int {
	known := &convention.SessionInName
	if bytes.IndexByte(stem, known.Mark[0]) < 0 { // quicker than the search for the whole mark
		return -1
	}
	at := bytes.Index(stem, []byte(known.Mark))
	if at < 0 {
		return -1
	}
	first, _ := nextWord(stem)
	id, _ := nextWord(stem[at+len(known.Mark):])
	if !known.Starts[string(first)] || len(id) < known.Digits || !allDigits(id) {
		return -1
	}
	return at + 1
}

// withoutTokens returns the URL's host and path as they are in the cache key,
// and a hash of the tokens that it left out.
func (n *Namer) withoutTokens(s *shape) (path []byte, tokens uint64) {
	u := &n.url
	n.parts = n.parts[:0]
	if s.pathRoles == 0 && bytes.IndexByte(u.text, '=') < 0 && sessionIn(u.text[u.nameAt:]) < 0 {
		return u.text, 0
	}
	n.parts = appendParts(n.parts, u, s)
	for _, p := range n.parts {
		if p.role == token {
			tokens += xxhash.Sum64(u.text[p.from:p.to])
		}
	}
	n.path = n.appendWithout(n.path[:0], ignored)
	return n.path, tokens
}

// appendWithout appends the URL's host and path, less the parts that have one
// of the roles. Of a part that counts, it leaves out only the number.
func (n *Namer) appendWithout(to []byte, roles role) []byte {
	text, copied := n.url.text, 0
	for _, p := range n.parts {
		if p.role&roles == 0 {
			continue
		}
		from, end := p.from, p.to
		if p.role&(counter|major) != 0 {
			first, last := lastNumber(text[from:end])
			from, end = p.from+first, p.from+last
		}
		isWhole := from == p.from && end == p.to
		if isWhole && p.area == inFolders {
			end++ // with its slash
		} else if isWhole && from > n.url.nameAt {
			from-- // with the mark before it
		}
		to, copied = append(to, text[copied:from]...), end
	}
	return append(to, text[copied:]...)
}

// partsPerSegment is more than any segment has.
const partsPerSegment = 1 << 10

// learnedNumber is the segment's number by the parts that were seen to count, or -1.
func (n *Namer) learnedNumber(inQuery int64) int64 {
	number, above := inQuery, int64(0)
	for _, p := range n.parts {
		switch p.role {
		case counter:
			number = numberOf(n.url.text[p.from:p.to])
		case major:
			above = max(0, numberOf(n.url.text[p.from:p.to]))
		}
	}
	if number < 0 {
		return -1
	}
	return above%(1<<48)*partsPerSegment + number
}
