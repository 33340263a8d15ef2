package proxy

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
	v := squidValues{site: s, Replacement: "lru", Megabytes: s.CacheBytes / mebibyte, SwapLow: policy.SquidSwapLow,
		Folders: min(256, s.entries()/filesPerFolder+1), Minutes: s.Days() * 24 * 60}
	v.LargestKB = v.Megabytes * 1024 * policy.SquidSwapLow / 100
	if rule := s.Policy.Word("replace"); rule != "lru" {
		v.Replacement = "heap " + strings.ToUpper(rule)
	}
	notes := []string{
		"This replaces squid.conf. Then: squid -k parse && systemctl restart squid",
		"The byte counts in Squid's log include the response headers.",
	}
	if s.PassesRanges() {
		notes = append(notes, wholeViewsNote)
	}
	return v, notes, nil
}
