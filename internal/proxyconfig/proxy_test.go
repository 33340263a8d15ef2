package proxyconfig

import (
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/model"
)

// everySetting lists all the combinations of the values that tuning tries.
func everySetting(name string) []policy.Spec {
	specs := []policy.Spec{policy.MustParse(name)}
	for _, param := range specs[0].Params {
		for _, spec := range specs {
			for _, text := range param.Try {
				if changed, err := spec.With(param.Name, text); err == nil {
					specs = append(specs, changed)
				}
			}
		}
	}
	return policy.Distinct(specs)
}

func from(origin string) Options { return Options{Origin: origin} }

func configure(t *testing.T, r Request) Config {
	t.Helper()
	config, err := Configure(r)
	if err != nil {
		t.Fatal(err)
	}
	return config
}

func TestEverySettingHasItsOwnFiles(t *testing.T) {
	for _, name := range policy.Proxies() {
		for _, spec := range everySetting(name) {
			config := configure(t, Request{Policy: spec, CacheBytes: 500e9})
			titled := strings.Contains(config.Files[0].Content, spec.Key())
			if config.Proxy != name || config.Policy != spec.Key() || !titled {
				t.Errorf("%s is labelled %s, %s", spec.Key(), config.Proxy, config.Policy)
			}
			for _, file := range config.Files {
				inText := strings.Contains(config.Text(), file.Name+" =====\n"+file.Content)
				if !strings.HasSuffix(file.Content, "\n") || !inText {
					t.Errorf("%s: %s is not whole in the text", spec.Key(), file.Name)
				}
			}
		}
	}
}

func TestSettingsAndSizesReachTheFiles(t *testing.T) {
	clips := model.Traits{Objects: 1e7, VideoSize: 200e3, Period: 90 * 86400}
	few := model.Traits{Objects: 1000, VideoSize: 600e6}
	for _, c := range []struct {
		spec   string
		traits model.Traits
		want   []string
	}{
		{"nginx", model.Traits{}, []string{"keys_zone=cacheadvisor:120m max_size=488281250k", "valid 200 30d"}},
		{"nginx", clips, []string{"keys_zone=cacheadvisor:626m", "valid 200 90d"}},
		{"nginx:slice=1MiB:min-uses=4", model.Traits{},
			[]string{"keys_zone=cacheadvisor:2862m", "slice 1m;", "min_uses 4;"}},
		{"nginx:slice=1MiB:min-uses=4", few, []string{"keys_zone=cacheadvisor:191m"}},
		{"nginx:slice=100kB:min-uses=3:prefix=150kB", few,
			[]string{"~^bytes=0- cacheadvisor_start;\n        ~^bytes=100000- cacheadvisor_start;\n    }"}},
		{"varnish:range=pass", few, []string{"video.bin,488281250k", "return (pass)"}},
		{"trafficserver:slice=1MiB:promote=3", clips,
			[]string{"--blockbytes=1048576", "--hits=3", "min_lifetime INT 7776000"}},
		{"squid:replace=gdsf:range=fetch", few,
			[]string{"heap GDSF", "squid 476837 15 256", "range_offset_limit none"}},
	} {
		text := configure(t, Request{
			Policy: policy.MustParse(c.spec), CacheBytes: 500e9,
			Catalogue: proxymemory.CatalogueOf(c.traits, nil), Period: c.traits.Period,
		}).Text()
		for _, want := range c.want {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q:\n%s", c.spec, want, text)
			}
		}
	}
}

func TestPlaceholderIsMarkedOnlyWithoutAnOrigin(t *testing.T) {
	for _, name := range policy.Proxies() {
		for origin, marked := range map[string]bool{"": true, "http://videos.example.com": false} {
			var files string
			config := configure(t, Request{Policy: policy.MustParse(name), CacheBytes: 1e9, Options: from(origin)})
			for _, file := range config.Files {
				files += file.Content
			}
			hasMark, hasOrigin := strings.Contains(files, "PLACEHOLDER"), strings.Contains(files, "videos.example.com")
			if hasMark != marked || hasOrigin == marked {
				t.Errorf("%s with origin %q:\n%s", name, origin, files)
			}
		}
	}
}

func TestProxyAvoidsTheOriginsPort(t *testing.T) {
	request := Request{Policy: policy.MustParse("nginx"), CacheBytes: 1e9, Options: from("http://localhost:8080")}
	text := configure(t, request).Text()
	if !strings.Contains(text, "listen 8090;") {
		t.Errorf("the proxy would be its own origin:\n%s", text)
	}
}

func TestBadRequestsNameTheWayOut(t *testing.T) {
	for want, r := range map[string]Request{
		"name one of nginx":  {Policy: policy.MustParse("pcma"), CacheBytes: 1e9},
		"not a proxy's":      {},
		"from 128MiB":        {Policy: policy.MustParse("trafficserver"), CacheBytes: 1e8},
		"to 1PB":             {Policy: policy.MustParse("nginx"), CacheBytes: 1 << 62},
		"an http:// origin":  {Policy: policy.MustParse("varnish"), CacheBytes: 1e9, Options: from("https://a.test")},
		"write it as https:": {Policy: policy.MustParse("squid"), CacheBytes: 1e9, Options: from("example.com")},
	} {
		_, err := Configure(r)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEquivalent(t *testing.T) {
	for text, want := range map[string]string{
		"lru": "nginx", "lru:slice=1MiB": "nginx:slice=1MiB", "lru:admit=2": "nginx:min-uses=2",
		"fifo": "trafficserver", "fifo:slice=1MiB:admit=2": "trafficserver:slice=1MiB:promote=2",
		"gdsf": "squid:replace=gdsf:range=fetch", "lfuda": "squid:replace=lfuda:range=fetch", "varnish": "varnish",
		"lru:slice=10%": "", "lru:slice=4096": "", "fifo:admit=2": "", "gdsf:slice=1MiB": "", "lfuda:admit=2": "",
		"pcma": "", "sieve": "",
	} {
		got, ok := Equivalent(policy.MustParse(text))
		if got.Text != want || ok != (want != "") {
			t.Errorf("%s: got %q, %v; want %q", text, got.Text, ok, want)
		}
	}
}
