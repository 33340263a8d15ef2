//go:build e2e

package proxyconfig

import (
	"os"
	"path/filepath"
	"testing"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// kuaiRand reads a week of real views, a data set that is not in the repository.
func kuaiRand(t *testing.T, bitrate float64) *model.Trace {
	path := filepath.Join("..", "..", "..", "shared", "data", "kuairand-week.csv.gz")
	if _, err := os.Stat(path); err != nil {
		t.Skip("kuairand-week.csv.gz is not here")
	}
	skipIfShort(t)
	log, err := accesslog.Read(t.Context(), []string{path}, accesslog.Options{Bitrate: bitrate})
	if err != nil {
		t.Fatal(err)
	}
	return log.Trace
}

// oneVideoIn keeps every view of one video in n.
func oneVideoIn(n uint64, t *model.Trace) *model.Trace {
	return traces.Filter(t, func(read int) bool { return traces.Mix(uint64(t.Video[read]))%n == 0 })
}

func TestOffloadOnKuaiRand(t *testing.T) {
	load{trace: oneVideoIn(16, kuaiRand(t, 125e3)), cache: smallCache, viewers: 1}.compareAll(t, compared)
}

// The advice is for the whole week; the replay is of a sample at the same bit
// rate, so that the slices keep their true size.
func TestAdviceBeatsPlainSlices(t *testing.T) {
	week := kuaiRand(t, 2e6)
	request := advisor.Request{Trace: week, Cache: model.CacheSize{Share: 0.05}, Metric: model.Offload, Among: "nginx"}
	advice, err := advisor.Advise(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	plain := []string{"nginx:slice=1MiB", "nginx:slice=256KiB"}
	sample := oneVideoIn(16, week)
	l := load{trace: sample, cache: sample.CatalogueBytes() / 20, viewers: 1}
	offload := l.compareAll(t, append(plain, advice.Recommended))
	for _, rival := range plain {
		if offload[advice.Recommended] <= offload[rival] {
			t.Errorf("%s is no better than %s", advice.Recommended, rival)
		}
	}
}
