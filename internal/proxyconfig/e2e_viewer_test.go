//go:build e2e

package proxyconfig

import (
	"fmt"
	"io"
	"net/http"
)

func (r *rig) get(path, ranges string) (*http.Response, error) {
	request, err := http.NewRequestWithContext(r.Context(), http.MethodGet, "http://"+r.address+path, nil)
	if err != nil {
		return nil, err
	}
	if ranges != "" {
		request.Header.Set("Range", ranges)
	}
	return r.client.Do(request)
}

// A read is a request for the bytes from up to to of a video of some size.
type read struct {
	video          video
	from, to, size int64
}

// header leaves the range open if it reaches the end, as players do.
func (q read) header() string {
	if q.to == q.size {
		return fmt.Sprintf("bytes=%d-", q.from)
	}
	return fmt.Sprintf("bytes=%d-%d", q.from, q.to-1)
}

// watch makes a read with the given Range header, and checks the answer's
// status, its Content-Range and every byte. A shared read may overlap others.
func (r *rig) watch(q read, ranges string, shared bool) error {
	return r.watchAt(q.video.path(), q, ranges, shared)
}

func (r *rig) watchAt(url string, q read, ranges string, shared bool) error {
	response, err := r.get(url, ranges)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	mayIgnoreRange := shared && r.Policy.Name == "squid" && r.Policy.Word("range") == "pass" // as its notes say
	got := response.Header.Get("Content-Range")
	switch {
	case response.StatusCode == http.StatusOK && (q.to-q.from == q.size || mayIgnoreRange):
		q.from, q.to = 0, q.size
	case response.StatusCode != http.StatusPartialContent,
		got != fmt.Sprintf("bytes %d-%d/%d", q.from, q.to-1, q.size):
		return fmt.Errorf("%s %s: got %s with range %q", q.video.path(), ranges, response.Status, got)
	}
	n, err := io.Copy(&verifier{q.video, q.from}, response.Body)
	if err != nil || n != q.to-q.from {
		return fmt.Errorf("%s %s: got %d bytes, error %w", q.video.path(), ranges, n, err)
	}
	return nil
}

// text fetches a small file.
func (r *rig) text(path string) string {
	r.Helper()
	response, err := r.get(path, "")
	r.must(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		r.Fatalf("%s: got %s, error %v", path, response.Status, err)
	}
	return string(body)
}
