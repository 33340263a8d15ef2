package format

import "bytes"

// A verdict is what a cache says it did with a request.
type verdict uint8

const (
	unjudged verdict = iota
	hit              // the body came from the cache
	miss
	passed // the cache was not allowed to keep it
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
	control, cacheable := r.get(fCacheControl), string(r.get(fCacheable))
	forbidden := len(control) > 0 &&
		(bytes.Contains(control, []byte("no-store")) || bytes.Contains(control, []byte("private")))
	if v == passed || cacheable == "0" || cacheable == "false" || forbidden {
		record.Flags |= NoStore
	}
}

// verdictOf reads the status words of all the caches. In a list of tiers, the
// last is nearest to the viewer.
func verdictOf(status []byte) verdict {
	if len(status) == 0 {
		return unjudged
	}
	var buffer [40]byte
	status = bytes.TrimSpace(status[bytes.LastIndexByte(status, ',')+1:])
	word := buffer[:copy(buffer[:], status)]
	for i, c := range word {
		if isLetter(c) {
			word[i] = c | 0x20
		}
	}
	switch string(word) {
	case "hit", "stale", "updating", "revalidated", "refreshhit", "originshieldhit", "stream_hit", "1", "true":
		return hit
	case "miss", "expired", "hitmiss", "0", "false", "response_sent_by_backend":
		return miss
	case "bypass", "pass", "hitpass", "pipe", "dynamic", "uncacheable":
		return passed
	}
	has := func(part string) bool { return bytes.Contains(word, []byte(part)) }
	starts := func(part string) bool { return bytes.HasPrefix(word, []byte(part)) }
	isSquidTag := starts("tcp_")
	switch {
	case isSquidTag && (has("_hit") || has("_unmodified") || has("_fail_old")):
		return hit
	case starts("hit-"), starts("hit "), starts("response_from_cache"):
		return hit
	case isSquidTag, starts("miss-"), starts("miss "):
		return miss
	}
	return unjudged
}
