package proxyconfig

import (
	"fmt"
	"math"
	"strconv"

	"cacheadvisor/internal/units"
)

const (
	mebibyte = 1 << 20
	maxCache = 1e15
)

// A site is a checked request, with the sizing that all proxies share.
type site struct {
	Request
	Upstream origin
	// Port faces the viewers.
	Port int
}

func newSite(r Request) (site, error) {
	upstream, err := parseOrigin(r.Origin)
	s := site{Request: r, Upstream: upstream, Port: 8080}
	if upstream.Port/10 == s.Port/10 {
		s.Port = 8090 // the origin may be on this machine
	}
	return s, err
}

// Title opens a configuration's main file.
func (s site) Title() string {
	size := units.ShowBytes(s.CacheBytes)
	return fmt.Sprintf("Written by cacheadvisor for %s with a cache of %s.", s.Policy.Key(), size)
}

// Slice is the slice size, or 0 for whole files.
func (s site) Slice() int64 { return s.Policy.Bytes("slice") }

// PassesRanges reports whether a miss on part of a file goes by uncached.
func (s site) PassesRanges() bool { return s.Policy.Word("range") == "pass" }

// Days is how long a video stays fresh if the origin does not say: the
// workload's period, within a month and a year.
func (s site) Days() int64 { return int64(min(365, max(30, math.Ceil(s.Traits.Period/86400)))) }

// Seconds is Days in seconds.
func (s site) Seconds() int64 { return s.Days() * 86400 }

// entryBytes is a low estimate of the mean stored object. An index that is too
// small evicts early while one too large costs little, and the traits do not
// say whether a video is one file or many segments.
func (s site) entryBytes() int64 {
	size := int64(mebibyte)
	for _, limit := range []int64{s.Slice(), s.Traits.VideoSize} {
		if limit > 0 {
			size = min(size, limit)
		}
	}
	return max(4096, size/2)
}

// entries is the number of objects to make room for in an index.
func (s site) entries() int64 { return s.CacheBytes/s.entryBytes() + 1 }

// counters is the number of objects that are not stored yet but whose requests
// must be counted, when the given request stores an object.
func (s site) counters(uses int64) int64 {
	const perEntryAndUse = 5
	count := float64(s.entries() * perEntryAndUse * (uses - 1))
	if catalogue := s.Traits.CatalogueBytes(); catalogue > 0 {
		count = min(count, catalogue/float64(s.entryBytes()))
	}
	return int64(count)
}

// notes puts those that hold for every proxy around one proxy's own.
func (s site) notes(own []string) []string {
	notes := append(own,
		fmt.Sprintf("Viewers connect to port %d over plain HTTP. "+
			"Videos stay fresh for %d days and playlists (.m3u8, .mpd) for a second or not at all, "+
			"unless the origin's Cache-Control says otherwise; the prediction assumes that videos do not expire.",
			s.Port, s.Days()),
		"The prediction counts the bytes that are watched. A player that asks for `bytes=0-` and hangs up "+
			"also costs what was buffered on the way, often several megabytes.",
		"Whatever the origin does not mark private or no-store may be served to any viewer, whatever their cookies.",
		"The query string is part of the cache key. If it holds a token for each viewer, "+
			"check the token and take it out of the key, or nothing will be shared.",
	)
	if s.Upstream.Placeholder {
		first := "The origin " + placeholder + " is a placeholder: pass --origin, or edit the lines marked PLACEHOLDER."
		return append([]string{first}, notes...)
	}
	return notes
}

// sizeText writes bytes as nginx, Varnish and Traffic Server's slice plugin read them.
func sizeText(bytes int64) string {
	switch {
	case bytes%mebibyte == 0:
		return strconv.FormatInt(bytes/mebibyte, 10) + "m"
	case bytes%1024 == 0:
		return strconv.FormatInt(bytes/1024, 10) + "k"
	}
	return strconv.FormatInt(bytes, 10)
}
