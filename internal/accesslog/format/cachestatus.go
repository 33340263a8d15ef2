package format

import (
	"bytes"
	"regexp"
	"slices"

	"cacheadvisor/internal/accesslog/convention"
)

// A verdict is what a cache says it did with a request.
type verdict uint8

const (
	unjudged verdict = iota
	hit              // the body came from the cache
	miss
	notTried  // the cache was not set up to keep it
	forbidden // the cache was not allowed to keep it
)

// judge counts the log's own cache status, and marks what may not be stored.
func (r *row) judge(record *Record, traffic *Traffic) {
	v := verdictOf(r.get(fCache))
	if v == unjudged && r.absentIsMiss {
		v = miss
	}
	if v != unjudged {
		traffic.Judged, traffic.JudgedBytes = 1, traffic.Bytes
	}
	if v == hit {
		traffic.Hits, traffic.HitBytes = 1, traffic.Bytes
	}
	if v == notTried {
		traffic.NotTried = 1
	}
	cacheable := string(r.get(fCacheable))
	if v == forbidden || cacheable == "0" || cacheable == "false" {
		record.Flags |= NoStore
	}
	if control := r.get(fCacheControl); len(control) > 0 {
		record.Flags |= controlFlags(control)
	}
}

var sharedLifetime = regexp.MustCompile(`s-maxage=0*[1-9]`)

// controlFlags reads a response's Cache-Control as a shared cache does.
func controlFlags(control []byte) Flags {
	has := func(directive string) bool { return bytes.Contains(control, []byte(directive)) }
	switch {
	case has("no-store"), has("private"):
		return NoStore
	case has("no-cache"), has("s-maxage=0"), has("max-age=0") && !sharedLifetime.Match(control):
		return NeverFresh
	}
	return 0
}

var verdicts = func() map[string]verdict {
	all := map[string]verdict{}
	for v, words := range map[verdict]convention.Set{
		hit: convention.Hits, miss: convention.Misses, notTried: convention.NotTried, forbidden: convention.Forbidden,
	} {
		for word := range words {
			all[word] = v
		}
	}
	return all
}()

// verdictOf reads the status words of all the caches. In a list of tiers, the
// last is nearest to the viewer.
func verdictOf(status []byte) verdict {
	switch string(status) { // the usual ones, quickly
	case "":
		return unjudged
	case "HIT":
		return hit
	case "MISS":
		return miss
	}
	var buffer [40]byte
	status = bytes.TrimSpace(status[bytes.LastIndexByte(status, ',')+1:])
	word := buffer[:copy(buffer[:], status)]
	for i, c := range word {
		if isLetter(c) {
			word[i] = c | 0x20
		}
	}
	if v, known := verdicts[string(word)]; known {
		return v
	}
	if bytes.HasPrefix(word, []byte("tcp_")) {
		has := func(part string) bool { return bytes.Contains(word, []byte(part)) }
		if slices.ContainsFunc(convention.SquidHits, has) {
			return hit
		}
		return miss
	}
	if end := bytes.IndexAny(word, "- "); end > 1 {
		return verdicts[string(word[:end])]
	}
	return unjudged
}
