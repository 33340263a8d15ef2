// Package trait declares, once, everything that a user can say about their
// workload and their cache. Flags, questions, answer files and grids all read
// this table, so they accept the same text and give the same errors.
//
// What the user typed is kept as Answers: text, by the name of a Field. Answers
// from a scenario, a file and flags are laid over each other, and only then
// resolved into a Setup of numbers. Fields are parsed in order, since a default
// or a limit may depend on an earlier one, as requests does on objects.
package trait

import (
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// MostSites is the most sites that traits may have.
const MostSites = 64

// A Setup is a user's answers, parsed.
type Setup struct {
	model.Traits
	// SteadyChosen is set if the user said that there is no recency, rather than nothing.
	SteadyChosen bool
	Cache        model.CacheSize
	// Metric is empty if the user chose none.
	Metric model.Metric
	Among  string
	// Startup is in seconds; DiskBandwidth in bits a second, 0 for no limit.
	Startup       float64
	DiskBandwidth float64
	// RAM and Shield are in bytes; 0 if the user gave none.
	RAM, Shield int64
	// Target is nil if the user gave none. The prices are 0 if not given.
	Target                 *float64
	OriginPrice, DiskPrice float64
	Currency               string
}

// A Field is one thing to say.
type Field struct {
	Name, Help string
	// Default is empty where the value is derived or has to be given.
	Default string
	// OfCache marks a field that describes the cache and not the workload.
	OfCache bool
	// Minor marks a field that is left out of summaries while it has its default.
	Minor bool
	codec
}

// Fields lists the fields in the order they are parsed and shown.
var Fields = []Field{
	{Name: "objects", Help: "distinct videos viewed in the period, such as 250k",
		codec: count(func(s *Setup) *int64 { return &s.Objects }, 1, 2e9)},
	{Name: "requests", Help: "views in the period (default 10 a video)",
		codec: count(func(s *Setup) *int64 { return &s.Requests }, 1, 1e13)},
	{Name: "period", Help: "the time those views span, such as 7d (default 4s a view)",
		codec: seconds(func(s *Setup) *float64 { return &s.Period }, 0.001, 4e13)},
	{Name: "cacheable", Default: "50%", Help: "share of the videos that are viewed more than once",
		codec: share(func(s *Setup) *float64 { return &s.Cacheable }, 1)},
	{Name: "popularity", Default: "zipf", Minor: true,
		Help:  "zipf, or what profile measured of the views, size and share watched at each rank",
		codec: codec{parsePopularity, exactPopularity, showPopularity}},
	{Name: "zipf", Default: "0.8",
		Help:  "popularity skew α, or the share of views that the top 10% of videos get, such as 60%",
		codec: codec{parseZipf, exactZipf, exactZipf}},
	{Name: "delivery", Default: "file", Minor: true, Help: "file for one file a video, or hls for segments (HLS, DASH)",
		codec: codec{parseDelivery, deliveryText, deliveryText}},
	{Name: "segment", Default: "6s", Minor: true, Help: "how long a segment plays, for hls",
		codec: seconds(func(s *Setup) *float64 { return &s.Segment },
			workload.ShortestSegment, workload.LongestSegment)},
	{Name: "ladder", Minor: true, Help: "the bit rates of a title's renditions, for hls, such as 1,2.5,5Mbps",
		codec: codec{parseLadder, ladderText, ladderText}},
	{Name: "video-size", Default: "600MB", Help: "mean size of a video with all its renditions, or its length: 90min",
		codec: bounded(func(s *Setup) *int64 { return &s.VideoSize },
			units.Bytes, units.ExactBytes, units.ShowBytes[int64], 1, 1e13)},
	{Name: "size-spread", Default: "20%", Minor: true, Help: "standard deviation of the size, as a share of the mean",
		codec: share(func(s *Setup) *float64 { return &s.SizeSpread }, 10)},
	{Name: "session", Default: "long",
		Help:  "how far viewers watch: long, short, full, a mean such as 40% or 20min, or 70%:10%,30%:100%",
		codec: codec{parseSession, func(s *Setup) string { return s.Session }, showSession}},
	{Name: "recency", Minor: true,
		Help:  "how far views rush to what is new: weak, typical or strong; the default, none, fits no real audience",
		codec: codec{parseRecency, exactRecency, showRecency}},
	{Name: "bitrate", Default: "1.5Mbps", Minor: true, Help: "turns seconds into bytes and back",
		codec: bitrate(func(s *Setup) *float64 { return &s.Bitrate }, 1000)},
	{Name: "no-store", Default: "0%", Minor: true, Help: "share of views that HTTP rules keep out of any cache",
		codec: share(func(s *Setup) *float64 { return &s.NoStore }, 0.9999)},
	{Name: "arrivals", Default: "poisson", Minor: true, Help: "gaps between views: poisson, or pareto for bursts",
		codec: choice(func(s *Setup) *string { return &s.Arrivals }, "poisson", "pareto")},
	{Name: "drift", Default: "0", Minor: true,
		Help:  "popularity drift k: each shift moves a video up by less than k ranks",
		codec: count(func(s *Setup) *int64 { return &s.Drift }, 0, 2e9)},
	{Name: "drift-every", Default: "200", Minor: true, Help: "views at a site between shifts of popularity (R)",
		codec: count(func(s *Setup) *int64 { return &s.DriftEvery }, 1, 1e13)},
	{Name: "sites", Default: "1", Minor: true, Help: "sites that share the views and the cache's bytes",
		codec: count(func(s *Setup) *int64 { return &s.Sites }, 1, MostSites)},
	{Name: "site-shift", Default: "0", Minor: true,
		Help:  "how far tastes differ between sites, in ranks (H); 0 for the same",
		codec: count(func(s *Setup) *int64 { return &s.SiteShift }, 0, 2e9)},
	{Name: "site-skew", Default: "0", Minor: true, Help: "how much lower each next site's skew is",
		codec: bounded(func(s *Setup) *float64 { return &s.SiteSkew },
			units.Number, units.ExactNumber, units.ExactNumber, 0, workload.MaxZipf)},

	{Name: "cache", OfCache: true, Help: "cache size: bytes such as 500GB, or a share of the catalogue such as 5%",
		codec: codec{parseCache, func(s *Setup) string { return CacheText(s.Cache) }, showCache}},
	{Name: "metric", Default: AnyMetric, OfCache: true,
		Help:  "what matters most: bhr, ds, bf or offload; auto is bhr, or offload where the best on bhr does harm",
		codec: codec{parseMetric, metricText, metricText}},
	{Name: "among", Default: "all", OfCache: true,
		Help:  "candidates: all, study, nginx, varnish, trafficserver, squid, or a list of policies",
		codec: codec{parseAmong, func(s *Setup) string { return s.Among }, func(s *Setup) string { return s.Among }}},
	{Name: "target", OfCache: true, Help: "find the smallest cache that reaches this value of the metric, such as 0.8",
		codec: codec{parseTarget, targetText, targetText}},
	{Name: "origin-price", OfCache: true, Help: "the price of a GB from the origin, to show the bill",
		codec: price(func(s *Setup) *float64 { return &s.OriginPrice })},
	{Name: "disk-price", OfCache: true, Help: "the price of a TB of cache for 30 days, to find the cheapest size",
		codec: price(func(s *Setup) *float64 { return &s.DiskPrice })},
	{Name: "currency", OfCache: true, Help: "a label for the prices, such as EUR",
		codec: codec{parseCurrency, currencyText, currencyText}},
	{Name: "startup", Default: "2s", OfCache: true, Minor: true,
		Help:  "playback that must be cached for a start not to be delayed",
		codec: seconds(func(s *Setup) *float64 { return &s.Startup }, 0.001, 86400)},
	{Name: "disk-bandwidth", Default: "0Mbps", OfCache: true, Minor: true,
		Help:  "what the cache's disks can read and write, such as 200MB/s; 0 for no limit",
		codec: bitrate(func(s *Setup) *float64 { return &s.DiskBandwidth }, 0)},
	{Name: "ram", OfCache: true, Minor: true,
		Help: "memory at each site, such as 64GB, for the proxy and a page cache (default 8GB, all for the proxy)",
		codec: bounded(func(s *Setup) *int64 { return &s.RAM },
			units.Bytes, units.ExactBytes, units.ShowBytes[int64], 1e6, 1e15)},
	{Name: "shield", OfCache: true, Minor: true,
		Help: "size of a shared parent cache between the sites and the origin, such as 100TB",
		codec: bounded(func(s *Setup) *int64 { return &s.Shield },
			units.Bytes, units.ExactBytes, units.ShowBytes[int64], 1e6, 1e18)},
}

// Lookup finds a field by name.
func Lookup(name string) (Field, bool) {
	for _, field := range Fields {
		if field.Name == name {
			return field, true
		}
	}
	return Field{}, false
}

// Show writes the field's value for people.
func (f Field) Show(s Setup) string { return f.show(&s) }
