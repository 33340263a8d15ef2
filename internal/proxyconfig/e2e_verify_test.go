//go:build e2e

package proxyconfig

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/verify"
)

// program is the built command. TestMain removes it.
var program = filepath.Join(os.TempDir(), fmt.Sprintf("cacheadvisor-%d", os.Getpid()))

var buildProgram = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-o", program, "cacheadvisor/cmd/cacheadvisor").CombinedOutput()
})

func TestMain(m *testing.M) {
	defer os.Remove(program)
	m.Run()
}

// verify runs the command on the proxy's log, and holds its figure to what the origin counted.
func (r *rig) verify(counted float64, flags ...string) (result verify.Result) {
	r.Helper()
	if output, err := buildProgram(); err != nil {
		r.Fatalf("%v\n%s", err, output)
	}
	r.run(append([]string{program, "verify", "--log", r.wholeLog(), "--policy", r.Policy.Key(),
		"--cache", fmt.Sprint(r.CacheBytes, "B"), "-o", r.root + "/verified.json"}, flags...)...)
	r.must(json.Unmarshal([]byte(r.read("/verified.json")), &result))
	r.Logf("offload of %s: at the origin %.4f, by verify %.4f, its model %.4f; %v",
		r.Policy.Key(), counted, result.Measured, result.Predicted, result.Causes)
	if math.Abs(result.Measured-counted) > 0.01 {
		r.Error("verify is off by more than 0.01")
	}
	return result
}

// A fault is one way to break a deployment.
type fault struct {
	cause string
	// header is sent by the origin with every other video.
	header string
	tokens bool
	// shrink divides the size of the real cache, and emptied deletes its files halfway.
	shrink  int64
	emptied bool
	options Options
}

func TestVerifyNamesTheCause(t *testing.T) {
	t.Parallel()
	faults := map[string]fault{
		"none":           {},
		"tokens dropped": {tokens: true, options: ownKey},
		"tokens kept":    {tokens: true, cause: "tokens"},
		"no-store":       {header: "Cache-Control: no-store", cause: "origin-headers"},
		"a cookie":       {header: "Set-Cookie: balancer=1", cause: "origin-headers"},
		"a small cache":  {shrink: 4, cause: "smaller-cache"},
		"a lost cache":   {emptied: true, cause: "cold-cache"},
	}
	var runs sync.WaitGroup
	for name, f := range faults {
		runs.Go(func() { t.Run(name, f.test) })
	}
	runs.Wait()
}

func (f fault) test(t *testing.T) {
	l := load{trace: generated(400, "short"), cache: smallCache / 2, viewers: 1, tokens: f.tokens}
	origin := newOrigin(t, l.trace.Size)
	origin.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		name, value, _ := strings.Cut(f.header, ": ")
		digit := strings.Index(request.URL.Path, ".mp4") - 1
		if name != "" && digit > 0 && request.URL.Path[digit]%2 == 0 {
			w.Header().Set(name, value)
		}
		origin.ServeHTTP(w, request)
	})
	origin.Start()
	request := Request{Policy: policy.MustParse("nginx:slice=256KiB"), CacheBytes: l.cache / max(1, f.shrink)}
	request.Options, request.Origin = f.options, origin.URL
	r := start(t, request)
	reads := len(l.trace.Video)
	served := l.play(r, origin, 0, reads/2)
	if f.emptied {
		files, _ := filepath.Glob(r.root + "/var/lib/nginx/video/*/*/*")
		for _, file := range files {
			_ = os.Remove(file) // unless nginx has just done so
		}
	}
	served += l.play(r, origin, reads/2, reads)

	r.CacheBytes = l.cache
	result := r.verify(1 - float64(origin.total(t))/float64(served))
	var causes []string
	for _, cause := range result.Causes {
		causes = append(causes, cause.Code)
	}
	if strings.Join(causes, " ") != f.cause || result.Agrees != (f.cause == "") {
		t.Errorf("got %v, want %q", causes, f.cause)
	}
}

// Browsers ask for all of a video and hang up.
func TestVerifyCountsViewersWhoLeave(t *testing.T) {
	t.Parallel()
	together(t, []string{"nginx", "nginx:slice=256KiB", "nginx:slice=4MiB"}, func(t *testing.T, spec policy.Spec) {
		const films, size = 4, 32 * mebibyte
		origin := newOrigin(t, []int64{size, size, size, size})
		origin.Start()
		r := start(t, Request{Policy: spec, CacheBytes: 2 * films * size, Options: from(origin.URL)})
		const views = 24
		for i := range views {
			response, err := r.get(video(i%films).path(), "bytes=0-")
			r.must(err)
			_, err = io.CopyN(io.Discard, response.Body, int64(1+i/2)*mebibyte)
			r.must(err)
			r.must(response.Body.Close())
		}
		r.await("the views to be logged", func() bool {
			return strings.Count(r.read(drivers["nginx"].log), `"GET /videos/`) == views
		})
		var served int64
		for line := range strings.Lines(r.read(drivers["nginx"].log)) {
			var path string
			var bytes int64
			_, request, _ := strings.Cut(line, `"GET `)
			_, _ = fmt.Sscanf(request, `%s HTTP/1.1" 206 %d`, &path, &bytes) // which leaves 0 for other lines
			served += bytes
		}
		r.verify(1 - float64(origin.total(t))/float64(served))
	})
}
