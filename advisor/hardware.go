package advisor

import (
	"context"

	"cacheadvisor/internal/hardware"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

// Hardware is what the busiest site needs for the setting that is to be deployed. A shield changes none of it,
// except that the site's traffic from the origin then comes from the shield.
type Hardware struct {
	Policy string `json:"policy"`
	// OriginMean is in bits a second.
	OriginMean float64 `json:"origin_mean_bps"`
	// Load is nil for quick advice.
	Load *Load `json:"load,omitempty"`
	// Memory is nil for quick advice, and unless the request gives the RAM.
	Memory *Memory `json:"memory,omitempty"`
}

// A Load has five-minute averages in bits a second, and what is written.
type Load struct {
	Timing    Timing  `json:"timing"`
	OriginP95 float64 `json:"origin_p95_bps"`
	// OriginPeak and DiskReadPeak are the highest in the period. The second leaves out what Memory serves.
	OriginPeak   float64 `json:"origin_peak_bps"`
	DiskReadPeak float64 `json:"disk_read_peak_bps"`
	Writes
}

// Writes are what wears a disk out. A drive write is as many bytes as the cache holds.
type Writes struct {
	BytesADay  float64 `json:"written_bytes_per_day"`
	DrivesADay float64 `json:"drive_writes_per_day"`
}

// A Timing says how traffic was spread over time.
type Timing string

// The timings. Rhythmic and Even add the chance variation of the number of viewers.
const (
	Logged        Timing = "log"
	LoggedSampled Timing = "sampled-log" // whose peaks are too high, since it has fewer viewers
	Rhythmic      Timing = "rhythm"      // the daily rhythm of the recency
	Even          Timing = "even"
)

// Memory is the page cache of a site: its RAM, less what the proxy needs.
type Memory struct {
	PageCacheBytes int64 `json:"page_cache_bytes"`
	// Share is of the bytes that viewers take.
	Share float64 `json:"share"`
	// Rough is set if the page cache held only a few videos once it was scaled down.
	Rough bool `json:"rough,omitempty"`
}

const secondsADay = 24 * 3600

// rounded drops the digits that no method here can vouch for.
func rounded(value float64) float64 { return units.Round(value, 4) }

func bits(bytes float64) float64 { return rounded(8 * bytes) }

func writesOf(bytesASecond float64, cacheBytes int64) Writes {
	aDay := bytesASecond * secondsADay
	return Writes{rounded(aDay), rounded(aDay / float64(max(1, cacheBytes)))}
}

// watchedRate is the bytes a second that the viewers of all sites take.
func (q question) watchedRate() float64 { return watchedBytes(q) / q.Traits.Period }

func hardwareOf(ctx context.Context, q question, c *selection.Candidate) (*Hardware, error) {
	h := &Hardware{Policy: c.Spec.Text}
	if q.workload == nil {
		h.OriginMean = bits(q.watchedRate() / float64(q.sites) * (1 - c.Scores.Offload))
		return h, nil
	}
	sites := hardware.Sites{Policy: c.Spec.Factory(), Bytes: q.cacheBytes}
	if q.RAM > 0 {
		sites.PageCache = max(0, q.RAM-q.memoryOf(c.Spec, q.Cache))
		h.Memory = &Memory{PageCacheBytes: sites.PageCache}
	}
	trace := q.workload.Traces[0]
	if q.Trace == nil && sites.PageCache > 0 {
		var isFine bool
		trace, isFine = q.workload.TraceFor(min(sites.PageCache, q.siteCacheBytes()) * int64(q.sites))
		h.Memory.Rough = !isFine
	}
	var err error
	sites.Plan, err = trace.Plan()
	if err != nil {
		return nil, err
	}
	if q.Trace != nil && !spansTime(sites) {
		return nil, nil
	}
	load, timing, err := loadOf(ctx, q, sites)
	if err != nil {
		return nil, err
	}

	// The ranking's offload may rest on more seeds than this one trace, and the two must agree.
	origin := load.Origin
	if load.Total.Origin > 0 {
		origin = origin.Times((1 - c.Scores.Offload) * load.Total.Watched / load.Total.Origin)
	}
	h.OriginMean = bits(origin.Mean)
	h.Load = &Load{
		Timing: timing, OriginP95: bits(origin.P95), OriginPeak: bits(origin.Peak),
		DiskReadPeak: bits(load.DiskReads.Peak), Writes: writesOf(load.Written, q.siteCacheBytes()),
	}
	if h.Memory != nil {
		h.Memory.Share = rounded(load.Total.FromMemory / load.Total.Watched)
	}
	return h, nil
}

func spansTime(sites hardware.Sites) bool {
	start, end := hardware.CountedTime(sites.Plan)
	return end > start
}

func loadOf(ctx context.Context, q question, sites hardware.Sites) (load hardware.Load, timing Timing, err error) {
	if q.Trace != nil {
		timing = Logged
		if sites.Plan.Trace.Kept() < 1 {
			timing = LoggedSampled
		}
		load, err = sites.Measure(ctx)
		return load, timing, err
	}
	audience := hardware.Audience{
		Watched: q.watchedRate() / float64(q.sites), Rhythm: workload.Rhythm(q.Traits), Seconds: q.Traits.Period,
	}
	timing = Even
	if audience.Rhythm != nil {
		timing = Rhythmic
	}
	load, err = sites.Estimate(ctx, audience)
	return load, timing, err
}
