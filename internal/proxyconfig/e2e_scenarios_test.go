//go:build e2e

package proxyconfig

import (
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"cacheadvisor/internal/policy"
)

// scenarios are the promises that every configuration keeps, or disowns in its notes.
var scenarios = []struct {
	name string
	play func(stage)
}{
	{"password", sharesNothingThatNeededAPassword},
	{"cookie", keepsCookiesApart},
	{"playlists", keepsPlaylistsMoving},
	{"early 404", forgetsErrors},
	{"tokens", keysTokensAsAsked},
	{"two hosts", keysHostsAsAsked},
	{"methods", passesOnlyReads},
	{"redirect", hidesTheOrigin},
	{"CORS", answersEachSiteRightly},
	{"changed file", neverStaysBroken},
	{"paused seek", holdsNoFilmInMemory},
	{"ffmpeg", playsHLS},
	{"log", logsTheKey},
}

// ownKey changes all that can be changed about the key.
var ownKey = Options{DropParams: []string{"token", "X-Amz-*"}, KeepParams: []string{"x-amz-version"}, KeepHost: true}

func TestScenarios(t *testing.T) {
	for name, options := range map[string]Options{"plain": {}, "own key": ownKey} {
		t.Run(name, func(t *testing.T) {
			together(t, branches, func(t *testing.T, spec policy.Spec) {
				origin := newOrigin(t, []int64{feature})
				origin.Start()
				// With so little memory Varnish caches in a file, and all growth is a leak.
				request := Request{Policy: spec, CacheBytes: 2 * smallCache, RAM: 300e6, Options: options}
				request.Origin = origin.URL
				r := start(t, request)
				for _, scenario := range scenarios {
					t.Run(scenario.name, func(t *testing.T) { scenario.play(stage{r.in(t), origin}) })
				}
			})
		})
	}
}

// A stage is a running proxy and its origin. Each scenario has a folder of its own there.
type stage struct {
	*rig
	origin *testOrigin
}

// enough is more requests than any setting needs to store a file.
const enough = 4

// An answer is a whole response.
type answer struct {
	*http.Response
	body string
	// err is set if the body was cut short.
	err error
}

func (a answer) served() bool {
	return a.err == nil && (a.StatusCode == http.StatusOK || a.StatusCode == http.StatusPartialContent)
}

// ask makes a request, such as "GET /a.mp4", with headers such as "Range: bytes=0-".
func (r *rig) ask(line string, headers ...string) answer {
	r.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(r.Context(), method, "http://"+r.address+path, nil)
	r.must(err)
	for _, header := range headers {
		if name, value, _ := strings.Cut(header, ": "); value != "" {
			request.Header.Set(name, value)
		}
	}
	request.Host = request.Header.Get("Host")
	response, err := r.client.Do(request)
	if err != nil {
		return answer{Response: &http.Response{Status: err.Error()}, err: err}
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return answer{response, string(body), err}
}

// serve has the origin answer for a folder, and counts the GETs that reach it.
func (s stage) serve(folder string, handler http.HandlerFunc) *atomic.Int64 {
	var fetches atomic.Int64
	s.origin.HandleFunc(folder, func(w http.ResponseWriter, request *http.Request) {
		if request.Method == http.MethodGet {
			fetches.Add(1)
		}
		if control := request.URL.Query().Get("control"); control != "" {
			w.Header().Set("Cache-Control", control)
		}
		handler(w, request)
	})
	return &fetches
}

// sendText answers with a small file whose version is its text.
func sendText(w http.ResponseWriter, request *http.Request, text string) {
	w.Header().Set("ETag", `"`+strings.ReplaceAll(text, " ", "_")+`"`)
	http.ServeContent(w, request, "", time.Time{}, strings.NewReader(text))
}

// sendClip answers with a video of several slices.
func sendClip(w http.ResponseWriter, request *http.Request, v video) {
	w.Header().Set("ETag", `"`+v.path()+`"`)
	http.ServeContent(w, request, "clip.mp4", time.Unix(1e9+int64(v), 0), io.NewSectionReader(v, 0, clip))
}

func (v video) clip() string {
	content := make([]byte, clip)
	_, _ = v.ReadAt(content, 0)
	return string(content)
}

// awaitHit repeats a request until it no longer reaches the origin.
func (s stage) awaitHit(fetches *atomic.Int64, line string, headers ...string) (hit answer) {
	s.Helper()
	s.await(line+" to be stored", func() bool {
		before := fetches.Load()
		hit = s.ask(line, headers...)
		return hit.served() && fetches.Load() == before
	})
	return hit
}

// admits reports whether the printed notes say so.
func (r *rig) admits(limit string) bool {
	return strings.Contains(strings.Join(r.config.Notes, " "), limit)
}

// each runs the cases all at once, since they mostly wait.
func (s stage) each(cases []string, test func(stage, string)) {
	var tests sync.WaitGroup
	for _, name := range cases {
		tests.Go(func() { s.Run(name, func(t *testing.T) { test(stage{s.in(t), s.origin}, name) }) })
	}
	tests.Wait()
}
