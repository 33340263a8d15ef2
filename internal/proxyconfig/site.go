package proxyconfig

import (
	"fmt"
	"math"
	"strconv"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/proxymemory"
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
	// Token matches the names of the parameters that the key leaves out; it is empty if there are none.
	Token  string
	Index  proxymemory.Cache
	Memory Memory
}

func newSite(r Request) (s site, err error) {
	flag := r.nginxFlag()
	if flag != "" && r.Policy.Name != "nginx" {
		return s, badinput.Errorf("%s is for nginx alone, and this is a setting of %s; "+
			"leave it out, or name a setting such as nginx:slice=1MiB", flag, r.Policy.Name)
	}
	s = site{Request: r, Port: 8080}
	s.Index = proxymemory.Cache{Policy: r.Policy, Bytes: r.CacheBytes, Catalogue: r.Catalogue}
	s.Memory = memoryOf(s.Index, r.RAM)
	s.Upstream, err = parseOrigin(r.Origin)
	if err != nil {
		return s, err
	}
	if s.Upstream.Port/10 == s.Port/10 {
		s.Port = 8090 // the origin may be on this machine
	}
	s.Token, err = tokenPattern(r.DropParams, r.KeepParams)
	return s, err
}

// Title opens a configuration's main file.
func (s site) Title() string {
	size := units.ShowBytes(s.CacheBytes)
	return fmt.Sprintf("Written by cacheadvisor for %s with a cache of %s.", s.Policy.Key(), size)
}

// Placeholder ends a line that names the origin, if none was given.
func (s site) Placeholder() string {
	if s.Upstream.Placeholder {
		return "  # PLACEHOLDER: your origin"
	}
	return ""
}

// Slice is the slice size, or 0 for whole files.
func (s site) Slice() int64 { return s.Policy.Bytes("slice") }

// PassesRanges reports whether a miss on part of a file goes by uncached.
func (s site) PassesRanges() bool { return s.Policy.Word("range") == "pass" }

// Days is how long a video stays fresh if the origin does not say: the
// workload's period, within a month and a year.
func (s site) Days() int64 { return int64(min(365, max(30, math.Ceil(s.Period/86400)))) }

// Seconds is Days in seconds.
func (s site) Seconds() int64 { return s.Days() * 86400 }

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
