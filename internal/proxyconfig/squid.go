package proxyconfig

import (
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/units"
)

type squidValues struct {
	site
	Replacement string
	// Directories each hold Megabytes, in Folders of 256 folders.
	Directories                                   []string
	Megabytes, Folders                            int64
	LargestKB, MeanKB, HotCopiesMB, Minutes, Keep int64
}

func prepareSquid(s site) (draft, error) {
	// Squid asserts beyond 2^24 objects in a directory.
	const objectsPerDirectory, mostDirectories, filesPerFolder = 16_000_000, 63, 256 * 256
	objects := s.Index.Objects()
	count := objects/objectsPerDirectory + 1
	if count > mostDirectories {
		return draft{}, badinput.Errorf("Squid cannot index the %s objects that a cache of %s may hold; "+
			"spread it over several machines, or choose another proxy",
			units.ShowCount(objects), units.ShowBytes(s.CacheBytes))
	}
	v := squidValues{
		site:        s,
		Replacement: "lru",
		Directories: []string{"/var/spool/squid"},
		Megabytes:   s.CacheBytes / mebibyte / count,
		Folders:     objects/count/filesPerFolder + 1,
		MeanKB:      s.CacheBytes / objects / 1024,
		HotCopiesMB: proxymemory.HotCopies / mebibyte,
		Minutes:     s.Days() * 24 * 60,
		Keep:        policy.SquidSwapLow,
	}
	v.LargestKB = v.Megabytes * 1024 * policy.SquidSwapLow / 100
	if count > 1 {
		v.Directories = nil
		for i := range count {
			v.Directories = append(v.Directories, "/var/spool/squid/video"+strconv.FormatInt(i+1, 10))
		}
	}
	if rule := s.Policy.Word("replace"); rule != "lru" {
		v.Replacement = "heap " + strings.ToUpper(rule)
	}
	return draft{files: []string{"/etc/squid/squid.conf"}, values: v, notes: v.notes()}, nil
}

func (v squidValues) notes() []string {
	notes := []string{
		"This replaces squid.conf. Then: squid -k parse && systemctl restart squid",
		"The sizes of responses in Squid's log include their headers.",
		"Squid cannot rewrite a redirect. One that names the origin loses its Location, " +
			"so have the origin redirect by path alone.",
		lateChangeNote,
	}
	if v.Upstream.TLS() {
		notes = append(notes, "Debian's package squid (GnuTLS) does not check the origin's certificate, "+
			"and TLS 1.3 is turned off because it failed there. Unless you trust the network to the origin, "+
			"use squid-openssl and delete tls-options from the cache_peer line.")
	}
	if !v.PassesRanges() {
		return append(notes, "Squid's log cannot count a fetch that outlasts its viewer, "+
			"so give `cacheadvisor verify` the origin's log too.")
	}
	return append(notes, wholeViewsNote,
		"While one viewer's fetch of a file is under way, "+
			"Squid answers another's range request with the whole file (status 200).")
}
