package proxyconfig

import (
	"regexp"
	"strings"
	"testing"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
)

func TestOptionsHoldNoSyntax(t *testing.T) {
	texts := []string{"a b", "a;b", `a"b`, "a'b", "a\nb", "$a", "a|b", "a(", `a\`, "a#", "a{", "a%", "é", "a&b"}
	for _, text := range texts {
		for _, o := range []Options{
			{DropParams: []string{text}}, {DropParams: []string{"*"}, KeepParams: []string{text}},
			{AuthRequest: "http://gate/" + text}, {AuthRequest: "http://" + text}, {Resolver: "fe80::1%" + text},
		} {
			_, err := Configure(Request{Policy: policy.MustParse("nginx"), CacheBytes: 1e9, Options: o})
			if !badinput.Is(err) || !badinput.Is(o.Check()) {
				t.Errorf("%+v: got %v", o, err)
			}
		}
	}
}

func TestOptionsThatDoNotApplyAreRefused(t *testing.T) {
	for want, r := range map[string]Request{
		"--conf-d is for nginx":       {Policy: policy.MustParse("squid"), Options: Options{ConfD: true}},
		"--auth-request is for nginx": {Policy: policy.MustParse("varnish"), Options: Options{AuthRequest: "http://a"}},
		"give --origin a name":        {Policy: policy.MustParse("nginx"), Options: Options{Resolver: "127.0.0.53"}},
	} {
		r.CacheBytes = 1e9
		_, err := Configure(r)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPlaylistsAreTheLogReaders(t *testing.T) {
	pattern := regexp.MustCompile("(?i)" + site{}.PlaylistURL())
	for url, want := range map[string]bool{
		"/a.m3u8": true, "/A.M3U8?b=c": true, "/a.m3u": true, "/a.mpd": true, "/a.f4m": true, "/a.isml/Manifest": true,
		"/a.ism/manifest(format=m3u8-aapl)?b": true, "/a.mp4": false, "/a.mp4?from=b.m3u8": false,
		"/a.m3u8/1.ts": false, "/manifest/1.ts": false, "/manifesto": false, "/am3u8": false,
	} {
		ours, readers := pattern.MatchString(url), cachekey.NamedKind([]byte(url)) == cachekey.Playlist
		if ours != want || readers != want {
			t.Errorf("%s: a playlist to the configurations: %v; to the reader: %v", url, ours, readers)
		}
	}
}

func TestEveryConfigurationStatesItsMemory(t *testing.T) {
	for _, name := range policy.Proxies() {
		for _, spec := range everySetting(name) {
			for _, bytes := range []int64{100e9, 100e12} {
				config := configure(t, Request{Policy: spec, CacheBytes: bytes, RAM: 16e9})
				m := config.Memory
				isStated := strings.Contains(strings.Join(config.Notes, ""), m.String())
				warns := len(config.Warnings) == 1 && config.Warnings[0].Code == "memory"
				if m.Index <= 0 || m.Total != m.Index+m.Buffers || !isStated || warns != (m.Total > 16e9) {
					t.Errorf("%s at %d bytes: %+v, %v", spec.Key(), bytes, m, config.Warnings)
				}
			}
		}
	}
}

func TestVarnishKeepsVideosInMemoryOnlyIfTheyFit(t *testing.T) {
	for ram, want := range map[int64]string{0: "-s file,", 32e9: "-s malloc,"} {
		config := configure(t, Request{Policy: policy.MustParse("varnish"), CacheBytes: 8e9, RAM: ram})
		if !strings.Contains(config.Text(), want) || (config.Memory.Total > 8e9) != (ram > 0) {
			t.Errorf("with %d bytes of memory: %+v, and no %q", ram, config.Memory, want)
		}
	}
}

func TestSquidGetsEnoughDirectories(t *testing.T) {
	request := Request{
		Policy: policy.MustParse("squid"), CacheBytes: 40e12, Catalogue: proxymemory.Catalogue{FileBytes: 1e6},
	}
	lines := regexp.MustCompile(`(?m)^cache_dir aufs \S+ (\d+)`).FindAllStringSubmatch(configure(t, request).Text(), -1)
	if len(lines) != 6 || lines[5][1] != "6357828" { // MiB, or a sixth of the cache
		t.Errorf("for 40 million clips: %q", lines)
	}
	request.CacheBytes = 1e15
	if _, err := Configure(request); !badinput.Is(err) {
		t.Errorf("for a billion clips: %v", err)
	}
}

func TestTrafficServersTwoRecordFilesAgree(t *testing.T) {
	options := Options{Origin: "https://videos.example.com", KeepHost: true}
	files := configure(t, Request{Policy: policy.MustParse("trafficserver"), CacheBytes: 1e9, Options: options}).Files
	var path []string
	count := 0
	entry := regexp.MustCompile(`(?m)^( *)(\w+): ?"?([^"\n]*)`)
	for _, line := range entry.FindAllStringSubmatch(files[1].Content, -1) {
		path = append(path[:len(line[1])/2], line[2])
		if line[3] == "" {
			continue
		}
		count++
		name, value := strings.Join(path[1:], "."), strings.TrimSuffix(line[3], ".0")
		same := regexp.MustCompile(`(?m)^CONFIG proxy.config.` + name + ` \w+ ` + value + `$`)
		if path[0] != "records" || !same.MatchString(files[0].Content) {
			t.Errorf("%v is %s only in %s", path, value, files[1].Name)
		}
	}
	if want := strings.Count(files[0].Content, "\nCONFIG"); count != want {
		t.Errorf("%s has %d of %d records", files[1].Name, count, want)
	}
}
