package policy

import (
	"errors"

	"cacheadvisor/internal/sim"
)

// These entries model real proxies under the configurations that
// internal/proxyconfig emits. The overheads were measured on Debian 12's packages.

var nginxEntry = &Entry{
	Name: "nginx", Set: "nginx", Source: "nginx 1.22",
	Description: "Stock nginx: one LRU queue of whole files or slices, stored on the Nth request.",
	Params: []Param{
		size("slice", "0", 16<<10, false, "slice size; 0 caches whole files").try("0", "256KiB", "1MiB", "4MiB"),
		whole("min-uses", 1, 1, 100, "proxy_cache_min_uses").try("1", "2", "3", "4", "6"),
		size("prefix", "0", 1, false, "bytes at the start of a file whose slices are stored on the first request").try("0", "512KiB", "4MiB"),
	},
	Also: []string{"min-uses=2", "slice=1MiB", "slice=1MiB:min-uses=2", "slice=1MiB:min-uses=3:prefix=512KiB"},
	check: func(s Spec) error {
		switch prefix, slice := s.Bytes("prefix"), s.Bytes("slice"); {
		case prefix > 0 && (slice == 0 || s.Number("min-uses") == 1):
			return errors.New("a prefix needs slices and min-uses of 2 or more, as in nginx:slice=1MiB:min-uses=3:prefix=2MiB")
		case prefix > 256*slice:
			return errors.New("a prefix can be at most 256 slices; use larger slices")
		}
		return nil
	},
	fitStart: func(s Spec, bytes int64) (string, int64) { return "prefix", roundUp(bytes, max(1, s.Bytes("slice"))) },
	build: func(s Spec) sim.Factory {
		st := storage{slice: s.length("slice"), uses: int(s.Number("min-uses")), footprint: inBlocks}
		return runOptions{storage: st, refresh: true, prefix: s.Bytes("prefix"), fetchSlices: s.Bytes("slice") > 0, managed: true}.factory()
	},
}

// inBlocks is a file on disk: a header, the body, and the rest of its last block.
func inBlocks(size int64) int64 { return roundUp(size+700, 4096) }

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

var varnishEntry = &Entry{
	Name: "varnish", Set: "varnish", Source: "Varnish Cache 7.1",
	Description: "Open source Varnish: LRU of whole files, fetched whole even for a range.",
	Params:      []Param{oneOf("range", "what a miss on part of a file does", "fetch", "pass").try("fetch", "pass")},
	Also:        []string{"range=pass"},
	build: func(s Spec) sim.Factory {
		return storage{fullOnly: s.Word("range") == "pass", footprint: inBlocks}.with(queueRule(true))
	},
}

var trafficServerEntry = &Entry{
	Name: "trafficserver", Set: "trafficserver", Source: "Apache Traffic Server 9.2",
	Description: "Traffic Server: a circular disk (FIFO) of whole responses or slices, with optional promotion.",
	Params: []Param{
		size("slice", "0", 256<<10, false, "block size of the slice plugin; 0 stores only whole responses").try("0", "256KiB", "1MiB", "4MiB"),
		whole("promote", 1, 1, 100, "store on this request (cache_promote)").try("1", "2", "3", "4"),
	},
	Also: []string{"slice=1MiB:promote=2"},
	check: func(s Spec) error {
		switch {
		case s.Bytes("slice") > 32<<20:
			return errors.New("the slice plugin takes blocks of at most 32MiB")
		case s.Bytes("slice") == 0 && s.Number("promote") > 1:
			return errors.New("promotion is modelled only with slices, as in trafficserver:slice=1MiB:promote=2")
		}
		return nil
	},
	build: func(s Spec) sim.Factory {
		st := storage{slice: s.length("slice"), uses: int(s.Number("promote")), footprint: inFragments,
			usable: func(capacity int64) int64 { return max(0, capacity-min(4<<20, capacity/32)) }}
		if s.Bytes("slice") == 0 {
			st.fullOnly = true
			return st.with(queueRule(false))
		}
		return runOptions{storage: st, fetchSlices: true}.factory()
	},
}

// inFragments is an object in Traffic Server: fragments of 1 MiB, the last one
// padded to a unit that grows with its size.
func inFragments(size int64) int64 {
	full, rest := size/(1<<20)*(1<<20), size%(1<<20)+1024
	switch {
	case rest > 256<<10 || size == 1<<20:
		return full + roundUp(rest, 32<<10)
	case rest > 32<<10:
		return full + roundUp(rest, 4<<10)
	}
	return full + roundUp(rest, 512)
}

// SquidSwapLow is the percentage of its cache_dir that Squid purges down to.
const SquidSwapLow = 90

var squidEntry = &Entry{
	Name: "squid", Set: "squid", Source: "Squid 5.7",
	Description: "Squid: whole files under LRU, LFUDA or GDSF; a range miss passes through or fetches the file.",
	Params: []Param{
		oneOf("replace", "cache_replacement_policy", "lru", "lfuda", "gdsf").try("lru", "lfuda", "gdsf"),
		oneOf("range", "what a miss on part of a file does", "pass", "fetch").try("pass", "fetch"),
	},
	Also: []string{"replace=lfuda", "replace=lfuda:range=fetch"},
	build: func(s Spec) sim.Factory {
		st := storage{fullOnly: s.Word("range") == "pass", footprint: inBlocks,
			usable: func(capacity int64) int64 { return capacity / 100 * SquidSwapLow }}
		if s.Word("replace") == "lru" {
			return st.with(queueRule(true))
		}
		return st.with(greedyDualRule(s.Word("replace") == "gdsf"))
	},
}
