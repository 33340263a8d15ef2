//go:build e2e

package proxyconfig

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// These scenarios are about what real players do.

func holdsNoFilmInMemory(s stage) {
	before := ownMemory(s.server.Pid)
	const from = mebibyte + 1
	response, err := s.get(video(0).path(), fmt.Sprintf("bytes=%d-", from))
	s.must(err)
	defer response.Body.Close()
	viewer := &verifier{offset: from}
	_, err = io.CopyN(viewer, response.Body, mebibyte)
	s.must(err)
	sent := int64(-1)
	s.await("the proxy to stop reading ahead", func() bool {
		time.Sleep(time.Second)
		earlier := sent
		sent = s.origin.sent.Load()
		return sent == earlier
	})
	grown := ownMemory(s.server.Pid) - before
	s.Logf("a paused seek in %d MiB took %.1f MiB of memory", feature/mebibyte, float64(grown)/mebibyte)
	if before == 0 || grown > feature/3 {
		s.Errorf("the proxy's memory grew by %d bytes from %d", grown, before)
	}
	_, err = io.Copy(viewer, response.Body)
	if err != nil || viewer.offset != feature {
		s.Errorf("after the pause the viewer got to byte %d, error %v", viewer.offset, err)
	}
}

var anonymousPages = regexp.MustCompile(`RssAnon:\s*(\d+) kB`)

// ownMemory is what a process and its descendants hold that no file backs.
func ownMemory(pid int) (bytes int64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if found := anonymousPages.FindSubmatch(status); found != nil {
		kibibytes, _ := strconv.ParseInt(string(found[1]), 10, 64)
		bytes = kibibytes << 10
	}
	others, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, other := range others {
		status, _ := os.ReadFile(other)
		if strings.Contains(string(status), fmt.Sprintf("\nPPid:\t%d\n", pid)) {
			child, _ := strconv.Atoi(path.Base(path.Dir(other)))
			bytes += ownMemory(child)
		}
	}
	return bytes
}

// playsHLS has ffmpeg read one stream on demand and live, and compares every frame with the origin's.
func playsHLS(s stage) {
	if s.KeepHost {
		s.Skip("once for each setting is enough")
	}
	const segments, window = 6, 3
	folder := s.TempDir()
	s.run("ffmpeg", "-v", "error", "-f", "lavfi",
		"-i", fmt.Sprintf("testsrc=size=320x180:rate=10:duration=%d", segments),
		"-vf", "noise=alls=60:allf=t", "-c:v", "mpeg2video", "-q:v", "2", "-g", "10",
		"-hls_time", "1", "-hls_list_size", "0", "-hls_segment_filename", folder+"/%d.ts", folder+"/vod.m3u8")
	// The live stream moves on as its newest segment is fetched, so a slow machine misses none.
	var published atomic.Int64
	published.Store(window)
	s.serve("/hls/", func(w http.ResponseWriter, request *http.Request) {
		w.Header().Set("Cache-Control", "public")
		end, file := published.Load(), path.Base(request.URL.Path)
		if file != "live.m3u8" {
			if request.URL.Path == fmt.Sprintf("/hls/live/%d.ts", end-1) && end < segments {
				published.CompareAndSwap(end, end+1)
			}
			http.ServeFile(w, request, filepath.Join(folder, file))
			return
		}
		fmt.Fprintf(w, "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MEDIA-SEQUENCE:%d\n", end-window)
		for number := end - window; number < end; number++ {
			fmt.Fprintf(w, "#EXTINF:1,\n%d.ts\n", number)
		}
		if end == segments {
			fmt.Fprintln(w, "#EXT-X-ENDLIST")
		}
	})
	want := s.frames(folder + "/vod.m3u8")
	for _, stream := range []string{"/hls/vod/vod.m3u8", "/hls/live/live.m3u8"} {
		got := s.frames("http://" + s.address + stream)
		if got != want || strings.Count(got, "\n0,") != 10*segments {
			s.Errorf("%s: got\n%s\nwant\n%s", stream, got, want)
		}
	}
}

// frames lists a checksum of each frame of a stream.
func (r *rig) frames(stream string) string {
	ctx, cancel := context.WithTimeout(r.Context(), 2*time.Minute)
	defer cancel()
	output, err := exec.CommandContext(ctx, "ffmpeg", "-v", "error", "-live_start_index", "0", "-max_reload", "1000",
		"-i", stream, "-c", "copy", "-f", "framecrc", "-").CombinedOutput()
	if err != nil {
		r.Fatalf("ffmpeg did not play %s: %v\n%s", stream, err, output)
	}
	return string(output)
}
