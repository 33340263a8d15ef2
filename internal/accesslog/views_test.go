package accesslog

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// logOf writes lines such as "12 1 /a.mp4 206 100 0-99/500" in the combined
// format: second, viewer, URL, status, bytes and, if logged, Content-Range.
func logOf(requests ...string) string {
	var text strings.Builder
	for _, request := range requests {
		var second, viewer int64
		var url, status, bytes, span string
		_, _ = fmt.Sscan(request, &second, &viewer, &url, &status, &bytes, &span) // the span is optional
		fmt.Fprintf(&text, `192.0.2.%d - - [%s] "GET %s HTTP/1.1" %s %s "-" "Player"`, viewer,
			time.Unix(1e9+second, 0).UTC().Format(clf), url, status, bytes)
		if span != "" {
			fmt.Fprintf(&text, ` "-" "bytes %s" MISS`, span)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

func TestRangesFoldIntoOneViewAndKeepTheirOffsets(t *testing.T) {
	log := readText(t, logOf("0 1 /a.mp4 206 3000 0-9999/10000", "0 1 /a.mp4 206 500 9500-9999/10000",
		"1 2 /a.mp4 200 10000",
		"1 1 /a.mp4 206 4000 0-9999/10000", "200 1 /a.mp4 206 1000 7000-9999/10000"), Options{})
	sameTrace(t, "seeks", log.Trace, &model.Trace{
		Size: []int64{10000}, Bitrate: DefaultBitrate, Time: []int64{0, 0, 1000, 1000, 200e3},
		Video: []int32{0, 0, 0, 0, 0},
		From:  []int64{0, 9500, 0, 0, 7000}, To: []int64{3000, 10000, 10000, 4000, 8000}, View: []int32{0, 0, 1, 0, 0},
	})
	near(t, "watched share", workload.Measure(log.Trace).WatchedShare, (0.55+1)/2, 1e-6)
}

func TestWhereViewsBegin(t *testing.T) {
	for name, c := range map[string]struct {
		views    int
		requests []string
	}{
		"a long silence":         {2, []string{"0 1 /a.mp4 206 100", "2000 1 /a.mp4 206 100"}},
		"a long response":        {1, []string{"0 1 /a.mp4 206 600000000", "3000 1 /a.mp4 206 100"}},
		"the start again":        {2, []string{"0 1 /a.mp4 206 5000 0-4999/9000", "90 1 /a.mp4 206 5000 0-4999/9000"}},
		"a probe, then the play": {1, []string{"0 1 /a.mp4 206 2 0-1/9000", "90 1 /a.mp4 206 9000 0-8999/9000"}},
		"the whole file twice":   {2, []string{"0 1 /a.mp4 200 9000", "1 1 /a.mp4 200 9000"}},
		"a retry":                {1, []string{"0 1 /a.mp4 200 2000", "1 1 /a.mp4 200 9000"}},
		"a change of rendition": {1, []string{"0 1 /a/360p/0.ts 200 10", "0 1 /a/720p/0.ts 200 40",
			"4 1 /a/720p/1.ts 200 40"}},
		"segments from the top": {2, []string{"0 1 /a/0.ts 200 9", "1 1 /a/1.ts 200 9", "2 1 /a/2.ts 200 9",
			"3 1 /a/0.ts 200 9"}},
	} {
		equal(t, name, readText(t, logOf(c.requests...), Options{}).Trace.Views(), c.views)
	}
}

func TestSizeFromTheBestEvidence(t *testing.T) {
	log := readText(t, logOf("0 1 /stated.mp4 206 10 0-9/700", "0 1 /twice.mp4 200 800", "0 2 /twice.mp4 200 800",
		"0 3 /twice.mp4 200 30",
		"0 1 /once.mp4 200 500", "0 1 /parts.mp4 206 300", "1 1 /parts.mp4 206 100"), Options{})
	equal(t, "sizes", fmt.Sprint(log.Trace.Size), "[700 800 500 400]")
	equal(t, "inferred", log.InferredSizes, 2)

	var requests []string
	for viewer := range 6 {
		requests = append(requests, fmt.Sprintf("0 %d /a.mp4 206 600", viewer),
			fmt.Sprintf("1 %d /a.mp4 206 400", viewer))
	}
	equal(t, "size despite an overlap", readText(t, logOf(append(requests, "2 1 /a.mp4 206 400")...),
		Options{}).Trace.Size[0], 1000)
}

func TestSegmentsMakeRenditionsOfATitle(t *testing.T) {
	log := readText(t, logOf("0 1 /a/master.m3u8 200 7", "0 1 /a/v0/s1.ts 200 10", "4 1 /a/v0/s2.ts 200 20",
		"8 1 /a/v1/s4.ts 200 50",
		"9 1 /b/v0/s1.ts 200 10", "9 2 /b/v1/s1.ts 200 10", "9 1 /logo.png 200 99"), Options{})
	sameTrace(t, "segments", log.Trace, &model.Trace{
		Size: []int64{60, 200, 10, 10}, Bitrate: DefaultBitrate, Title: []int32{0, 0, 1, 2},
		Segments: [][]int64{{10, 30, 45, 60}, {50, 100, 150, 200}, {10}, {10}},
		Time:     []int64{0, 4000, 8000, 9000, 9000}, Video: []int32{0, 0, 1, 2, 3}, View: []int32{0, 0, 0, 1, 2},
		From: []int64{0, 10, 150, 0, 0}, To: []int64{10, 30, 200, 10, 10},
	})
	equal(t, "skipped", fmt.Sprint(log.Skipped), "map[not video:1 playlist:1]")
	equal(t, "bytes", [2]int64{log.Bytes, log.PlaylistBytes}, [2]int64{100, 7})
}

func TestFilesUnderAMasterPlaylist(t *testing.T) {
	trace := readText(t, logOf("0 1 /a/a.mpd 200 7", "0 1 /a/picture.mp4 206 50", "0 1 /a/sound.mp4 206 5",
		"0 1 /b/index.m3u8 200 7", "0 1 /b/1.ts 200 10", "0 1 /b/one.mp4 200 10", "0 1 /b/two.mp4 200 10"),
		Options{}).Trace
	equal(t, "titles", fmt.Sprint(trace.Title), "[0 0 1 2 3]")
}

func TestLiveIsToldFromOnDemand(t *testing.T) {
	watch := func(viewers int, live, polls bool) *Log {
		var requests []string
		for viewer := range viewers {
			for i := range 30 {
				second, number := 100*viewer+4*i, i
				if live {
					number = 90000 + second/4
				}
				if polls || i == 0 {
					requests = append(requests, fmt.Sprintf("%d %d /hls/news.m3u8 200 300", second, viewer))
				}
				requests = append(requests, fmt.Sprintf("%d %d /hls/news-%d.ts 200 1000000", second, viewer, number))
			}
		}
		return readText(t, logOf(requests...), Options{})
	}
	equal(t, "viewers at the edge", warned(watch(9, true, false), "live"), true)
	equal(t, "one viewer who polls", warned(watch(1, true, true), "live"), true)
	equal(t, "on demand", warned(watch(9, false, false), "live"), false)
	equal(t, "on demand with polls", warned(watch(9, false, true), "live"), false)
	equal(t, "bit rate from the pace", watch(9, false, false).Trace.Bitrate, 2e6)
}

func TestQueryParametersAreReported(t *testing.T) {
	log := readText(t, logOf("0 1 /play?film=1&sig=x 206 10", "1 1 /a.mp4?exp=1&s3cr3t42=1 200 20",
		"2 1 /search?page=2 200 20"), Options{})
	mentions(t, log.Assumptions, "left out of the cache key: exp, sig;")
	mentions(t, log.Assumptions, "kept in the cache key: film;")
}

func TestLogWithoutVideo(t *testing.T) {
	log := readText(t, logOf("0 1 /index.html 200 10", "1 1 /about 200 20"), Options{})
	equal(t, "warned", warned(log, "no-video"), true)
	equal(t, "files", len(log.Trace.Size), 2)
}

func TestOneClientForAllViewers(t *testing.T) {
	exchanges := busyExchanges()
	for i := range exchanges {
		exchanges[i].client, exchanges[i].agent = "10.0.0.1", "Balancer"
	}
	log := readText(t, serverNamed("advised").write(exchanges), Options{})
	equal(t, "warned", warned(log, "one-client"), true)
	near(t, "views", float64(log.Trace.Views()), 1000, 10)
	exchanges[0].agent = "Other"
	equal(t, "warned with two agents", warned(readText(t, serverNamed("advised").write(exchanges), Options{}),
		"one-client"), true)
}

func TestCustomLinesNeedNoFlag(t *testing.T) {
	const stamp, request = "[03/Apr/2025:20:00:00 +0000]", ` "GET /a b.mp4 HTTP/1.1" 206 40`
	for _, line := range []string{
		"Apr  3 20:00:00 edge1 nginx: 192.0.2.7 - bob " + stamp + request +
			` "-" "A \"B\"" "bytes=10-" "bytes 10-99/100" HIT`,
		"host.example - - " + stamp + request +
			` "https://example.org/?x=MISS" "Mozilla/5.0" "-" rt=0.250 cs=HIT range="bytes 10-99/100"`,
		"1743710400.250 0.250 2001:db8::7" + request + ` "bytes=-90" "bytes 10-99/100" TCP_MEM_HIT`,
		"2025-04-03T20:00:00+00:00\t192.0.2.7" + strings.Replace(request, "206", "206 0.250", 1) +
			"\thit\t\"bytes 10-99/100\"",
	} {
		log := readText(t, line+"\n192.0.2.7 "+stamp+" PLAY \"live\" \"a\" \"\" - 417 9 \"\" \"\" (3s)\n", Options{})
		sameTrace(t, line, log.Trace, &model.Trace{Size: []int64{100}, Bitrate: DefaultBitrate, Time: []int64{0},
			Video: []int32{0}, From: []int64{10}, To: []int64{50}})
		if log.ClaimedHitRatio == nil || *log.ClaimedHitRatio != 1 || log.Skipped["not in the log's format"] != 1 {
			t.Errorf("%s: %+v", line, log.Summary)
		}
	}
}

func TestRequestsThatAreNoViews(t *testing.T) {
	log := readText(t, `{"ts":1,"method":"GET","url":"/a.mp4","status":200,"bytes":9,"cache_status":"BYPASS"}
<134>Apr  3 20:00:00 edge nginx[7]: {"ts":1,"method":"GET","url":"/b.mp4","status":200,"bytes":3,`+
		`"cache_status":"fetch, miss, hit"}
{"ts":1,"method":"POST","url":"/a.mp4","status":200,"bytes":9}
{"ts":1,"method":"GET","url":"/a.mp4","status":304,"bytes":0}
{"ts":1,"method":"GET","url":"/a.mp4","status":302,"bytes":9}
{"ts":1,"method":"GET","url":"/a.mp4","status":0,"bytes":9}
{"ts":1,"method":"GET","url":"/a.mp4","status":200,"bytes":"-"}
{"ts":1,"method":"GET","url":"/a.mp4","status":200,"bytes":9,"jsonPayload":{"backendInitialLatency":"0.1s"}}
{"ts":1,"msg":"server started"}
`, Options{})
	equal(t, "skipped", fmt.Sprint(log.Skipped),
		"map[error or other status:1 no bytes sent:1 not a GET request:1 not a viewer's request:2 not modified "+
			"(304):1 redirect:1]")
	equal(t, "no-store", slices.Equal(log.Trace.NoStore, []bool{true, false}), true)
	equal(t, "claimed", [2]float64{*log.ClaimedHitRatio, *log.ClaimedByteHitRatio}, [2]float64{0.5, 0.25})
}

// These lines are from nginx with slice 128k and log_subrequest on.
func TestSliceSubrequestsAreLeftOut(t *testing.T) {
	log := readText(t, `1.825 "GET /a.mp4 HTTP/1.1" 200 262388 "-" "bytes=131072-262143"
1.838 "GET /a.mp4 HTTP/1.1" 200 500000 "-" "-"
1.914 "GET /a.mp4 HTTP/1.1" 206 220726 "bytes=140000-400000" "bytes=262144-393215"
1.920 "GET /a.mp4 HTTP/1.1" 206 260001 "bytes=140000-400000" "-"
`, Options{Format: `$msec "$request" $status $body_bytes_sent "$http_range" "$slice_range"`})
	equal(t, "bytes", log.Bytes, 760_001)
}
