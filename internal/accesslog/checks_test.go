package accesslog

import (
	"fmt"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/traces"
)

// eachViewer writes the requests of so many viewers, in the words of logOf.
func eachViewer(viewers int, requests func(viewer int, token string) []string) string {
	var all []string
	for viewer := range viewers {
		for i, request := range requests(viewer, fmt.Sprintf("%016x", traces.Mix(uint64(viewer)+1))) {
			all = append(all, fmt.Sprint(100*viewer+4*i, " ", viewer, " ", request))
		}
	}
	return logOf(all...)
}

func TestAPartThatMayBeATokenOrTheVideoNeedsAFlag(t *testing.T) {
	text := eachViewer(12, func(_ int, token string) []string {
		return []string{"/v/" + token + "/film.mp4 206 3000000"}
	})
	log := readText(t, text, Options{})
	equal(t, "alarms", alarms(log), "no-repeats")
	equal(t, "advice is refused", badinput.Is(log.Unfit), true)
	mentions(t, messages(log), "--drop-param /2")

	log = readText(t, text, Options{DropParams: []string{"/2"}})
	equal(t, "videos as a token", len(log.Trace.Size), 1)
	log = readText(t, text, Options{KeepParams: []string{"/2"}})
	equal(t, "videos as an id", len(log.Trace.Size), 12)
	equal(t, "advice on the user's word", log.Unfit, nil)
}

func TestIDsThatOneViewerWatchesAreNoTokens(t *testing.T) {
	log := readText(t, eachViewer(30, func(viewer int, id string) (requests []string) {
		for segment := range 3 {
			requests = append(requests, fmt.Sprintf("/%d/%s/seg%d.ts 200 %d", 2020+viewer%3, id, segment,
				9e5+viewer*7919+segment))
		}
		return requests
	}), Options{})
	equal(t, "videos", len(log.Trace.Size), 30)
	equal(t, "fit for advice", log.Unfit, nil)
}

func TestAGuessIsNeverAdvised(t *testing.T) {
	withParam := func(name string) *Log {
		return readText(t, eachViewer(60, func(viewer int, token string) []string {
			return []string{fmt.Sprintf("/film%d.mp4?%s=%s 206 3000000", viewer%3, name, token)}
		}), Options{})
	}
	equal(t, "advised for an unknown name", warned(withParam("zz"), "tokens"), false)
	mentions(t, withParam("zz").Assumptions, "does not show what these do: zz")
	mentions(t, messages(withParam("sig")), "tokens (sig)")

	log := readText(t, eachViewer(60, func(viewer int, token string) []string {
		return []string{fmt.Sprintf("/%s/film%d.mp4 206 3000000", token, viewer%3)}
	}), Options{})
	equal(t, "videos", len(log.Trace.Size), 3)
	equal(t, "advised for a folder", warned(log, "tokens"), false)
	mentions(t, messages(log), "--keep-param /1")
}

func TestAParameterThatShowsItselfAfterTheSample(t *testing.T) {
	request := func(viewer int, film string, size int) string {
		return fmt.Sprintf("%d %d /video.mp4?m=%s 206 100000 0-99999/%d", 100*viewer, viewer%250, film, size)
	}
	var requests []string
	for viewer := range 3 * sampleRequests {
		requests = append(requests, request(viewer, "a", 5e6))
		if viewer > 2*sampleRequests {
			requests = append(requests, request(viewer+1, "b", 9e6))
		}
	}
	log := readText(t, logOf(requests...), Options{})
	equal(t, "advice is refused", badinput.Is(log.Unfit), true)
	mentions(t, messages(log), "parameters m picks the file, give it to --keep-param")
	equal(t, "videos with it", len(readText(t, logOf(requests...), Options{KeepParams: []string{"m"}}).Trace.Size), 2)
}

func TestSubrequestsWithoutTheirRange(t *testing.T) {
	log := readText(t, eachViewer(4, func(int, string) []string {
		return []string{"/a.mp4 200 2097398", "/a.mp4 200 3145974", "/a.mp4 200 3145728"}
	}), Options{})
	equal(t, "warned", warned(log, "subrequests"), true)
	equal(t, "advice is refused", badinput.Is(log.Unfit), true)
}

func TestTwoFieldsThatCouldBeTheBytes(t *testing.T) {
	var text strings.Builder
	for i := range 10 {
		fmt.Fprintf(&text, "%d 192.0.2.%d 2000000 7000000 GET /%d.mp4 206\n", 1773568800+i, i, i%3)
	}
	mentions(t, messages(readText(t, text.String(), Options{})), "--columns bytes=3 or bytes=4")
	log := readText(t, text.String(), Options{Columns: "bytes=4"})
	equal(t, "bytes", log.Bytes, 70e6)
	equal(t, "alarms", alarms(log), "")
}

func TestLiveWithFewViewersAndManyPolls(t *testing.T) {
	for _, c := range []struct{ playlist, status string }{
		{"/live/tv.m3u8", "200"}, {"/live/tv.m3u8", "304"}, {"/live/tv/out.m3u8", "200"},
	} {
		log := readText(t, eachViewer(2, func(viewer int, _ string) (requests []string) {
			for segment := range 3 {
				for range 10 {
					requests = append(requests, c.playlist+" "+c.status+" 300")
				}
				requests = append(requests, fmt.Sprintf("/live/tv/media-%d.ts 200 900000", 3*viewer+segment))
			}
			return requests
		}), Options{})
		equal(t, fmt.Sprint(c), warned(log, "live"), true)
	}
}

func TestPartsOfLowLatencyHLSUnderAnyName(t *testing.T) {
	var requests []string
	for viewer := range 6 {
		for part := range 12 {
			requests = append(requests, fmt.Sprintf("%d %d /ll/%c/x_%d_p%d.m4s 200 200000",
				100*viewer+part, viewer, 'a'+viewer%2, 270+part/4, part%4))
		}
	}
	log := readText(t, logOf(requests...), Options{})
	equal(t, "views", log.Trace.Views(), 6)
	equal(t, "renditions and segments", [2]int64{int64(log.Renditions), log.Segments}, [2]int64{2, 24})
}

func TestURLsThatNamesWouldMisread(t *testing.T) {
	for name, request := range map[string]func(video, segment int, token string) string{
		"made-up names": func(video, segment int, _ string) string {
			return fmt.Sprintf("/v/%d/%016x.ts 200 900000", video, traces.Mix(uint64(10*video+segment+1)))
		},
		"a session after the name": func(video, segment int, token string) string {
			return fmt.Sprintf("/v/%d/seg%d.ts;jsessionid=%s 200 900000", video, segment, token)
		},
		"a number after the extension": func(video, segment int, _ string) string {
			return fmt.Sprintf("/hds/film%d.f4vSeg1-Frag%d 200 900000", video, segment+1)
		},
		"a video named like a token": func(video, _ int, _ string) string {
			return fmt.Sprintf("/file.mp4?key=%d 206 3000000", video)
		},
	} {
		log := readText(t, eachViewer(9, func(viewer int, token string) (requests []string) {
			for segment := range 4 {
				requests = append(requests, request(100+viewer%3, segment, token))
			}
			return requests
		}), Options{})
		equal(t, name, fmt.Sprint(log.Trace.Views(), len(log.Trace.Size), alarms(log)), "9 3")
	}
}

func TestExplanationShowsPatternsWithoutValues(t *testing.T) {
	e := mustRead(t, Options{Explain: true}, casesFolder+"/03-secure-link-path-token.log").Explanation
	equal(t, "pattern", e.Patterns[0].URL, "/hls/{token}/{video}/seg-{segment}-*-*.ts")
	mentions(t, e.Patterns[0].Reasons, "{token} at /2: it follows the viewer")
	equal(t, "second line", fmt.Sprint(e.Lines[1].Kind, *e.Lines[1].Segment, e.Lines[1].Bytes), "segment1 1502000")
}

func TestEmptyRowsDoNotHideTheVideosID(t *testing.T) {
	const rows = "1,10,a,Pilot,60\n2,11,b,Pilot,60\n,,,,\n3,12,a,Pilot,60\n,,,,\n"
	log := readText(t, "time,id,episode_key,title,watch_time\n"+rows, Options{})
	mentions(t, log.Assumptions, "video=episode_key")
}
