//go:build e2e

package proxyconfig

import (
	"io/fs"
	"maps"
	"math"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"cacheadvisor/internal/hardware"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A tier is one nginx of a hierarchy, with the size of every file that has been seen in its cache.
type tier struct {
	*rig
	files map[cacheFile]int64
}

// A cacheFile that is evicted and stored again has the same path, and a later time.
type cacheFile struct {
	path    string
	written int64
}

func startTier(t *testing.T, spec policy.Spec, bytes int64, parent string, trace *model.Trace) tier {
	request := Request{
		Policy: spec, CacheBytes: bytes, Options: from(parent),
		Catalogue: proxymemory.CatalogueOf(model.Traits{}, trace),
	}
	r := install(t, request)
	// A minute after the start, nginx's loader sends every file to the back of the queue, in no
	// order of use. Only a slow run would get that far, so the loader is put to sleep.
	const zone = "keys_zone=cacheadvisor:"
	r.write(nginxConf, strings.Replace(r.read(nginxConf), zone, "loader_files=1 loader_sleep=1h "+zone, 1))
	r.client = &http.Client{Timeout: time.Minute, Transport: &http.Transport{DisableCompression: true}}
	startNginx(r)
	t.Cleanup(r.client.CloseIdleConnections)
	return tier{r, map[cacheFile]int64{}}
}

// written is the bytes stored so far. It must be called more often than the cache turns over.
func (c tier) written() (bytes float64) {
	_ = filepath.WalkDir(c.root+"/var/lib/nginx/video", func(path string, entry fs.DirEntry, err error) error {
		isStored := err == nil && !entry.IsDir() && filepath.Ext(path) == "" // a file being fetched has a suffix
		if isStored {
			if info, err := entry.Info(); err == nil { // it may have been evicted since
				c.files[cacheFile{path, info.ModTime().UnixNano()}] = info.Size()
			}
		}
		return nil
	})
	for _, size := range c.files {
		bytes += float64(size)
	}
	return bytes
}

// There is one viewer at a time, so that a busy machine changes no result.
func TestTwoEdgesBehindAShield(t *testing.T) {
	t.Parallel()
	const edgeBytes, shieldBytes, readsBetweenCounts = 32 * mebibyte, 96 * mebibyte, 8
	shieldFor := map[string]string{"nginx": "nginx", "nginx:slice=256KiB:min-uses=2": "nginx:slice=256KiB"}
	trace := workload.Generate(model.Traits{
		Objects: 110, Requests: 500, Period: 86400, Zipf: 0.8, VideoSize: 2 * mebibyte,
		SizeSpread: 0.3, Session: "long", Cacheable: 0.8, Bitrate: 1.5e6, Sites: 2,
	}, 1)

	together(t, slices.Collect(maps.Keys(shieldFor)), func(t *testing.T, edgeSpec policy.Spec) {
		shieldSpec := policy.MustParse(shieldFor[edgeSpec.Text])
		origin := newOrigin(t, trace.Size)
		origin.Start()
		shield := startTier(t, shieldSpec, shieldBytes, origin.URL, trace)
		edges := []tier{
			startTier(t, edgeSpec, edgeBytes, "http://"+shield.address, trace),
			startTier(t, edgeSpec, edgeBytes, "http://"+shield.address, trace),
		}
		for i, v := range trace.Video {
			edge, q := edges[trace.Site[i]], read{video: video(v), size: trace.Size[v]}
			q.from, q.to = trace.Range(i)
			edge.must(edge.watch(q, q.header(), false))
			origin.total(t)
			if !edge.settle() || !shield.settle() {
				t.Fatal("a proxy stopped evicting")
			}
			if i%readsBetweenCounts == 0 {
				for _, c := range append(edges, shield) {
					c.written()
				}
			}
		}

		plan, err := sim.NewPlan(trace, sim.Options{})
		shield.must(err)
		sites := hardware.Sites{Plan: plan, Policy: edgeSpec.Factory(), Bytes: 2 * edgeBytes}
		fetches, err := sites.Fetches(t.Context())
		shield.must(err)
		fetched, written, err := fetches.Shield(t.Context(), shieldSpec.Factory(), shieldBytes)
		shield.must(err)

		watched := fetches.Total.Watched
		measured, predicted := 1-float64(origin.total(t))/watched, 1-fetched/watched
		t.Logf("offload: real %.3f, model %.3f; of the model's edges alone %.3f",
			measured, predicted, 1-fetches.Total.Origin/watched)
		if math.Abs(measured-predicted) > 0.02 {
			t.Error("the model's offload is off by more than 0.02")
		}
		checkWrites(t, "the edges", edges[0].written()+edges[1].written(), fetches.Total.Written, 2*edgeBytes)
		checkWrites(t, "the shield", shield.written(), written, shieldBytes)
	})
}

func checkWrites(t *testing.T, who string, measured, predicted, cacheBytes float64) {
	t.Helper()
	gap := predicted/measured - 1
	t.Logf("%s wrote %.1f MiB, model %.1f MiB, gap %+.1f%%", who, measured/mebibyte, predicted/mebibyte, 100*gap)
	if math.Abs(gap) > 0.05 {
		t.Errorf("the model of what %s wrote is off by more than 5%%", who)
	}
	if measured < 1.2*cacheBytes {
		t.Errorf("%s evicted too little to test anything", who)
	}
}
