package proxyconfig

import (
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

var varnish = product{minCache: mebibyte, prepare: prepareVarnish, files: []string{
	"/etc/varnish/default.vcl",
	"/etc/systemd/system/varnish.service.d/cache.conf",
	"/etc/varnish/ncsa.format",
	"/etc/systemd/system/varnishncsa.service.d/format.conf",
}}

// varnishMemory is the largest cache that is kept in memory and not in a file.
const varnishMemory = 8 << 30

type varnishValues struct {
	site
	InMemory  bool
	NukeLimit int64
}

func prepareVarnish(s site) (any, []string, error) {
	if s.Upstream.TLS() {
		return nil, nil, badinput.Errorf("open source Varnish cannot fetch over HTTPS; "+
			"give an http:// origin, such as a local TLS tunnel to %s, or choose another proxy", s.Upstream.Authority)
	}
	v := varnishValues{site: s, InMemory: s.CacheBytes <= varnishMemory, NukeLimit: min(1e9, max(1000, s.entries()))}
	notes := []string{
		"Install the files, then: systemctl daemon-reload && systemctl restart varnish varnishncsa",
		"Varnish starts empty after every restart. " +
			"A cache of up to " + units.ExactBytes(varnishMemory) + " is put in memory, a larger one in a file.",
		"When a viewer leaves early, varnishncsa logs the whole response's size, " +
			"so the log overstates what was watched.",
	}
	if s.PassesRanges() {
		notes = append(notes, "Varnish cannot stop a fetch when the viewer leaves. "+
			"The prediction holds for players that ask only for the bytes they play; with players that ask for "+
			"`bytes=0-` and hang up, as browsers do, expect the result of varnish:range=fetch.")
	}
	return v, notes, nil
}
