//go:build e2e

package proxyconfig

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
)

// These scenarios are about what changes at the origin. They wait for the change to
// show, which tells a lifetime of seconds from one of days without timing anything.

// noLifetime are values of Cache-Control that do not ask for a response to be kept long.
var noLifetime = []string{"", "public", "no-transform", "no-cache", "max-age=1"}

func keepsPlaylistsMoving(s stage) {
	files := []string{
		"live.m3u8", "LIVE.M3U8", "live.m3u", "live.mpd", "live.f4m", "x.isml/Manifest",
		"x.ism/manifest(format=m3u8-aapl)", "known-by-type",
	}
	s.each(files, func(s stage, file string) {
		var version atomic.Int64
		fetches := s.serve("/playlists/"+file, func(w http.ResponseWriter, request *http.Request) {
			if file == "known-by-type" {
				w.Header().Set("Content-Type", "application/vnd.apple.mpegURL")
			}
			sendText(w, request, playlist(version.Load()))
		})
		line := "GET /playlists/" + file + "?control="
		if file != "known-by-type" {
			s.awaitHit(fetches, line+"max-age=600")
		}
		// A change twice over, so that a response that was revalidated is seen to expire too.
		for range 2 {
			for _, control := range noLifetime {
				for range enough {
					s.ask(line+control, "Range: bytes=0-")
				}
			}
			want := playlist(version.Add(1))
			for _, control := range noLifetime {
				s.await(line+control+" to change", func() bool {
					got := s.ask(line+control, "Range: bytes=0-").body
					if !strings.HasSuffix(got, "end") {
						s.Fatalf("%s: got %q", line+control, got)
					}
					return got == want
				})
			}
		}
		got := s.ask(line + "max-age=600")
		if file != "known-by-type" && got.body != playlist(0) {
			s.Errorf("the origin's lifetime was cut short: got %q", got.body)
		}
	})
}

// playlist grows with each version.
func playlist(version int64) string { return strings.Repeat("more ", int(version)) + "end" }

func forgetsErrors(s stage) {
	var ready atomic.Bool
	s.serve("/early/", func(w http.ResponseWriter, request *http.Request) {
		var status int
		_, err := fmt.Sscanf(request.URL.Path, "/early/%d", &status)
		if err == nil && !ready.Load() {
			w.Header().Set("Location", "/elsewhere")
			w.Header().Set("Last-Modified", "Sun, 09 Sep 2001 01:46:40 GMT")
			http.Error(w, "not yet", status)
			return
		}
		sendText(w, request, "segment")
	})
	var lines []string
	for _, file := range []string{"404.ts", "404.mp4", "404.m3u8", "410.ts", "403.ts", "503.ts", "301.ts"} {
		for _, control := range noLifetime {
			lines = append(lines, "GET /early/"+file+"?control="+control)
		}
	}
	for _, line := range lines {
		for range enough {
			if got := s.ask(line); !strings.Contains(line, fmt.Sprint("/", got.StatusCode)) {
				s.Errorf("%s: got %s", line, got.Status)
			}
		}
	}
	ready.Store(true)
	for _, line := range lines {
		s.await(line+" to be served", func() bool { return s.ask(line).body == "segment" })
	}
}

// neverStaysBroken changes a file of which, with slices, only the start is cached.
func neverStaysBroken(s stage) {
	var version atomic.Int32
	fetches := s.serve("/changed/", func(w http.ResponseWriter, request *http.Request) {
		sendClip(w, request, video(version.Load()))
	})
	const line = "GET /changed/film.mp4"
	if s.Policy.Bytes("slice") > 0 {
		s.awaitHit(fetches, line, "Range: bytes=0-999")
	} else {
		s.awaitHit(fetches, line)
	}
	version.Store(1)
	s.await("a whole version of the file", func() bool {
		got := s.ask(line)
		isOld, isNew := got.body == video(0).clip(), got.body == video(1).clip()
		switch {
		case got.err != nil && !s.admits("cut short"):
			s.Fatalf("the file was cut short: %v", got.err)
		case got.err == nil && !isOld && !isNew:
			s.Fatalf("got %s, and %d bytes of neither version", got.Status, len(got.body))
		}
		return isNew || isOld && s.admits("served in its old version")
	})
}
