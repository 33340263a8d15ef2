package proxyconfig

import (
	"fmt"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

type varnishValues struct {
	site
	NukeLimit int64
	// Transient is the room for responses that are passed on and not stored.
	Transient int64
}

func prepareVarnish(s site) (draft, error) {
	if s.Upstream.TLS() {
		return draft{}, badinput.Errorf("open source Varnish cannot fetch over HTTPS; "+
			"give an http:// origin, such as a local TLS tunnel to %s, or choose another proxy", s.Upstream.Authority)
	}
	const leastTransient, filesInTransit = 1024 * mebibyte, 16
	transient := max(leastTransient, s.CacheBytes/20, min(s.CacheBytes, filesInTransit*s.Catalogue.FileBytes))
	v := varnishValues{
		site: s, NukeLimit: min(1e9, max(1000, s.Index.Objects())), Transient: transient / mebibyte * mebibyte,
	}
	d := draft{values: v, notes: v.notes(), files: []string{
		"/etc/varnish/default.vcl",
		"/etc/systemd/system/varnish.service.d/cache.conf",
		"/etc/varnish/ncsa.format",
		"/etc/systemd/system/varnishncsa.service.d/format.conf",
	}}
	if s.Upstream.NeedsLookup() {
		d.files = append(d.files, "/etc/varnish/find-origin.sh")
	}
	return d, nil
}

func (v varnishValues) notes() []string {
	notes := []string{
		"Install the files, then: systemctl daemon-reload && systemctl restart varnish varnishncsa",
		"Varnish starts empty after every restart. " +
			"Its cache is put in memory if that fits in --ram, or else in a file.",
		fmt.Sprintf("What Varnish passes on without storing it, it fetches at full speed, however slow the viewer. "+
			"That goes to a file of %s beside the cache, and responses are cut off while the file is full. "+
			"From Varnish 7.3, add `-p transit_buffer=1M` to fetch at the viewer's pace (untested).",
			units.ShowBytes(v.Transient)),
		"The origin gets no cookies, so it cannot decide by them who may watch.",
		"When a viewer leaves early, varnishncsa logs the whole response's size, " +
			"so the log overstates what was watched.",
		lateChangeNote,
	}
	if v.Upstream.NeedsLookup() {
		notes = append(notes, "Varnish looks up no names as it runs. find-origin.sh lists the origin's addresses "+
			"at each start and reload, so when they change: systemctl reload varnish")
	}
	if v.PassesRanges() {
		notes = append(notes, "Varnish cannot stop a fetch when the viewer leaves. "+
			"The prediction holds for players that ask only for the bytes they play; with players that ask for "+
			"`bytes=0-` and hang up, as browsers do, expect the result of varnish:range=fetch.")
	}
	return notes
}
