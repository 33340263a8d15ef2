package proxyconfig

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/proxymemory"
)

type trafficServerValues struct {
	site
	Promote int64
	Records []record
}

// A record is one of Traffic Server's settings. Its name lacks the leading "proxy.config.".
type record struct {
	Name    string
	Value   any
	Comment string
}

func prepareTrafficServer(s site) (draft, error) {
	v := trafficServerValues{site: s, Promote: int64(s.Policy.Number("promote")), Records: records(s)}
	d := draft{values: v, files: []string{
		"/etc/trafficserver/records.config",
		"/etc/trafficserver/records.yaml",
		"/etc/trafficserver/storage.config",
		"/etc/trafficserver/remap.config",
		"/etc/trafficserver/headers.config",
		"/etc/trafficserver/redirects.lua",
		"/etc/trafficserver/logging.yaml",
	}}
	d.notes = []string{
		"Install the files, then: traffic_server -C verify_config && systemctl restart trafficserver",
		"Traffic Server 9 reads records.config. Version 10 reads records.yaml, and exits if records.config exists, " +
			"so delete that there. The files are tested on 9.2, and untested on 10.",
		lateChangeNote,
	}
	if s.Slice() == 0 {
		d.notes = append(d.notes, wholeViewsNote)
		return d, nil
	}
	d.notes = append(d.notes, slicedNote,
		"A view that meets slices of two versions of a file is cut short, and the old slices are then replaced.",
		"On Debian the slice plugin is in the package trafficserver-experimental-plugins.")
	return d, nil
}

func records(s site) []record {
	const lifetime = "The lifetime, in seconds, where the origin gives none."
	all := []record{
		{"admin.user_id", "trafficserver", ""},
		{"reverse_proxy.enabled", 1, ""},
		{"url_remap.remap_required", 1, ""},
		{"http.server_ports", strconv.Itoa(s.Port), ""},
		{"http.wait_for_cache", 1, "Listen only once the cache is ready."},
		{"http.transaction_active_timeout_in", 14400, "A viewer may take hours to read one response."},
		{"http.cache.required_headers", 0, lifetime},
		{"http.cache.heuristic_min_lifetime", s.Seconds(), ""},
		{"http.cache.heuristic_max_lifetime", s.Seconds(), ""},
		{"http.flow_control.enabled", 1, "Read from the origin no faster than the viewer takes it."},
		{"cache.min_average_object_size", s.Index.DirectoryStep(), "The directory has an entry for this many bytes."},
		{"cache.ram_cache.size", min(proxymemory.HotCopies, s.CacheBytes/8), "Copies of hot objects, in bytes."},
		{"cache.enable_read_while_writer", 1, "Viewers who miss the same object share one fetch."},
	}
	if s.KeepHost {
		all = append(all, record{"url_remap.pristine_host_hdr", 1, "Each host that viewers name is a site of its own."})
	}
	if s.Slice() == 0 {
		all = append(all,
			record{"http.cache.range.write", 1, "Store the whole file that headers.config asks for, not a range."},
			record{"http.background_fill_completed_threshold", 1.0, "Stop a fetch when its viewer leaves."})
	}
	if s.Upstream.TLS() {
		all = append(all,
			record{"ssl.client.verify.server.policy", "ENFORCED", "Check the origin's certificate."},
			record{"ssl.client.CA.cert.path", "/etc/ssl/certs/", ""},
			record{"ssl.client.CA.cert.filename", "ca-certificates.crt", ""})
	}
	if s.Upstream.TLS() && s.KeepHost {
		all = append(all, record{"ssl.client.sni_policy", "remap", "It bears the origin's name, not the viewer's."})
	}
	return all
}

// OwnKey reports whether the key differs from the URL at the origin.
func (v trafficServerValues) OwnKey() bool { return v.Token != "" || v.KeepHost }

// Type is the record's type in records.config.
func (r record) Type() string {
	switch r.Value.(type) {
	case string:
		return "STRING"
	case float64:
		return "FLOAT"
	}
	return "INT"
}

// YAML nests the records by the parts of their names, as records.yaml wants them.
func (v trafficServerValues) YAML() string {
	root := map[string]any{}
	for _, r := range v.Records {
		level, parts := root, strings.Split("records."+r.Name, ".")
		for _, part := range parts[:len(parts)-1] {
			if level[part] == nil {
				level[part] = map[string]any{}
			}
			level = level[part].(map[string]any)
		}
		level[parts[len(parts)-1]] = r.Value
	}
	return yamlText(root, "")
}

func yamlText(level map[string]any, indent string) (text string) {
	for _, name := range slices.Sorted(maps.Keys(level)) {
		switch value := level[name].(type) {
		case map[string]any:
			text += fmt.Sprintf("%s%s:\n%s", indent, name, yamlText(value, indent+"  "))
		case float64:
			text += fmt.Sprintf("%s%s: %.1f\n", indent, name, value)
		default:
			text += fmt.Sprintf("%s%s: %#v\n", indent, name, value)
		}
	}
	return text
}
