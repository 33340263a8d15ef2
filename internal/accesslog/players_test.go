package accesslog

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"cacheadvisor/model"
)

// An exchange is one HTTP request and its response, as a server would log it.
type exchange struct {
	start, end    time.Time
	client, agent string
	path, query   string
	status        int
	// from and bytes are within a file of the given size.
	from, bytes, size int64
	hit               bool
}

func (e exchange) url() string { return e.path + "?" + e.query }

func (e exchange) ranges() (asked, sent string) {
	if e.status != 206 {
		return "-", "-"
	}
	return fmt.Sprintf("bytes=%d-%d", e.from, e.from+e.bytes-1),
		fmt.Sprintf("bytes %d-%d/%d", e.from, e.from+e.bytes-1, e.size)
}

func (e exchange) pick(hit, miss string) string {
	if e.hit {
		return hit
	}
	return miss
}

// A viewer is one view as its player sees it. Times are seconds into the view.
type viewer struct {
	video         int32
	began         time.Time
	size, watched int64
	byteRate      float64
	random        *rand.Rand
	get           func(at float64, path string, size int64)
	getRange      func(at float64, path string, from, bytes int64)
}

var players = map[string]func(viewer){"mp4": playMP4, "hls": playHLS, "dash": playDASH}

// playMP4 fetches ranges as playback needs them, some after Safari's probe.
func playMP4(v viewer) {
	path, step := fmt.Sprintf("/films/%d.mp4", v.video), int64(2+v.random.IntN(6))<<20
	if v.random.IntN(3) == 0 {
		v.getRange(0, path, 0, 2)
	}
	for from := int64(0); from < v.watched; from += step {
		v.getRange(float64(from)/v.byteRate, path, from, min(step, v.watched-from))
	}
}

const segmentSeconds = 10

// segments yields the segments watched, in a rendition that changes now and then.
func (v viewer) segments(yield func(number, rendition int, at float64, size int64)) {
	count := max(1, math.Round(float64(v.size)/v.byteRate/segmentSeconds))
	rendition := v.random.IntN(3)
	for i := range int(max(1, math.Round(count*float64(v.watched)/float64(v.size)))) {
		if v.random.IntN(10) == 0 {
			rendition = v.random.IntN(3)
		}
		yield(i, rendition, float64(max(0, i-2)*segmentSeconds), (v.size/int64(count)+int64(i%7)*9000)>>rendition)
	}
}

func playHLS(v viewer) {
	folder, last := fmt.Sprintf("/vod/title%d/", v.video), -1
	v.get(0, folder+"master.m3u8", 400)
	v.segments(func(number, rendition int, at float64, size int64) {
		name := folder + []string{"720p/", "480p/", "240p/"}[rendition]
		if rendition != last {
			v.get(at, name+"index.m3u8", 1500)
		}
		last = rendition
		v.get(at, fmt.Sprintf("%sseg%03d.ts", name, number), size)
	})
}

// playDASH uses the names that ffmpeg gives, with the sound in a stream of its own.
func playDASH(v viewer) {
	folder, last := fmt.Sprintf("/dash/title%d/", v.video), -1
	v.get(0, folder+"stream.mpd", 2500)
	v.segments(func(number, rendition int, at float64, size int64) {
		if rendition != last {
			v.get(at, fmt.Sprintf("%sinit-stream%d.m4s", folder, rendition), 800)
		}
		last = rendition
		v.get(at, fmt.Sprintf("%schunk-stream%d-%05d.m4s", folder, rendition, number+1), size)
		v.get(at, fmt.Sprintf("%schunk-stream3-%05d.m4s", folder, number+1), 160_000)
	})
}

// play turns a workload into requests in the order they end, each with a token.
// Every tenth viewer shares the last one's address, as in a household.
func play(trace *model.Trace, player func(viewer)) (exchanges []exchange) {
	random := rand.New(rand.NewPCG(1, 2))
	seen := map[string]bool{}
	for i, video := range trace.Video {
		began := time.Date(2025, 4, 3, 20, 0, 0, 0, time.UTC).Add(time.Duration(trace.Time[i]) * time.Millisecond)
		home := i - i%10/9
		template := exchange{
			client: fmt.Sprintf("2001:db8::%x:%x", home>>16, home&0xffff),
			agent:  fmt.Sprintf("SyntheticPlayer/%d.0", 1+i%2),
			query:  fmt.Sprintf("token=s3cr3t%08x", random.Uint32()), end: began,
		}
		add := func(at float64, path string, status int, from, bytes, size int64) {
			e := template
			e.start = began.Add(time.Duration(at*1000) * time.Millisecond)
			if e.start.Before(template.end) {
				e.start = template.end
			}
			e.end = e.start.Add(time.Duration(1+bytes/20_000) * time.Millisecond)
			e.path, e.status, e.from, e.bytes, e.size, e.hit = path, status, from, bytes, size, seen[path]
			exchanges, seen[path], template.end = append(exchanges, e), true, e.end
		}
		_, watched := trace.Range(i)
		player(viewer{
			video: video, began: began, size: trace.Size[video], watched: watched, byteRate: trace.ByteRate(video),
			random: random,
			get:    func(at float64, path string, size int64) { add(at, path, 200, 0, size, size) },
			getRange: func(at float64, path string, from,
				bytes int64) {
				add(at, path, 206, from, bytes, trace.Size[video])
			},
		})
	}
	slices.SortStableFunc(exchanges, func(a, b exchange) int {
		return cmp.Compare(a.end.UnixMilli(), b.end.UnixMilli())
	})
	return exchanges
}
