//go:build e2e

package proxyconfig

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// compared has a setting for each branch of the templates and the models.
var compared = []string{
	"nginx", "nginx:min-uses=2",
	"nginx:slice=256KiB", "nginx:slice=256KiB:min-uses=2", "nginx:slice=256KiB:min-uses=3:prefix=512KiB",
	"varnish", "varnish:range=pass",
	"trafficserver", "trafficserver:slice=256KiB", "trafficserver:slice=1MiB", "trafficserver:slice=256KiB:promote=2",
	"squid", "squid:replace=lfuda", "squid:replace=gdsf", "squid:range=fetch", "squid:replace=lfuda:range=fetch",
}

// A load is a trace and how to play it.
type load struct {
	trace   *model.Trace
	cache   int64
	viewers int
	// tokens gives each read a query of its own.
	tokens bool
}

// smallCache is the least that Traffic Server accepts.
const smallCache = 128 * mebibyte

func generated(views int64, session string) *model.Trace {
	return workload.Generate(model.Traits{
		Objects: min(600, views/2), Requests: views, Period: 86400, Zipf: 0.8, VideoSize: mebibyte,
		SizeSpread: 0.5, Session: session, Cacheable: 0.7, Bitrate: 1.5e6,
	}, 1)
}

// withSeeks has half of the viewers jump, part of the way through their view,
// to some later point of the video.
func withSeeks(t *model.Trace) *model.Trace {
	random := rand.New(rand.NewPCG(1, 2))
	var reads []int32
	var from, to []int64
	for i, v := range t.Video {
		_, watched := t.Range(i)
		if random.IntN(2) == 0 {
			reads, from, to = append(reads, int32(i)), append(from, 0), append(to, watched)
			continue
		}
		leave := 1 + random.Int64N(watched/2)
		land := leave + random.Int64N(t.Size[v]-leave)
		reads = append(reads, int32(i), int32(i))
		from = append(from, 0, land)
		to = append(to, leave, min(t.Size[v], land+watched-leave))
	}
	out := traces.Select(t, reads)
	out.From, out.To, out.View = from, to, reads
	return out
}

func (l load) simulate(t *testing.T, spec policy.Spec) model.Outcome {
	t.Helper()
	plan, err := sim.NewPlan(l.trace, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	parts, err := plan.Run(t.Context(), spec.Factory(), l.cache)
	if err != nil {
		t.Fatal(err)
	}
	return sim.Total(parts)
}

// play sends some of the trace's reads through the proxy, and returns their bytes.
func (l load) play(r *rig, origin *testOrigin, first, end int) (served int64) {
	viewers, failed := errgroup.WithContext(r.Context())
	viewers.SetLimit(l.viewers)
	settled := -l.cache
	for i := first; i < end && failed.Err() == nil; i++ {
		sent := origin.sent.Load()
		if r.settle != nil && sent-settled > l.cache/100 {
			settled = sent
			if !r.settle() {
				r.Error("the proxy stopped evicting")
				break
			}
		}
		q := read{video: video(l.trace.Video[i]), size: l.trace.Size[l.trace.Video[i]]}
		q.from, q.to = l.trace.Range(i)
		served += q.to - q.from
		query := ""
		if l.tokens {
			query = fmt.Sprintf("?token=%x", traces.Mix(uint64(i)))
		}
		viewers.Go(func() error { return r.watchAt(q.video.path()+query, q, q.header(), l.viewers > 1) })
	}
	r.must(viewers.Wait())
	return served
}

// compare replays the load through the real proxy, holds the model to the
// offload measured at the origin, and returns that offload.
func (l load) compare(t *testing.T, spec policy.Spec) float64 {
	origin := newOrigin(t, l.trace.Size)
	origin.Start()
	r := start(t, Request{Policy: spec, CacheBytes: l.cache, Options: from(origin.URL),
		Catalogue: proxymemory.CatalogueOf(model.Traits{}, l.trace)})
	l.play(r, origin, 0, len(l.trace.Video))

	predicted := l.simulate(t, spec)
	measured := 1 - float64(origin.total(t))/float64(predicted.WatchedBytes)
	gap, tolerance := predicted.Scores().Offload-measured, 0.03
	if spec.Name == "nginx" {
		tolerance = 0.01
	}
	t.Logf("offload of %s: real %.3f, model %.3f, gap %+.3f", spec.Key(), measured, predicted.Scores().Offload, gap)
	if math.Abs(gap) > tolerance {
		t.Errorf("the model is off by more than %v", tolerance)
	}
	if !r.admits("the origin's log too") {
		r.verify(measured)
	}
	return measured
}

// compareAll returns the real offload of each setting.
func (l load) compareAll(t *testing.T, settings []string) map[string]float64 {
	t.Logf("%d views in %d reads of %d videos, %d MiB in all; cache %d MiB; %d at once",
		l.trace.Views(), len(l.trace.Video), len(l.trace.Size), l.trace.CatalogueBytes()>>20, l.cache>>20, l.viewers)
	var lock sync.Mutex
	offloads := map[string]float64{}
	together(t, settings, func(t *testing.T, spec policy.Spec) {
		offload := l.compare(t, spec)
		lock.Lock()
		defer lock.Unlock()
		offloads[spec.Text] = offload
	})
	return offloads
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("this replay takes minutes")
	}
}

// The short replay has one viewer, so that a busy machine changes no result.
func TestOffloadBriefly(t *testing.T) {
	t.Parallel()
	load{trace: withSeeks(generated(600, "long")), cache: smallCache, viewers: 1}.compareAll(t, []string{
		"nginx:slice=256KiB:min-uses=3:prefix=512KiB", "varnish", "trafficserver:slice=256KiB", "squid"})
}

func TestOffloadWithOneViewer(t *testing.T) {
	skipIfShort(t)
	load{trace: generated(3000, "short"), cache: smallCache, viewers: 1}.compareAll(t, compared)
}

func TestOffloadWithConcurrentSeeks(t *testing.T) {
	skipIfShort(t)
	load{trace: withSeeks(generated(3000, "long")), cache: smallCache, viewers: 8}.compareAll(t, compared)
}
