//go:build e2e

package proxyconfig

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/model"
)

// These scenarios are about who may get what another viewer fetched.

func sharesNothingThatNeededAPassword(s stage) {
	s.serve("/members/", func(w http.ResponseWriter, request *http.Request) {
		if user, _, _ := request.BasicAuth(); user != "member" {
			w.Header().Set("WWW-Authenticate", `Basic realm="members"`)
			http.Error(w, "members only", http.StatusUnauthorized)
			return
		}
		sendClip(w, request, 0)
	})
	as := func(user string) string {
		return "Authorization: Basic " + base64.StdEncoding.EncodeToString([]byte(user+":secret"))
	}
	// HTTP lets a cache share the last three, but origins send them without meaning that.
	controls := []string{"", "max-age=600", "public, max-age=600", "s-maxage=600", "max-age=600, must-revalidate"}
	for _, control := range controls {
		for _, file := range []string{"film.mp4", "index.m3u8"} {
			for i, ranges := range []string{"Range: ", "Range: bytes=0-", "Range: bytes=300000-400000"} {
				line := fmt.Sprintf("GET /members/%d/%s?control=%s", i, file, url.QueryEscape(control))
				for range enough {
					if got := s.ask(line, ranges, as("member")); !got.served() {
						s.Errorf("%s %s: a member got %s", line, ranges, got.Status)
					}
				}
				for _, user := range []string{"", as("stranger")} {
					if got := s.ask(line, ranges, user); got.StatusCode != http.StatusUnauthorized {
						s.Errorf("%s %s: %q got %s", line, ranges, user, got.Status)
					}
				}
			}
		}
	}
}

func keepsCookiesApart(s stage) {
	fetches := s.serve("/cookies/", func(w http.ResponseWriter, request *http.Request) {
		switch {
		case strings.Contains(request.URL.Path, "greets"):
			w.Header().Set("Set-Cookie", "session="+request.UserAgent())
		case strings.Contains(request.URL.Path, "members") && request.Header.Get("Cookie") != "member=yes":
			http.Error(w, "members only", http.StatusForbidden)
			return
		}
		sendText(w, request, "film")
	})
	s.awaitHit(fetches, "GET /cookies/open.mp4", "Cookie: analytics=1")
	for _, file := range []string{"greets.mp4", "greets.mp4?control=public,max-age=600", "greets.m3u8"} {
		for range enough {
			s.ask("GET /cookies/"+file, "User-Agent: ann")
		}
		got := s.ask("GET /cookies/"+file, "User-Agent: bob")
		if !got.served() || strings.Contains(got.Header.Get("Set-Cookie"), "ann") {
			s.Errorf("%s: another viewer got %s and %v", file, got.Status, got.Header)
		}
	}
	for _, file := range []string{"members.mp4?control=private", "members.m3u8?control=private"} {
		for range enough {
			got := s.ask("GET /cookies/"+file, "Cookie: member=yes")
			if got.served() == s.admits("The origin gets no cookies") {
				s.Errorf("%s: a member got %s", file, got.Status)
			}
		}
		if got := s.ask("GET /cookies/" + file); got.StatusCode != http.StatusForbidden {
			s.Errorf("%s: a stranger got %s", file, got.Status)
		}
	}
}

func keysTokensAsAsked(s stage) {
	fetches := s.serve("/signed/", func(w http.ResponseWriter, request *http.Request) {
		query := request.URL.Query()
		switch {
		case !strings.HasPrefix(query.Get("token"), "valid"):
			w.Header().Set("Cache-Control", "max-age=600")
			http.Error(w, "wrong token", http.StatusForbidden)
		case strings.HasSuffix(request.URL.Path, ".m3u8"):
			sendText(w, request, "1.ts?token="+query.Get("token"))
		default:
			sendText(w, request, "film"+query.Get("v")+query.Get("tokens")+query.Get("X-Amz-Version"))
		}
	})
	for range enough {
		s.ask("GET /signed/a.mp4?v=1&token=wrong")
	}
	s.awaitHit(fetches, "GET /signed/a.mp4?v=1&token=valid") // which that refusal must not prevent

	dropped := s.DropParams != nil
	for _, query := range []string{
		"v=1&token=valid2", "token=valid3&v=1", "X-Amz-Date=1&token=valid4&v=1&x-amz-signature=a%2Fb",
	} {
		before := fetches.Load()
		got := s.ask("GET /signed/a.mp4?" + query)
		hit := fetches.Load() == before
		if got.body != "film1" || hit != dropped {
			s.Errorf("%s: got %q; from the cache: %v", query, got.body, hit)
		}
	}
	for query, want := range map[string]string{
		"v=2": "film2", "v=1&tokens=x": "film1x", "v=1&X-Amz-Version=y": "film1y",
	} {
		if got := s.ask("GET /signed/a.mp4?token=valid&" + query); got.body != want {
			s.Errorf("%s is another file, but got %q", query, got.body)
		}
	}
	got := s.ask("GET /signed/a.mp4?v=1")
	if got.served() != s.admits("served to anyone") || got.served() != dropped {
		s.Errorf("a viewer with no token got %s", got.Status)
	}

	s.awaitHit(fetches, "GET /signed/a.m3u8?control=max-age=600&token=valid1")
	if got := s.ask("GET /signed/a.m3u8?control=max-age=600&token=valid2"); got.body != "1.ts?token=valid2" {
		s.Errorf("a viewer got the playlist %q", got.body)
	}
}

func keysHostsAsAsked(s stage) {
	fetches := s.serve("/hosts/", func(w http.ResponseWriter, request *http.Request) {
		name, _, _ := strings.Cut(request.Host, ":")
		sendText(w, request, name)
	})
	for _, line := range []string{"GET /hosts/a.mp4", "GET /hosts/a.m3u8?control=max-age=600"} {
		for _, host := range []string{"one.test", "two.test", "one.test"} {
			want := "127.0.0.1"
			if s.KeepHost {
				want = host
			}
			if got := s.awaitHit(fetches, line, "Host: "+host); got.body != want {
				s.Errorf("%s of %s: got that of %s", line, host, got.body)
			}
		}
	}
}

// logsTheKey checks that the log reader can rebuild the proxy's key: it finds the tokens,
// and the hosts only if they are kept apart.
func logsTheKey(s stage) {
	s.serve("/logged/", func(w http.ResponseWriter, request *http.Request) { sendClip(w, request, 0) })
	s.ask("GET /logged/a.mp4?signature=1", "Host: three.test")
	s.ask("GET /logged/a.mp4?signature=2", "Host: four.test:8080")
	log, err := accesslog.Read(s.Context(), []string{s.wholeLog()}, accesslog.Options{})
	s.must(err)
	isUnreadable := slices.ContainsFunc(log.Warnings, func(w model.Warning) bool { return w.Code == "unreadable" })
	if (log.Hosts > 1) != s.KeepHost || !slices.Contains(log.DroppedParams, "signature") || isUnreadable {
		s.Errorf("got %+v", log.Summary)
	}
}

func passesOnlyReads(s stage) {
	var last atomic.Value
	s.serve("/methods/", func(w http.ResponseWriter, request *http.Request) {
		if request.Method != http.MethodHead {
			last.Store(request.Method)
		}
		sendText(w, request, "film")
	})
	for _, path := range []string{"/methods/a.mp4", "/methods/a.m3u8"} {
		for _, method := range []string{"GET", "HEAD", "OPTIONS"} {
			if got := s.ask(method + " " + path); !got.served() {
				s.Errorf("%s %s: got %s", method, path, got.Status)
			}
		}
		for _, method := range []string{"PUT", "POST", "DELETE", "PATCH", "PURGE", "TRACE", "PROPFIND"} {
			got := s.ask(method + " " + path)
			refused := got.StatusCode == http.StatusMethodNotAllowed || got.StatusCode == http.StatusForbidden
			if !refused || last.Load() != "OPTIONS" {
				s.Errorf("%s %s: got %s, and the origin last saw %s", method, path, got.Status, last.Load())
			}
		}
	}
}

func hidesTheOrigin(s stage) {
	s.serve("/moved/", func(w http.ResponseWriter, request *http.Request) {
		w.Header().Set("Location", request.URL.Query().Get("to"))
		w.WriteHeader(http.StatusFound)
	})
	const path, elsewhere = "/new/a%20b.mp4?v=1&w=%2F", "https://127.0.0.1.example/a.mp4"
	for _, file := range []string{"a.mp4", "a.m3u8"} {
		for to, want := range map[string]string{
			s.origin.URL + path: path, "https://127.0.0.1" + path: path, s.origin.URL: "/",
			s.origin.URL + "//other.example/": "/other.example/", path: path, elsewhere: elsewhere,
		} {
			if to != want && s.admits("loses its Location") {
				want = ""
			}
			got := s.ask("GET /moved/" + file + "?to=" + url.QueryEscape(to))
			if got.StatusCode != http.StatusFound || got.Header.Get("Location") != want {
				s.Errorf("%s to %s: got %s and %v", file, to, got.Status, got.Header)
			}
		}
	}
}

func answersEachSiteRightly(s stage) {
	const allow = "Access-Control-Allow-Origin"
	fetches := s.serve("/cors/", func(w http.ResponseWriter, request *http.Request) {
		w.Header().Set("Vary", "Origin")
		if site := request.Header.Get("Origin"); site != "" {
			w.Header().Set(allow, site)
		}
		if request.Method == http.MethodOptions {
			w.Header().Set("Access-Control-Allow-Headers", request.Header.Get("Access-Control-Request-Headers"))
			w.WriteHeader(http.StatusNoContent)
			return
		}
		sendClip(w, request, 0)
	})
	for _, path := range []string{"/cors/a.mp4", "/cors/a.m3u8?control=max-age=600"} {
		for _, site := range []string{"", "https://one.test", "https://two.test", "", "https://one.test"} {
			first := s.ask("GET "+path, "Origin: "+site)
			for _, got := range []answer{first, s.awaitHit(fetches, "GET "+path, "Origin: "+site)} {
				if got.Header.Get(allow) != site || got.body != video(0).clip() {
					s.Errorf("%s for %q: got %s and %v", path, site, got.Status, got.Header)
				}
			}
			got := s.ask("OPTIONS "+path, "Origin: "+site, "Access-Control-Request-Headers: range")
			if got.Header.Get(allow) != site || got.Header.Get("Access-Control-Allow-Headers") != "range" {
				s.Errorf("the preflight of %s for %q: got %s and %v", path, site, got.Status, got.Header)
			}
		}
	}
}
