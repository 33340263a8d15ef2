package cachekey

import (
	"bytes"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/traces"
)

// A view asks for one path again and again, or for paths that differ only in a segment's number. So a
// namer remembers what it worked out for each path, and for segments what it worked out around the number.

// A memory is the name that a path had.
type memory struct {
	// The name holds only for queries and responses like those that it was worked out for.
	query uint64
	size  sizeClass
	// shape and suggested say how to read the query.
	suggested Kind
	shape     *shape
	// name lacks what the query adds, and for a run of segments the number too.
	name Name
}

// A sizeClass is all of a response that bears on a name.
type sizeClass struct{ complete, tiny, mayBeInit, mayBeSegment bool }

func (r Response) class() sizeClass {
	return sizeClass{r.seemsComplete(), r.Size < tiny, r.Size <= maxInit, r.Size <= maxSegment}
}

// A numbered path is cut around the last free number before its extension.
type numbered struct {
	// around is a hash of all but the number's value.
	around uint64
	number int64
	// digits is the length of the number, and after that of what follows it.
	digits, after int
}

func cutAtNumber(path []byte) (cut numbered) {
	from, to := lastFreeNumber(stemOf(path))
	for _, digit := range path[from:to] {
		cut.number = cut.number*10 + int64(digit-'0')
	}
	cut.digits, cut.after = to-from, len(path)-to
	cut.around = chain(xxhash.Sum64(path[:from])+uint64(cut.digits), path[to:])
	return cut
}

func hashOfNumber(number int64) uint64 { return traces.Mix(uint64(number)) }

func (cut numbered) hash() uint64 { return cut.around + hashOfNumber(cut.number) }

// Name reads a URL. The host and the query may be part of it or given apart.
func (n *Namer) Name(host, url, query []byte, response Response) Name {
	if at := bytes.IndexByte(url, '?'); at >= 0 {
		url, query = url[:at], url[at+1:]
	}
	if len(query) > 0 && query[0] == '?' {
		query = query[1:]
	}
	cut := cutAtNumber(url)
	if len(host) > 0 {
		cut.around = chain(cut.around, host)
	}
	m, isRun := n.recall(cut.around), true
	if m == nil {
		m, isRun = n.recall(cut.hash()), false
	}
	if m != nil && m.size == response.class() {
		params := n.readQuery(m.shape, m.suggested, query)
		if params.identity() == m.query {
			name := m.name
			if isRun {
				name.File, name.Number = name.File+hashOfNumber(cut.number), name.Number+cut.number
			}
			params.addTo(&name)
			return name
		}
	}

	name, s, params := n.workOut(host, url, query, response)
	key, fresh := cut.hash(), memory{params.identity(), response.class(), n.url.kind, s, name}
	if name.Kind == Segment && n.countsBy(cut, s, url, params) {
		key = cut.around
		fresh.name.File, fresh.name.Number = name.File-hashOfNumber(cut.number), name.Number-cut.number
	}
	n.remembered[key%memories], n.memories[key%memories] = key, fresh
	params.addTo(&name)
	return name
}

// memories is more than the paths that most caches serve at a time.
const memories = 1 << 13

// recall returns nil for a key that is new, or whose place another has taken.
func (n *Namer) recall(key uint64) *memory {
	if n.remembered[key%memories] != key {
		return nil
	}
	return &n.memories[key%memories]
}

// countsBy reports whether the segment in hand has its number where its path was cut, so that other
// digits there would change nothing else.
func (n *Namer) countsBy(cut numbered, s *shape, path []byte, params query) bool {
	u := &n.url
	isAsWritten := bytes.HasSuffix(path, u.text[u.nameAt-1:]) && bytes.IndexByte(u.text[u.nameAt:], '%') < 0
	if !isAsWritten || s.unnumbered || s.gluedTo != nil || params.number >= 0 {
		return false
	}
	from, to := 0, 0
	for _, p := range n.parts {
		switch {
		case p.area == inName && p.role&(ignored|rendition) != 0:
			return false
		case p.role == counter:
			from, to = lastNumber(u.text[p.from:p.to])
			from, to = p.from+from, p.from+to
		}
	}
	if !s.counted {
		n.word = appendLower(n.word[:0], u.stem())
		from, to = lastFreeNumber(n.word)
		from, to = u.nameAt+from, u.nameAt+to
	}
	return cut.digits > 0 && to-from == cut.digits && len(u.text)-to == cut.after
}
