// Package proxyconfig turns a setting of nginx, Varnish, Traffic Server or Squid
// into that proxy's configuration. Each proxy has a file here that works out its
// figures and notes, and a template for each file that the operator installs.
//
// All four keep the same promises: what is shared between viewers, for how long,
// and under which key. The scenarios behind the e2e tag spell those out and run
// them on the real proxies; where one cannot keep a promise, its notes say so.
//
// The models in internal/policy predict what these configurations do, so change
// the two together: the same tests compare them.
package proxyconfig

import (
	"embed"
	"fmt"
	"path"
	"strings"
	"text/template"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Request asks for the configuration of one proxy setting.
type Request struct {
	Policy     policy.Spec
	CacheBytes int64
	// RAM is the memory that the proxy may use; 0 for the default.
	RAM int64
	// Catalogue sizes the index, and Period, in seconds, sets the lifetime of videos.
	// They are zero if no workload is known.
	Catalogue proxymemory.Catalogue
	Period    float64
	Options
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
	Memory Memory   `json:"memory"`
	// Offload is what this configuration would save on the user's log, and OffloadWithoutTokens
	// the same with every token out of the key. Whoever has the log sets them.
	Offload              *float64 `json:"offload,omitempty"`
	OffloadWithoutTokens *float64 `json:"offload_without_tokens,omitempty"`
	// Warnings are among the notes too.
	Warnings []model.Warning `json:"warnings"`
}

// A product is one real proxy.
type product struct {
	minCache int64
	prepare  func(site) (draft, error)
}

// A draft is one proxy's part of a configuration.
type draft struct {
	// files are paths; each is written by the template of its base name, which reads values.
	files  []string
	values any
	notes  []string
}

var products = map[string]product{
	"nginx":         {mebibyte, prepareNginx},
	"varnish":       {mebibyte, prepareVarnish},
	"trafficserver": {128 * mebibyte, prepareTrafficServer},
	"squid":         {16 * mebibyte, prepareSquid},
}

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(templateFuncs).ParseFS(templateFiles, "templates/*/*"))

var templateFuncs = template.FuncMap{"size": sizeText, "count": units.ShowCount[int64], "slashed": forHeaderRewrite}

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
	d, err := p.prepare(s)
	if err != nil {
		return Config{}, err
	}
	config := Config{
		Proxy: r.Policy.Name, Policy: r.Policy.Key(), Notes: s.notes(d.notes), Memory: s.Memory,
		Warnings: []model.Warning{},
	}
	for _, warning := range s.warnings() {
		config.Warn(warning)
	}
	for _, name := range d.files {
		content, err := render(path.Base(name), d.values)
		if err != nil {
			return Config{}, err
		}
		config.Files = append(config.Files, File{name, content})
	}
	return config, nil
}

func render(name string, values any) (string, error) {
	var content strings.Builder
	err := templates.ExecuteTemplate(&content, name, values)
	return content.String(), err
}

// Warn adds a warning, and puts it first among the notes.
func (c *Config) Warn(warning model.Warning) {
	c.Warnings = append(c.Warnings, warning)
	c.Notes = append([]string{warning.Message}, c.Notes...)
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
