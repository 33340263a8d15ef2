// Package proxyconfig turns a setting of nginx, Varnish, Traffic Server or Squid
// into that proxy's configuration. Each proxy has a file here that works out its
// figures and notes, and a template for each file that the operator installs.
//
// The models in internal/policy predict what these configurations do, so change
// the two together: the tests behind the e2e tag run the real proxies and compare.
package proxyconfig

import (
	"embed"
	"fmt"
	"path"
	"strings"
	"text/template"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Request asks for the configuration of one proxy setting.
type Request struct {
	Policy     policy.Spec
	CacheBytes int64
	// Origin is a URL; without one the configuration holds a marked placeholder.
	Origin string
	// Traits size the configuration. They are zero if no workload is known.
	Traits model.Traits
}

// A File is one file of a configuration, named by its path on Debian.
type File struct {
	Name    string `json:"name"`
	Content string `json:"content"`
}

// A Config is what an operator installs, and what to know before doing so.
type Config struct {
	Proxy  string   `json:"proxy"`
	Policy string   `json:"policy"`
	Files  []File   `json:"files"`
	Notes  []string `json:"notes"`
}

// A product is one real proxy.
type product struct {
	minCache int64
	// files are paths; each is written by the template of its base name.
	files []string
	// prepare returns what the templates read, and the notes for this proxy.
	prepare func(site) (values any, notes []string, err error)
}

var products = map[string]product{"nginx": nginx, "varnish": varnish, "trafficserver": trafficServer, "squid": squid}

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(templateFuncs).ParseFS(templateFiles, "templates/*"))

var templateFuncs = template.FuncMap{"size": sizeText, "count": units.ShowCount[int64]}

// Configure writes the configuration for a setting of one of the four proxies.
func Configure(r Request) (Config, error) {
	if r.Policy.Entry == nil || !policy.IsProxy(r.Policy.Name) {
		return Config{}, badinput.Errorf("%q is not a proxy's setting; name one of %s, as in nginx:slice=1MiB",
			r.Policy.Text, strings.Join(policy.Proxies(), ", "))
	}
	p := products[r.Policy.Name]
	if r.CacheBytes < p.minCache || r.CacheBytes > maxCache {
		return Config{}, badinput.Errorf("%s cannot run a cache of %s; give a size from %s to %s",
			r.Policy.Name, units.ShowBytes(r.CacheBytes), units.ExactBytes(p.minCache), units.ExactBytes(maxCache))
	}
	s, err := newSite(r)
	if err != nil {
		return Config{}, err
	}
	values, notes, err := p.prepare(s)
	if err != nil {
		return Config{}, err
	}
	config := Config{Proxy: r.Policy.Name, Policy: r.Policy.Key(), Notes: s.notes(notes)}
	for _, name := range p.files {
		var content strings.Builder
		if err := templates.ExecuteTemplate(&content, path.Base(name), values); err != nil {
			return Config{}, err
		}
		config.Files = append(config.Files, File{name, content.String()})
	}
	return config, nil
}

// Text is the notes, as comments, and then every file. For a proxy with one
// file, the text can be installed as that file.
func (c Config) Text() string {
	var text strings.Builder
	for _, note := range c.Notes {
		line := "# *"
		for word := range strings.FieldsSeq(note) {
			if len(line)+len(word) >= 80 {
				text.WriteString(line + "\n")
				line = "#  "
			}
			line += " " + word
		}
		text.WriteString(line + "\n")
	}
	for _, file := range c.Files {
		fmt.Fprintf(&text, "\n# ===== %s =====\n%s", file.Name, file.Content)
	}
	return text.String()
}
