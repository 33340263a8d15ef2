package verify

import (
	"container/list"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

const (
	fileBytes   = 1 << 20
	statedFiles = 100
)

// A deployment is a whole-file LRU cache, written apart from the model, and what may be wrong with it.
type deployment struct {
	files int
	// tokens puts one in each URL, and keyed also in the key.
	tokens, keyed bool
	// headers end the FETCH line of every other file, which is then not stored.
	headers string
	// The log starts at view number skip, and the cache is emptied at number lose.
	skip, lose int
}

// log plays a workload, and returns the proxy's log and its true offload.
func (d deployment) log() (text string, offload float64) {
	views := workload.Generate(model.Traits{
		Objects: 500, Requests: 3000, Period: 86400, Zipf: 0.9, VideoSize: fileBytes, Session: "full",
		Cacheable: 0.8, Bitrate: 1e6,
	}, 1).Video
	var lines strings.Builder
	queue, places := list.New(), map[string]*list.Element{}
	misses := 0
	for i, video := range views {
		switch i {
		case d.lose:
			queue, places = list.New(), map[string]*list.Element{}
		case d.skip:
			lines.Reset()
			misses = 0
		}
		key := fmt.Sprintf("/v/%d.mp4", video)
		url, headers := key, `MISS "public" "Origin" -`
		if d.tokens {
			url += fmt.Sprintf("?token=%x", uint32(i)*2654435761)
		}
		if d.keyed {
			key = url
		}
		start := fmt.Sprintf("10.0.%d.%d - - [%s] ", i/250, i%250,
			time.Unix(1e9+int64(i), 0).UTC().Format("02/Jan/2006:15:04:05 -0700"))
		isHit := places[key] != nil
		switch {
		case isHit:
			queue.MoveToFront(places[key])
		case d.headers != "" && video%2 == 0:
			headers = d.headers
		default:
			places[key] = queue.PushFront(key)
		}
		if queue.Len() > d.files {
			delete(places, queue.Remove(queue.Back()).(string))
		}
		if !isHit {
			misses++
			fmt.Fprintf(&lines, `%s"FETCH %s HTTP/1.1" 200 %d "-" "-" "-" "-" %s`+"\n", start, url, fileBytes, headers)
		}
		fmt.Fprintf(&lines, `%s"GET %s HTTP/1.1" 200 %d "-" "player" "-" "-" -`+"\n", start, url, fileBytes)
	}
	return lines.String(), 1 - float64(misses)/float64(len(views)-d.skip)
}

func save(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func compare(t *testing.T, path string) Result {
	t.Helper()
	log, err := accesslog.Read(t.Context(), []string{path}, accesslog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	request := Request{Policy: policy.MustParse("lru"), CacheBytes: statedFiles * fileBytes, Trace: log.Trace}
	request.WithTokens = func() *model.Trace { return log.AsKeyed(accesslog.DefaultMaxReads) }
	request.Traffic, err = ReadTraffic(t.Context(), []string{path}, false)
	if err != nil {
		t.Fatal(err)
	}
	result, err := Compare(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEachFaultIsNamed(t *testing.T) {
	for _, c := range []struct {
		deployment
		codes, words string
	}{
		{deployment{files: statedFiles}, "", ""},
		{deployment{files: statedFiles, tokens: true}, "", ""},
		{deployment{files: statedFiles, tokens: true, keyed: true}, "tokens", ""},
		{deployment{files: statedFiles, tokens: true, headers: `MISS "private" "-" -`}, "origin-headers", "private"},
		{deployment{files: statedFiles, headers: `MISS "max-age=0" "-" -`}, "origin-headers", "lifetime"},
		{deployment{files: statedFiles, headers: `MISS "-" "-" set-cookie`}, "origin-headers", "Set-Cookie"},
		{deployment{files: statedFiles, headers: `MISS "-" "Origin, Cookie" -`}, "origin-headers", "Vary: cookie"},
		{deployment{files: statedFiles, headers: `BYPASS "-" "-" -`}, "passwords", ""},
		{deployment{files: statedFiles / 2}, "smaller-cache", "about 5"},
		{deployment{files: statedFiles / 10}, "smaller-cache", "about 1"},
		{deployment{files: statedFiles / 2, skip: 1000}, "smaller-cache", ""},
		{deployment{files: statedFiles * 2}, "larger-cache", "about 2"},
		{deployment{files: statedFiles, skip: 2500}, "warm-start", ""},
		{deployment{files: 0}, "smaller-cache", ""},
	} {
		text, offload := c.log()
		result := compare(t, save(t, t.TempDir(), "access.log", text))
		var codes, words []string
		for _, cause := range result.Causes {
			codes, words = append(codes, cause.Code), append(words, cause.Message)
		}
		isNamed := strings.Join(codes, " ") == c.codes && strings.Contains(strings.Join(words, " "), c.words)
		if !isNamed || result.Agrees != (c.codes == "") || math.Abs(result.Measured-offload) > 1e-9 {
			t.Errorf("%+v with an offload of %.3f: got %+v", c, offload, result)
		}
	}
}

func TestAnEmptiedCacheIsNotTakenForASmallOne(t *testing.T) {
	text, _ := deployment{files: 1000, lose: 1800}.log()
	path := save(t, t.TempDir(), "access.log", text)
	log, err := accesslog.Read(t.Context(), []string{path}, accesslog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	traffic, _ := ReadTraffic(t.Context(), []string{path}, false)
	result, err := Compare(t.Context(),
		Request{Policy: policy.MustParse("lru"), CacheBytes: 1000 * fileBytes, Trace: log.Trace, Traffic: traffic})
	if err != nil || len(result.Causes) != 1 || !strings.Contains(result.Causes[0].Message, "emptied about 60%") {
		t.Errorf("got %+v, error %v", result, err)
	}
}

func TestRotatedFilesAreTakenInOrderOfTime(t *testing.T) {
	text, _ := deployment{files: statedFiles, skip: 2000}.log()
	middle := len(text)/2 + strings.Index(text[len(text)/2:], "\n") + 1
	folder := t.TempDir()
	save(t, folder, "access.log", text[middle:])
	save(t, folder, "access.log.1", text[:middle])
	whole, rotated := compare(t, save(t, t.TempDir(), "access.log", text)), compare(t, folder)
	if math.Abs(whole.SecondHalf.Measured-rotated.SecondHalf.Measured) > 0.003 {
		t.Errorf("in one file %+v; in two %+v", whole.SecondHalf, rotated.SecondHalf)
	}
}

func TestLines(t *testing.T) {
	const start = `a.test:80 ::1 - ann [21/Dec/2026:09:52:11 +0100] "`
	for text, want := range map[string]flow{
		`GET /a.mp4 HTTP/1.1" 206 10 "-" "a b" "bytes=0-9" "-" HIT`:                {served: 10},
		`GET /a.mp4" 200 10 "-" "a" "-" "-" TCP_MISS "-" "-" origin(12)` + "\r":    {served: 10, fetched: 12},
		`GET /a.mp4 HTTP/1.1" 200 10 "-" "a" "-" "-" HIT origin(-)`:                {served: 10},
		`GET /a.mp4 HTTP/1.1" 200 10 "-" "I say origin(99)"`:                       {served: 10},
		`FETCH /a.mp4 HTTP/1.1" 499 12 "-" "-" "-" "-" MISS "-" "-" -`:             {fetched: 12},
		`HEAD /a.mp4 HTTP/1.1" 200 300 "-" "a" "-" "-" TCP_HIT "-" "-" origin(-1)`: {},
		`GET /a.mp4 HTTP/1.1" 404 10 "-" "a" "-" "-" MISS`:                         {},
		`GET /a.mp4 HTTP/1.1" 200 99999999999999999999999`:                         {},
	} {
		got, ok := new(lineParser).parse([]byte(start + text))
		if !ok || got.flow != want || string(got.url) != "/a.mp4" {
			t.Errorf("%s: got %+v", text, got)
		}
	}
	for _, text := range []string{"", `] "`, "time,video", `{"url": "/a.mp4"}`} {
		if got, ok := new(lineParser).parse([]byte(text)); ok {
			t.Errorf("%q: got %+v", text, got)
		}
	}
}
