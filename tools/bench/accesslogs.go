//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"time"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/safefile"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// The logs are of a day's viewers of episodes, in nginx's combined format with a token in every URL.
const (
	secondsARequest = 6
	episodeSeconds  = 900
	logEpoch        = 1_743_638_400
)

var (
	ladder = []struct {
		name    string
		bitrate float64
	}{{"480p", 1e6}, {"720p", 2.5e6}, {"1080p", 5e6}}
	agents = []string{
		"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0 Safari/537.36",
		"AppleCoreMedia/1.0.0.21F90 (iPhone; U; CPU OS 17_5_1 like Mac OS X; en_us)",
		"ExoPlayerLib/2.19.1 (Linux; Android 14)",
	}
)

// A player is one view, part of the way through its requests.
type player struct {
	view, next, end int
	video           int32
	// length is the video's, in requests.
	length int
	time   int64
}

// A delivery writes a player's next lines, and returns how many.
type delivery func(w io.Writer, p player) (lines int)

// writeAccessLog writes about so many lines. The audience has typical recency, and most leave early.
func writeAccessLog(path string, lines int, deliver delivery) error {
	const viewsAVideo, bitrate = 10, 2.5e6
	meanRequests := episodeSeconds / secondsARequest * workload.SessionOf("short").Mean()
	views := int64(float64(lines) / meanRequests)
	history := workload.Generate(model.Traits{
		Objects: views / viewsAVideo, Requests: views, Period: 86400, Zipf: 0.8, Cacheable: 0.6, Recency: "typical",
		VideoSize: episodeSeconds * bitrate / 8, SizeSpread: 0.5, Session: "short", Bitrate: bitrate,
	}, 1)
	requests := func(bytes int64) int { return int(math.Ceil(float64(bytes) * 8 / bitrate / secondsARequest)) }

	return safefile.Write(path, func(file io.Writer) error {
		w := bufio.NewWriter(file)
		var playing container.Timers[player]
		playUntil := func(now int64) {
			for lines > 0 && playing.Due(now) {
				p := playing.Pop()
				lines -= deliver(w, p)
				p.next, p.time = p.next+1, p.time+1000*secondsARequest
				if p.next < p.end {
					playing.Push(p.time, p)
				}
			}
		}
		for view, video := range history.Video {
			_, to := history.Range(view)
			p := player{view, 0, requests(to), video, requests(history.Size[video]), history.Time[view]}
			playing.Push(p.time, p)
			playUntil(p.time)
		}
		playUntil(math.MaxInt64)
		return w.Flush()
	})
}

// asSegments plays HLS. A viewer starts on the lowest rendition, and soon moves to their own.
func asSegments(w io.Writer, p player) (lines int) {
	const startSegments = 2
	rung := ladder[0]
	if p.next >= startSegments {
		rung = ladder[traces.Mix(uint64(p.view))%uint64(len(ladder))]
	}
	if p.next == 0 {
		p.request(w, fmt.Sprintf("/vod/%d/master.m3u8", p.video), 200, 412, "")
		lines++
	}
	if p.next == 0 || p.next == startSegments {
		p.request(w, fmt.Sprintf("/vod/%d/%s/index.m3u8", p.video, rung.name), 200, int64(30*p.length), "")
		lines++
	}
	scene := 0.7 + float64(traces.Mix(uint64(p.video)<<20|uint64(p.next))%600)/1000
	bytes := int64(scene * rung.bitrate / 8 * secondsARequest)
	p.request(w, fmt.Sprintf("/vod/%d/%s/seg%d.ts", p.video, rung.name, p.next), 200, bytes, "")
	return lines + 1
}

// asRanges plays one MP4 file in ranges, which the log names as our configurations have it do.
func asRanges(w io.Writer, p player) (lines int) {
	const part = 2 << 20
	from, size := int64(p.next)*part, int64(p.length)*part
	ranges := fmt.Sprintf(` "bytes=%d-%d" "bytes %[1]d-%[2]d/%d" MISS`, from, from+part-1, size)
	p.request(w, fmt.Sprintf("/films/%d.mp4", p.video), 206, part, ranges)
	return 1
}

func (p player) request(w io.Writer, path string, status int, bytes int64, more string) {
	id := traces.Mix(uint64(p.view))
	when := time.Unix(logEpoch+p.time/1000, 0).UTC().Format("02/Jan/2006:15:04:05 -0700")
	fmt.Fprintf(w, `10.%d.%d.%d - - [%s] "GET %s?token=%016x HTTP/1.1" %d %d "https://example.com/watch" "%s"%s`+"\n",
		id>>16&255, id>>8&255, id&255, when, path, id, status, bytes, agents[id>>32%uint64(len(agents))], more)
}
