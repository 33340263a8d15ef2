//go:build e2e

package proxyconfig

import (
	"fmt"
	"io"
	"net/http"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

func TestAdvisedConfigurationsPassTheProxysCheck(t *testing.T) {
	t.Parallel()
	const machine = 16e9
	sizes := []int64{100e9, 100e12}
	if !testing.Short() {
		sizes = append(sizes, 1e12, 10e12)
	}
	for _, name := range policy.Proxies() {
		for _, bytes := range sizes {
			for _, video := range []int64{2e6, 600e6} {
				objects := 10 * bytes / video
				traits := model.Traits{Objects: objects, Requests: 10 * objects, VideoSize: video, Session: "short"}
				advice, err := advisor.Advise(t.Context(), advisor.Request{
					Traits: traits, Cache: model.CacheSize{Bytes: bytes}, Metric: model.Offload,
					Among: name, Quick: true,
				})
				if err != nil {
					t.Fatal(err)
				}
				best := advice.Deployment.Best
				request := Request{
					Policy: policy.MustParse(best.Policy), CacheBytes: bytes,
					Catalogue: proxymemory.CatalogueOf(traits, nil),
				}
				memory := configure(t, request).Memory
				t.Logf("%s of %s videos: %s, %s",
					units.ShowBytes(bytes), units.ShowBytes(video), best.Policy, units.ShowBytes(memory.Total))
				if memory.Total != best.MemoryBytes {
					t.Errorf("the advice said %d bytes", best.MemoryBytes)
				}
				if memory.Total <= machine {
					t.Run(fmt.Sprint(best.Policy, "/", bytes), func(t *testing.T) { install(t, request) })
				}
			}
		}
	}
}

// The estimate for each viewer must cover what paused viewers take, on a miss.
func TestBuffersAreAsEstimated(t *testing.T) {
	skipIfShort(t)
	const viewers, size = proxymemory.Viewers, 24 * mebibyte
	for _, text := range branches {
		t.Run(text, func(t *testing.T) {
			origin := newOrigin(t, []int64{size})
			origin.Start()
			r := start(t, Request{
				Policy: policy.MustParse(text), CacheBytes: 4e9, RAM: 1e9, Options: from(origin.URL),
				Catalogue: proxymemory.Catalogue{FileBytes: 2 * size}, // since the viewers get well past halfway
			})
			before := ownMemory(r.server.Pid)
			var crowd errgroup.Group
			responses := make([]*http.Response, viewers)
			for i := range responses {
				crowd.Go(func() (err error) {
					responses[i], err = r.get(fmt.Sprint(video(0).path(), "?v=", i), "bytes=0-")
					if err == nil {
						_, err = io.CopyN(io.Discard, responses[i].Body, mebibyte)
					}
					return err
				})
			}
			r.must(crowd.Wait())
			time.Sleep(5 * time.Second) // the proxy reads ahead
			grown := ownMemory(r.server.Pid) - before
			for _, response := range responses {
				r.must(response.Body.Close())
			}
			t.Logf("%d MiB at rest, and %d KiB for each viewer; the estimate in all is %d MiB",
				before>>20, grown/viewers>>10, r.config.Memory.Total>>20)
			if before+grown > r.config.Memory.Total {
				t.Error("the estimate is too low")
			}
		})
	}
}
