//go:build e2e

package proxyconfig

import (
	"io"
	"net/http"
	"net/url"
	"strconv"
	"testing"
	"time"

	"cacheadvisor/internal/policy"
)

func TestAnonymousViewersNeverGetWhatNeededAPassword(t *testing.T) {
	t.Parallel()
	together(t, append([]string{"trafficserver:slice=256KiB"}, branches...), func(t *testing.T, spec policy.Spec) {
		origin := newOrigin(t, nil)
		origin.HandleFunc("/members/", serveMembers)
		origin.Start()
		r := start(t, Request{Policy: spec, CacheBytes: smallCache, Origin: origin.URL})
		// HTTP lets a cache share the last three, but origins send them without meaning that.
		lifetimes := []string{"", "max-age=600", "public, max-age=600", "s-maxage=600", "max-age=600, must-revalidate"}
		for _, lifetime := range lifetimes {
			for _, file := range []string{"film.mp4", "index.m3u8"} {
				for i, ranges := range []string{"", "bytes=0-", "bytes=300000-400000"} {
					path := "/members/" + strconv.Itoa(i) + "/" + file + "?lifetime=" + url.QueryEscape(lifetime)
					for range 4 { // more than any setting needs to store it
						status := r.statusAs("member", path, ranges)
						if status != http.StatusOK && status != http.StatusPartialContent {
							r.Errorf("a member got %d for %s %s", status, path, ranges)
						}
					}
					for _, user := range []string{"", "stranger"} {
						if status := r.statusAs(user, path, ranges); status != http.StatusUnauthorized {
							r.Errorf("user %q got %d for %s %s", user, status, path, ranges)
						}
					}
				}
			}
		}
	})
}

func serveMembers(w http.ResponseWriter, request *http.Request) {
	if user, _, _ := request.BasicAuth(); user != "member" {
		w.Header().Set("WWW-Authenticate", `Basic realm="members"`)
		http.Error(w, "members only", http.StatusUnauthorized)
		return
	}
	if lifetime := request.URL.Query().Get("lifetime"); lifetime != "" {
		w.Header().Set("Cache-Control", lifetime)
	}
	w.Header().Set("ETag", `"1"`)
	http.ServeContent(w, request, "film.mp4", time.Unix(1e9, 0), io.NewSectionReader(video(0), 0, clip))
}

// statusAs reads a whole response as a user, or anonymously if there is none.
func (r *rig) statusAs(user, path, ranges string) int {
	r.Helper()
	request, err := http.NewRequestWithContext(r.Context(), http.MethodGet, "http://"+r.address+path, nil)
	r.must(err)
	if user != "" {
		request.SetBasicAuth(user, "secret")
	}
	if ranges != "" {
		request.Header.Set("Range", ranges)
	}
	response, err := r.client.Do(request)
	r.must(err)
	defer response.Body.Close()
	_, err = io.Copy(io.Discard, response.Body)
	r.must(err)
	return response.StatusCode
}
