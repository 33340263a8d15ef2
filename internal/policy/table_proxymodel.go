package policy

import (
	"errors"

	"cacheadvisor/internal/policy/proxymodel"
	"cacheadvisor/internal/sim"
)

var nginxEntry = &Entry{
	Name:        "nginx",
	Source:      "nginx 1.22",
	Description: "Stock nginx: one LRU queue of whole files or slices, stored on the Nth request.",
	Set:         "nginx",
	Params: []Param{
		size("slice", "0", 16<<10, "slice size; 0 caches whole files").try("0", "256KiB", "1MiB", "4MiB"),
		whole("min-uses", 1, 1, 100, "proxy_cache_min_uses").try("1", "2", "3", "4", "6"),
		size("prefix", "0", 1, "bytes at the start of a file whose slices are stored on the first request").
			try("0", "512KiB", "4MiB"),
	},
	Also: []string{"min-uses=2", "slice=1MiB", "slice=1MiB:min-uses=2", "slice=1MiB:min-uses=3:prefix=512KiB"},
	check: func(s Spec) error {
		prefix, slice := s.Bytes("prefix"), s.Bytes("slice")
		switch {
		case prefix > 0 && (slice == 0 || s.Number("min-uses") == 1):
			return errors.New("a prefix needs slices and min-uses of 2 or more, " +
				"as in nginx:slice=1MiB:min-uses=3:prefix=2MiB")
		case prefix > 256*slice:
			return errors.New("a prefix can be at most 256 slices; use larger slices")
		}
		return nil
	},
	fitStart: func(s Spec, bytes int64) (string, int64) {
		slice := max(1, s.Bytes("slice"))
		return "prefix", (bytes + slice - 1) / slice * slice
	},
	build: func(s Spec) sim.Factory {
		return proxymodel.Nginx(s.Bytes("slice"), int(s.Number("min-uses")), s.Bytes("prefix"))
	},
}

var varnishEntry = &Entry{
	Name:        "varnish",
	Source:      "Varnish Cache 7.1",
	Description: "Open source Varnish: LRU of whole files, fetched whole even for a range.",
	Set:         "varnish",
	Params:      []Param{oneOf("range", "what a miss on part of a file does", "fetch", "pass").try("fetch", "pass")},
	Also:        []string{"range=pass"},
	build:       func(s Spec) sim.Factory { return proxymodel.Varnish(s.Word("range") == "pass") },
}

var trafficServerEntry = &Entry{
	Name:        "trafficserver",
	Source:      "Apache Traffic Server 9.2",
	Description: "Traffic Server: a circular disk (FIFO) of whole responses or slices, with optional promotion.",
	Set:         "trafficserver",
	Params: []Param{
		size("slice", "0", 256<<10, "block size of the slice plugin; 0 stores only whole responses").
			try("0", "256KiB", "1MiB", "4MiB"),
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
		return proxymodel.TrafficServer(s.Bytes("slice"), int(s.Number("promote")))
	},
}

// SquidSwapLow is the percentage of its cache_dir that Squid purges down to.
const SquidSwapLow = proxymodel.SquidSwapLow

var squidEntry = &Entry{
	Name:        "squid",
	Source:      "Squid 5.7",
	Description: "Squid: whole files under LRU, LFUDA or GDSF; a range miss passes through or fetches the file.",
	Set:         "squid",
	Params: []Param{
		oneOf("replace", "cache_replacement_policy", "lru", "lfuda", "gdsf").try("lru", "lfuda", "gdsf"),
		oneOf("range", "what a miss on part of a file does", "pass", "fetch").try("pass", "fetch"),
	},
	Also:  []string{"replace=lfuda", "replace=lfuda:range=fetch"},
	build: func(s Spec) sim.Factory { return proxymodel.Squid(s.Word("replace"), s.Word("range") == "pass") },
}
