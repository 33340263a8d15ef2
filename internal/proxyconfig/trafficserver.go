package proxyconfig

var trafficServer = product{minCache: 128 * mebibyte, prepare: prepareTrafficServer, files: []string{
	"/etc/trafficserver/records.config",
	"/etc/trafficserver/storage.config",
	"/etc/trafficserver/remap.config",
	"/etc/trafficserver/headers.config",
	"/etc/trafficserver/logging.yaml",
}}

type trafficServerValues struct {
	site
	Promote, Buckets, EntryBytes int64
}

func prepareTrafficServer(s site) (any, []string, error) {
	v := trafficServerValues{site: s, Promote: int64(s.Policy.Number("promote")), EntryBytes: s.entryBytes() / 4}
	v.Buckets = min(1e9, s.entries()+2*s.counters(v.Promote))
	notes := []string{
		"These files are for Traffic Server 9. " +
			"Install them, then: traffic_server -C verify_config && systemctl restart trafficserver",
	}
	if s.Slice() > 0 {
		notes = append(notes,
			"On Debian the slice plugin is in the package trafficserver-experimental-plugins.",
			slicedNote,
			"A sliced request is always logged as a miss, so measure offload at the origin.")
	} else {
		notes = append(notes, wholeViewsNote)
	}
	return v, notes, nil
}

const wholeViewsNote = "A file is stored only when a viewer reads all of it in one request, " +
	"with no Range or with `bytes=0-`. " +
	"Players that fetch a file in several ranges, as Safari does, never fill this cache."
