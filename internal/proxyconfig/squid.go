package proxyconfig

import (
	"strings"

	"cacheadvisor/internal/policy"
)

var squid = product{minCache: 16 * mebibyte, files: []string{"/etc/squid/squid.conf"}, prepare: prepareSquid}

type squidValues struct {
	site
	Replacement                            string
	Megabytes, LargestKB, Folders, Minutes int64
	SwapLow                                int
}

func prepareSquid(s site) (any, []string, error) {
	const filesPerFolder = 256 * 256
	v := squidValues{
		site:        s,
		Replacement: "lru",
		Megabytes:   s.CacheBytes / mebibyte,
		Folders:     min(256, s.entries()/filesPerFolder+1),
		Minutes:     s.Days() * 24 * 60,
		SwapLow:     policy.SquidSwapLow,
	}
	v.LargestKB = v.Megabytes * 1024 * policy.SquidSwapLow / 100
	if rule := s.Policy.Word("replace"); rule != "lru" {
		v.Replacement = "heap " + strings.ToUpper(rule)
	}
	notes := []string{
		"This replaces squid.conf. Then: squid -k parse && systemctl restart squid",
		"The byte counts in Squid's log include the response headers.",
	}
	if s.Upstream.TLS() {
		notes = append(notes, "Debian's package squid (GnuTLS) does not check the origin's certificate, "+
			"and TLS 1.3 is turned off because it failed there. Unless you trust the network to the origin, "+
			"use squid-openssl and delete tls-options from the cache_peer line.")
	}
	if s.PassesRanges() {
		notes = append(notes, wholeViewsNote,
			"While one viewer's fetch of a file is under way, "+
				"Squid answers another's range request with the whole file (status 200).")
	}
	return v, notes, nil
}
