//go:build e2e

package accesslog

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/workload"
)

const clipSeconds = 40

// nginx sends through a small buffer, as over a real network. On loopback the
// kernel would otherwise swallow a whole clip that the viewer never watches.
const nginxConfig = `daemon off; master_process off; pid nginx.pid; error_log error.log;
events {}
http {
	client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
	log_format ranged '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent '
		'"$http_referer" "$http_user_agent" "$http_range" "$sent_http_content_range" $upstream_cache_status';
	server {
		listen %s sndbuf=8k;
		root .;
		access_log combined.log combined;
		access_log ranged.log ranged;
		location ~ ^/title\d+/(.*)$ { try_files /clip/$1 =404; }
	}
}`

func ffmpeg(folder, arguments string) error {
	command := exec.Command("ffmpeg", strings.Fields("-nostdin -v error "+arguments)...)
	command.Dir, command.Env = folder, append(os.Environ(), "http_proxy=")
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("ffmpeg %s: %w\n%s", arguments, err, output)
	}
	return nil
}

// startNginx serves a folder on loopback until stop, which flushes the logs.
func startNginx(t *testing.T, folder string) (address string, stop func()) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address = listener.Addr().String()
	listener.Close()
	nginx := exec.Command("nginx", "-p", folder, "-e", "error.log", "-c",
		writeFile(t, folder, "nginx.conf", fmt.Appendf(nil, nginxConfig, address)))
	if err := nginx.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = nginx.Process.Kill() })
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if connection, err := net.Dial("tcp", address); err == nil {
			connection.Close()
			return address, func() {
				if err := errors.Join(nginx.Process.Signal(syscall.SIGQUIT), nginx.Wait()); err != nil {
					t.Fatal(err)
				}
			}
		} else if time.Now().After(deadline) {
			problem, _ := os.ReadFile(filepath.Join(folder, "error.log"))
			t.Fatalf("nginx did not start: %s", problem)
		}
	}
}

func TestRealNginxAndFFmpeg(t *testing.T) {
	for _, tool := range []string{"nginx", "ffmpeg"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	clip := t.TempDir()
	for _, arguments := range []string{
		// The index is left at the end of the file, so players must seek.
		fmt.Sprintf("-f lavfi -i testsrc=s=160x90:r=25:d=%d,noise=alls=60:allf=t -pix_fmt yuv420p -c:v libx264 "+
			"-preset ultrafast -b:v 1M -g 5 film.mp4", clipSeconds),
		"-i film.mp4 -c copy -hls_time 0.4 -hls_playlist_type vod index.m3u8",
	} {
		if err := ffmpeg(clip, arguments); err != nil {
			t.Fatal(err)
		}
	}
	traits := someTraits()
	traits.Objects, traits.Requests = 12, 120
	if testing.Short() {
		traits.Objects, traits.Requests = 4, 24
	}
	traits.Cacheable = 1
	trace := workload.Generate(traits, 1)

	for _, file := range []string{"film.mp4", "index.m3u8"} {
		t.Run(file, func(t *testing.T) {
			folder := t.TempDir()
			if err := os.Symlink(clip, filepath.Join(folder, "clip")); err != nil {
				t.Fatal(err)
			}
			address, stop := startNginx(t, folder)
			var viewers errgroup.Group
			viewers.SetLimit(4)
			for view, video := range trace.Video {
				viewers.Go(func() error {
					return ffmpeg(folder, fmt.Sprintf("-user_agent viewer%d -recv_buffer_size 16384 -probesize 32k "+
						"-i http://%s/title%d/%s?token=%[1]d -t %.2[5]f -c copy -f null -",
						view, address, video, file, clipSeconds*float64(trace.To[view])/float64(trace.Size[video])))
				})
			}
			if err := viewers.Wait(); err != nil {
				t.Fatal(err)
			}
			stop()
			for _, name := range []string{"combined.log", "ranged.log"} {
				t.Run(name, func(t *testing.T) {
					sameWorkload(t, workload.Measure(mustRead(t, Options{}, filepath.Join(folder, name)).Trace),
						workload.Measure(trace))
				})
			}
		})
	}
}
