package proxyconfig

import (
	"fmt"
	"regexp"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/proxymemory"
)

type nginxValues struct {
	site
	MinUses, VersionsZone int64
	// PrefixStarts are the offsets of the slices that are stored at once.
	PrefixStarts []int64
	// StartPort and RestPort are those of the inner servers.
	StartPort, RestPort int
	Gate                *gate
	NameServer          string
	// Key is the variables that name a video, and KeySteps the maps that take tokens out of it.
	Key      string
	KeySteps []keyStep
	// Inside is the file for conf.d, indented for the http block of a whole nginx.conf.
	Inside string
}

// A keyStep takes one run of tokens out of a variable, since a map replaces only once.
type keyStep struct{ From, To string }

var lineStart = regexp.MustCompile(`(?m)^(.)`)

func prepareNginx(s site) (d draft, err error) {
	v := nginxValues{
		site: s, MinUses: int64(s.Policy.Number("min-uses")), VersionsZone: proxymemory.NginxVersions,
		StartPort: s.Port + 1, RestPort: s.Port + 2,
	}
	for from := int64(0); from < s.Policy.Bytes("prefix"); from += s.Slice() {
		v.PrefixStarts = append(v.PrefixStarts, from)
	}
	v.Key, v.KeySteps = nginxKey(s)
	v.Gate, err = parseGate(s.AuthRequest)
	if err != nil {
		return d, err
	}
	v.NameServer, err = parseResolver(s.Resolver)
	if err != nil {
		return d, err
	}
	if v.NameServer != "" && !s.Upstream.NeedsLookup() {
		return d, badinput.Errorf("--resolver looks up the origin's name, and %s needs no name server; "+
			"give --origin a name, or leave --resolver out", s.Upstream.Host)
	}
	if s.ConfD {
		return draft{files: []string{"/etc/nginx/conf.d/cacheadvisor.conf"}, values: v, notes: v.notes()}, nil
	}
	inside, err := render("nginx site", v)
	v.Inside = lineStart.ReplaceAllString(inside, "    $1")
	return draft{files: []string{"/etc/nginx/nginx.conf"}, values: v, notes: v.notes()}, err
}

func nginxKey(s site) (key string, steps []keyStep) {
	key = "$request_uri"
	if s.Token != "" {
		const runsOfAFamily = 3
		key = "$cacheadvisor_key0"
		for _, name := range s.DropParams {
			runs := 1
			if strings.Contains(name, "*") {
				runs = runsOfAFamily
			}
			for range runs {
				steps = append(steps, keyStep{From: key, To: fmt.Sprintf("$cacheadvisor_key%d", len(steps)+1)})
				key = steps[len(steps)-1].To
			}
		}
	}
	return s.HostKey() + key, steps
}

// HostKey begins each of nginx's keys.
func (s site) HostKey() string {
	if s.KeepHost {
		return "$host"
	}
	return ""
}

// Target is what proxy_pass is given for the origin.
func (v nginxValues) Target() string {
	if v.NameServer != "" {
		return v.Upstream.Scheme + "://$cacheadvisor_origin"
	}
	return v.Upstream.Scheme + "://cacheadvisor_origin"
}

// SlicesInPlace reports whether one server both cuts the slices and fetches them.
func (v nginxValues) SlicesInPlace() bool { return v.Slice() > 0 && v.PrefixStarts == nil }

// LogPath keeps the lines of a file in conf.d apart from the other sites'.
func (v nginxValues) LogPath() string {
	if v.ConfD {
		return "/var/log/nginx/cacheadvisor.log"
	}
	return "/var/log/nginx/access.log"
}

// Buffer is the size of each of a response's three buffers.
func (v nginxValues) Buffer() int64 {
	const kibibyte = 1 << 10
	switch {
	case v.Slice() == 0:
		return 64 * kibibyte
	case v.Slice() < 64*kibibyte:
		return 4 * kibibyte
	}
	return 8 * kibibyte
}

// OpenFiles is how many a worker may need.
func (v nginxValues) OpenFiles() int64 {
	const least, most = 16384, 524288 // systemd's limit
	if !v.SlicesInPlace() {
		return least
	}
	return min(max(least, proxymemory.Viewers*v.Index.SlicesInAFile()), most)
}

// UsesTLS reports whether nginx speaks HTTPS to any server.
func (v nginxValues) UsesTLS() bool { return v.Upstream.TLS() || v.Gate != nil && v.Gate.TLS() }

func (v nginxValues) notes() []string {
	install := "This replaces nginx.conf; for a file to go beside other sites, add --conf-d."
	if v.ConfD {
		install = fmt.Sprintf("This goes in conf.d, and changes no other site. Only nginx.conf can raise the limits "+
			"that video needs: set `worker_rlimit_nofile %d;` and `worker_connections 4096;` there, "+
			"or long or busy responses will be cut off.", v.OpenFiles())
	}
	notes := []string{
		install + " Then: nginx -t && systemctl reload nginx",
		"max_size is enforced up to 10 seconds late, " +
			"so leave room on the disk for 10 seconds of traffic from the origin.",
	}
	switch {
	case v.NameServer != "":
		notes = append(notes, "nginx looks the origin's name up as its record expires. "+
			"That way it cannot keep connections open, so each fetch makes a new one.")
	case v.Upstream.NeedsLookup():
		notes = append(notes, "nginx looks the origin's name up only when it starts or reloads. "+
			"If its addresses change, as those of cloud storage and load balancers do, add --resolver.")
	}
	if v.Gate != nil {
		notes = append(notes, "Every GET and HEAD, hits too, is first put to "+v.Gate.Authority+v.Gate.Path+
			". A 2xx answer allows it, 401 or 403 refuses it, and any other gives the viewer a 500.")
	}
	if v.Slice() == 0 {
		return append(notes, lateChangeNote)
	}
	return append(notes, slicedNote,
		"A response takes more memory with each slice, until it ends. Players that read a long video in one "+
			"request, as browsers may, cost less with larger slices.",
		"To keep the slices of two versions apart, nginx asks the origin for the ETag of a file in use, with a HEAD "+
			"every 10 seconds. Views that start before it has seen a change may be cut short. Segments "+
			"(.ts, .m4s and the like) are not checked, and must not change under one URL.")
}
