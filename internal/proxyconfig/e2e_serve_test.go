//go:build e2e

package proxyconfig

import (
	"crypto/tls"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
)

// branches has a setting for each branch of the templates.
var branches = []string{
	"nginx:min-uses=2", "nginx:slice=256KiB", "nginx:slice=256KiB:min-uses=3:prefix=512KiB",
	"varnish", "varnish:range=pass", "trafficserver", "trafficserver:slice=256KiB:promote=2",
	"squid", "squid:replace=gdsf:range=fetch",
}

func TestSyntax(t *testing.T) {
	t.Parallel()
	for _, name := range policy.Proxies() {
		requests := []Request{
			{Policy: policy.MustParse(name), CacheBytes: products[name].minCache, Options: from("http://[::1]:8000")},
		}
		for _, spec := range everySetting(name) {
			requests = append(requests, Request{Policy: spec, CacheBytes: 500e9})
		}
		if name == "nginx" {
			requests = append(requests, Request{
				Policy:     policy.MustParse("nginx:slice=1GB:min-uses=2:prefix=256GB"),
				CacheBytes: 10e12,
				Catalogue:  proxymemory.Catalogue{Bytes: 5e13, FileBytes: 5e9},
				Period:     1e9,
			})
		}
		for i, request := range requests {
			if !testing.Short() || i < 2 || i%8 == 0 || i == len(requests)-1 {
				t.Run(request.Policy.Key(), func(t *testing.T) { install(t, request) })
			}
		}
	}
}

const (
	clip     = mebibyte + 12345
	feature  = 96 * mebibyte // larger than the buffers between origin and viewer
	features = 8             // the number of the first such video
)

func TestServing(t *testing.T) {
	t.Parallel()
	together(t, branches, func(t *testing.T, spec policy.Spec) {
		origin := newOrigin(t, []int64{clip, clip, clip, clip, clip, clip, clip, clip, features: feature})
		var fetches atomic.Int64
		origin.HandleFunc("/changing/", func(w http.ResponseWriter, request *http.Request) {
			w.Header().Set("Cache-Control", "no-store")
			w.Header().Set("ETag", fmt.Sprintf(`"%d"`, fetches.Add(1)))
			http.ServeContent(w, request, "", time.Time{}, strings.NewReader(w.Header().Get("ETag")))
		})
		origin.Start()
		r := start(t, Request{Policy: spec, CacheBytes: smallCache, Options: from(origin.URL)})
		servesRanges(r, origin)
		logsWhatWeRead(r)
		servesCrowds(r)
		obeysNoStore(r)
		handlesLeavers(r, origin)
	})
}

// servesRanges reads each of several ranges from a cold cache, and from a warm one.
func servesRanges(r *rig, origin *testOrigin) {
	for v, part := range []struct {
		from, to int64
		header   string
	}{
		{0, clip, ""}, {0, clip, "bytes=0-"}, {0, 2, "bytes=0-1"}, {600_000, 600_001, "bytes=600000-600000"},
		{262_143, 786_433, "bytes=262143-786432"}, {700_000, clip, "bytes=700000-"}, {clip - 500, clip, "bytes=-500"},
	} {
		q := read{video(v), part.from, part.to, clip}
		r.must(r.watch(q, part.header, false))
		// One at a time, so that the proxy can finish storing between them.
		r.await("whole views to be stored", func() bool {
			before := origin.total(r.T)
			r.must(r.watch(read{q.video, 0, clip, clip}, "bytes=0-", true))
			return origin.total(r.T) == before
		})
		before := origin.total(r.T)
		r.must(r.watch(q, part.header, false))
		if fetched := origin.total(r.T) - before; fetched > 0 {
			r.Errorf("range %q of a cached file took %d bytes from the origin", part.header, fetched)
		}
	}
}

// logsWhatWeRead checks that the log needs no flag to give sizes and ranges.
func logsWhatWeRead(r *rig) {
	const headers = 1000 // Squid counts them
	last := read{6, 123_456, 654_321, clip}
	r.must(r.watch(last, last.header(), false))
	path := drivers[r.Policy.Name].log
	r.await("the log", func() bool { return strings.Contains(r.read(path), last.header()) })
	log, err := accesslog.Read(r.Context(), []string{r.root + path}, accesslog.Options{})
	r.must(err)
	found := false
	for i := range log.Trace.Video {
		from, to := log.Trace.Range(i)
		found = found || from == last.from && to == last.to
	}
	extra := log.Trace.CatalogueBytes() - 7*clip
	logged := int64(strings.Count(r.read(path), `"GET /videos/`))
	if !found || extra < 0 || extra > headers || log.ClaimedHitRatio == nil || log.Used != logged {
		r.Errorf("found the last read: %v; sizes %v; %+v in:\n%s", found, log.Trace.Size, log.Summary, r.read(path))
	}
}

// servesCrowds has viewers seek about a cold video all at once.
func servesCrowds(r *rig) {
	var crowd errgroup.Group
	for i := range int64(12) {
		q := read{features - 1, i % 4 * 200_000, clip - i%3*100_000, clip}
		crowd.Go(func() error { return r.watch(q, q.header(), true) })
	}
	r.must(crowd.Wait())
}

func obeysNoStore(r *rig) {
	var private string
	for range enough {
		previous := private
		private = r.text("/changing/private.mp4")
		if private == previous {
			r.Error("a no-store response came from the cache")
		}
	}
}

// handlesLeavers asks for a whole video and hangs up, as browsers do. Like the
// model, the proxy must drop the fetch, or finish it if it fetches whole files.
func handlesLeavers(r *rig, origin *testOrigin) {
	before := origin.total(r.T)
	response, err := r.get(video(features).path(), "bytes=0-")
	r.must(err)
	_, err = io.CopyN(&verifier{video: features}, response.Body, mebibyte)
	r.must(err)
	time.Sleep(3 * time.Second) // the proxy reads ahead while the viewer plays
	r.must(response.Body.Close())
	fetched := origin.total(r.T) - before
	r.Logf("a viewer who left after 1 MiB of %d cost %.1f MiB", feature/mebibyte, float64(fetched)/mebibyte)
	// Varnish cannot drop a fetch, as its notes say.
	if whole := r.Policy.Word("range") == "fetch" || r.Policy.Name == "varnish"; whole != (fetched == feature) {
		r.Errorf("fetched %d of %d bytes", fetched, feature)
	}
}

func TestHTTPSOrigin(t *testing.T) {
	t.Parallel()
	together(t, []string{"nginx:slice=256KiB", "trafficserver", "squid"}, func(t *testing.T, spec policy.Spec) {
		origin := newOrigin(t, []int64{clip})
		origin.TLS = &tls.Config{Certificates: []tls.Certificate{certificate()}}
		origin.StartTLS()
		// The viewer names an address, which is passed on but is not on the certificate.
		options := Options{Origin: strings.Replace(origin.URL, "127.0.0.1", "localhost", 1), KeepHost: true}
		r := start(t, Request{Policy: spec, CacheBytes: smallCache, Options: options})
		q := read{0, 300_000, 600_000, clip}
		r.must(r.watch(q, q.header(), false))
	})
}
