package model

// Traits describe a workload in the few numbers that an operator can know.
// Shares are fractions. docs/workloads.md defines each trait.
type Traits struct {
	Objects    int64   `json:"objects"`
	Requests   int64   `json:"requests"`
	Period     float64 `json:"period_seconds"`
	Zipf       float64 `json:"zipf"`
	VideoSize  int64   `json:"video_bytes"`
	SizeSpread float64 `json:"size_spread"`
	// Session is "long", "short", "full", a mean share such as "40%", or a
	// list of viewers:watched such as "70%:10%,30%:100%".
	Session   string  `json:"session"`
	Cacheable float64 `json:"cacheable"`
	NoStore   float64 `json:"no_store,omitempty"`
	// Bitrate is in bits a second.
	Bitrate float64 `json:"bitrate"`
	// Arrivals is "poisson" or "pareto".
	Arrivals string `json:"arrivals"`
	// Delivery is "hls" for segments that each play for Segment seconds, and empty for
	// one file a video. A Ladder such as "1,2.5,5Mbps" gives each video several
	// renditions; VideoSize and Bitrate are then those of all of them together.
	Delivery string  `json:"delivery,omitempty"`
	Segment  float64 `json:"segment_seconds,omitempty"`
	Ladder   string  `json:"ladder,omitempty"`
	// Recency is how the views of a video bunch in time: "weak", "typical", "strong", or
	// what was measured in a trace. Empty means that they are shuffled.
	Recency string `json:"recency,omitempty"`
	// Popularity, as measured in a trace, bends the Zipf curve, and gives the size and the
	// share watched at each rank.
	Popularity string `json:"popularity_shape,omitempty"`
	// Every DriftEvery views, a video may climb up to Drift-1 ranks.
	Drift      int64 `json:"drift,omitempty"`
	DriftEvery int64 `json:"drift_every,omitempty"`
	// Sites share the views. From one site to the next a video may climb up to
	// SiteShift-1 ranks, and the skew falls by SiteSkew.
	Sites     int64   `json:"sites,omitempty"`
	SiteShift int64   `json:"site_shift,omitempty"`
	SiteSkew  float64 `json:"site_skew,omitempty"`
}

// CatalogueBytes is the expected size of all videos together.
func (t Traits) CatalogueBytes() float64 { return float64(t.Objects) * float64(t.VideoSize) }

// A CacheSize is either a number of bytes or a share of the catalogue.
type CacheSize struct {
	Bytes int64   `json:"bytes,omitempty"`
	Share float64 `json:"share,omitempty"`
}

// Of resolves the size against a catalogue of the given bytes.
func (c CacheSize) Of(catalogue float64) int64 {
	if c.Bytes > 0 {
		return c.Bytes
	}
	return max(1, int64(c.Share*catalogue))
}
