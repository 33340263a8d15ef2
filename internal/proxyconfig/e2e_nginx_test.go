//go:build e2e

package proxyconfig

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"cacheadvisor/internal/policy"
)

var nginxBranches = branches[:3]

func TestGateRunsOnHits(t *testing.T) {
	t.Parallel()
	together(t, nginxBranches, func(t *testing.T, spec policy.Spec) {
		for name, path := range map[string]string{"a service": "/check", "the origin": ""} {
			t.Run(name, func(t *testing.T) {
				s := stage{origin: newOrigin(t, nil)}
				s.origin.HandleFunc("/check", func(w http.ResponseWriter, request *http.Request) {
					asked := request.Header.Get("X-Original-URI")
					if !strings.Contains(asked, "token=valid") && asked != "/ready" {
						w.WriteHeader(http.StatusForbidden)
					}
				})
				s.origin.HandleFunc("HEAD /ready", func(http.ResponseWriter, *http.Request) {})
				s.origin.HandleFunc("/ready", http.NotFound)
				fetches := s.serve("/signed/", func(w http.ResponseWriter, request *http.Request) {
					if !strings.Contains(request.URL.RawQuery, "token=valid") {
						w.WriteHeader(http.StatusForbidden)
						return
					}
					sendClip(w, request, 0)
				})
				s.origin.Start()
				options := from(s.origin.URL)
				options.DropParams, options.AuthRequest = []string{"token"}, s.origin.URL+path
				s.rig = start(t, Request{Policy: spec, CacheBytes: smallCache, Options: options})
				const line = "GET /signed/a%20b.mp4"
				s.awaitHit(fetches, line+"?token=valid1")
				before := fetches.Load()
				got := s.ask(line + "?token=valid2")
				if got.body != video(0).clip() || fetches.Load() != before {
					t.Errorf("another viewer got %s after %d fetches", got.Status, fetches.Load()-before)
				}
				for _, refused := range []string{line, line + "?token=wrong", "GET /signed/a.m3u8"} {
					if got := s.ask(refused, "Range: bytes=300000-"); got.StatusCode != http.StatusForbidden {
						t.Errorf("%s: got %s", refused, got.Status)
					}
				}
				if len(s.config.Warnings) > 0 {
					t.Errorf("it warns: %v", s.config.Warnings)
				}
			})
		}
	})
}

// The stock site also proxies here, since that is what our settings could change.
func TestConfDLeavesDebiansSiteAlone(t *testing.T) {
	t.Parallel()
	together(t, nginxBranches, func(t *testing.T, spec policy.Spec) {
		s := stage{origin: newOrigin(t, nil)}
		fetches := s.serve("/app/", func(w http.ResponseWriter, request *http.Request) {
			sendText(w, request, fmt.Sprint(request.Proto, request.Host, request.Header.Get("Connection")))
		})
		s.origin.Start()
		options := ownKey
		options.Origin, options.ConfD = s.origin.URL, true
		s.rig = start(t, Request{Policy: spec, CacheBytes: smallCache, Options: options})
		s.awaitHit(fetches, "GET /app/a.mp4?token=1")

		with := s.debiansSite()
		s.must(os.Remove(s.root + s.config.Files[0].Name))
		s.run("nginx", "-c", s.root+nginxConf, "-s", "reload")
		s.await("our server to go", func() bool {
			s.client.CloseIdleConnections()
			return s.ask("GET /app/a.mp4?token=1").err != nil
		})
		without := s.debiansSite()
		if !reflect.DeepEqual(with, without) || !strings.Contains(with[0], "200 OK") {
			t.Errorf("with our file:\n%s\nwithout:\n%s", strings.Join(with, "\n"), strings.Join(without, "\n"))
		}
		log := s.read(drivers["nginx"].log)
		if strings.Contains(log, "token") || strings.Contains(log, "FETCH") {
			t.Errorf("our lines are in the other sites' log:\n%s", log)
		}
	})
}

// debiansSite describes how the site beside ours answers.
func (r rig) debiansSite() (answers []string) {
	r.address = r.neighbour
	lines := []string{"GET /", "GET /none.m3u8", "PUT /", "GET /folder", "GET /app/b.mp4", "POST /app/b.mp4"}
	for _, line := range lines {
		got := r.ask(line, "Accept-Encoding: gzip")
		got.Header.Del("Date")
		answers = append(answers, fmt.Sprintf("%s: %s %v %q", line, got.Status, got.Header, got.body))
	}
	return answers
}

// installDebiansNginx copies the package's nginx.conf and default site, under the rig's folder and on loopback.
func installDebiansNginx(r *rig) {
	r.neighbour = freeAddress()
	moved := strings.NewReplacer("/etc/nginx/conf.d", r.root+"/etc/nginx/conf.d",
		"/etc/nginx/sites", r.root+"/etc/nginx/sites",
		"/var/", r.root+"/var/", "/run/", r.root+"/run/", "listen 80 ", "listen "+r.neighbour+" ", "listen [::]", "# ",
		"server_name _;", "server_name _; location /app/ { proxy_pass "+r.Origin+"; }")
	for _, name := range []string{nginxConf, "/etc/nginx/sites-enabled/default"} {
		stock, err := os.ReadFile(name)
		r.must(err)
		r.write(name, moved.Replace(string(stock)))
	}
	r.write("/var/www/html/index.html", strings.Repeat("<p>Welcome", 100))
	r.write("/var/www/html/folder/index.html", "")
}

func TestResolverFollowsTheOrigin(t *testing.T) {
	t.Parallel()
	together(t, nginxBranches, func(t *testing.T, spec policy.Spec) {
		s := stage{origin: newOrigin(t, nil)}
		s.serve("/where/", func(w http.ResponseWriter, request *http.Request) {
			w.Header().Set("Cache-Control", "no-store")
			sendText(w, request, fmt.Sprint(request.Context().Value(http.LocalAddrContextKey), request.RequestURI))
		})
		port := s.origin.startOnTwoAddresses(t)
		var last atomic.Int32
		last.Store(1)
		options := Options{Origin: "http://origin.test:" + port, Resolver: serveNames(t, &last)}
		s.rig = start(t, Request{Policy: spec, CacheBytes: smallCache, Options: options})
		for _, path := range []string{"/where/a%20b.mp4?c=%2F", "/where/a.m3u8"} {
			for _, address := range []int32{2, 1} {
				last.Store(address)
				want := fmt.Sprintf("127.0.0.%d:%s%s", address, port, path)
				s.await(want, func() bool { return s.ask("GET "+path).body == want })
			}
		}
	})
}

// serveNames is a name server at which every name is 127.0.0.last, for a second.
func serveNames(t *testing.T, last *atomic.Int32) (address string) {
	server, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Close() })
	go func() {
		for buffer := make([]byte, 512); ; {
			n, client, err := server.ReadFrom(buffer)
			if err != nil {
				return
			}
			const flags, answers, typeA = 2, 7, 1
			reply := buffer[:n]
			reply[flags] |= 0x80
			if questionType := reply[n-3]; questionType == typeA {
				reply[answers] = 1
				reply = append(reply, 0xc0, 12, 0, typeA, 0, 1, 0, 0, 0, 1, 0, 4, 127, 0, 0, byte(last.Load()))
			}
			_, _ = server.WriteTo(reply, client)
		}
	}()
	return server.LocalAddr().String()
}
