package proxyconfig

import (
	"flag"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cacheadvisor/internal/badinput"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed 0 draws a new one

func TestGoodOrigins(t *testing.T) {
	for text, want := range map[string]string{
		"https://Videos.Example.com/": "videos.example.com:443",
		"http://10.0.0.5:8000":        "10.0.0.5:8000",
		"http://[::1]":                "[::1]:80",
		"http://media_1":              "media_1:80",
	} {
		got, err := parseOrigin(text)
		if err != nil || got.Address() != want {
			t.Errorf("%s: got %s, %v", text, got.Address(), err)
		}
	}
}

func TestBadOrigins(t *testing.T) {
	for _, text := range []string{
		"example.com", "ftp://example.com", "http://", " http://a", "http://a\n", "http://a;include x", `http://a"`,
		"http://$host", "http://a#b", "http://a/videos", "http://a?x", "http://user:secret@a",
		"http://a:0", "http://a:65536", "http://a:", "http://a..b", "https://10.0.0.5", "http://-a",
		"http://1.2.3.256", "http://8080", "http://[1.2.3.4]", "http://[::1%eth0]", "http://[:]",
		"http://bücher.example", "http://" + strings.Repeat("a.", 127) + "a",
	} {
		err := CheckOrigin(text)
		if !badinput.Is(err) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestNoAcceptedOriginHoldsSyntax(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		good := rapid.SampledFrom([]string{"http://a.example:81/", "http://[::1]:81"}).Draw(t, "good")
		at := rapid.IntRange(0, len(good)).Draw(t, "at")
		o, err := parseOrigin(good[:at] + rapid.StringN(1, 2, -1).Draw(t, "inserted") + good[at:])
		rest := strings.Trim(o.Scheme+o.Host+o.Authority, "abcdefghijklmnopqrstuvwxyz0123456789.-_:[]")
		if err == nil && rest != "" {
			t.Fatalf("accepted %+v", o)
		}
	})
}
