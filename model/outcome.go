package model

// An Outcome is what the engine counted while one policy served one trace.
type Outcome struct {
	// Requests counts views; Misses, those not served wholly from the cache.
	Requests int64 `json:"requests"`
	Misses   int64 `json:"misses"`
	Delayed  int64 `json:"delayed_starts"`

	WatchedBytes int64 `json:"watched_bytes"`
	HitBytes     int64 `json:"hit_bytes"`
	OriginBytes  int64 `json:"origin_bytes"`
	WrittenBytes int64 `json:"written_bytes"`
	// OwnHitBytes came from the cache only because the same view had caused them
	// to be fetched. A proxy logs them as hits; HitBytes leaves them out.
	OwnHitBytes int64 `json:"own_hit_bytes,omitempty"`
	// WithheldBytes were left out by serving a lower quality. They count as
	// origin bytes too, so that no policy gains by withholding them.
	WithheldBytes int64 `json:"withheld_bytes,omitempty"`
	Replacements  int64 `json:"segment_replacements"`
	// VideosSeen adds up the number of videos in the cache at each view's start.
	VideosSeen int64 `json:"videos_cached_sum"`
}

// Add pools another outcome into this one.
func (o *Outcome) Add(other Outcome) {
	o.Requests += other.Requests
	o.Misses += other.Misses
	o.Delayed += other.Delayed
	o.WatchedBytes += other.WatchedBytes
	o.HitBytes += other.HitBytes
	o.OwnHitBytes += other.OwnHitBytes
	o.OriginBytes += other.OriginBytes
	o.WrittenBytes += other.WrittenBytes
	o.WithheldBytes += other.WithheldBytes
	o.Replacements += other.Replacements
	o.VideosSeen += other.VideosSeen
}

// Scores turns the counts into the metrics.
func (o Outcome) Scores() Scores {
	if o.Requests == 0 || o.WatchedBytes == 0 {
		return Scores{}
	}
	views, watched := float64(o.Requests), float64(o.WatchedBytes)
	bhr := float64(o.HitBytes) / watched
	return Scores{
		BHR:     bhr,
		DS:      float64(o.Delayed) / views,
		BF:      bhr * views / max(float64(o.Delayed), 0.5), // half a delayed view keeps it finite
		Offload: 1 - float64(o.OriginBytes)/watched,
	}
}

// ProxyBHR is the byte hit ratio as a proxy's log would give it, with a view's
// hits on its own prefetch.
func (o Outcome) ProxyBHR() float64 {
	return float64(o.HitBytes+o.OwnHitBytes) / float64(max(o.WatchedBytes, 1))
}

// MeanVideosCached is the mean number of videos with any part in the cache.
func (o Outcome) MeanVideosCached() float64 {
	return float64(o.VideosSeen) / float64(max(o.Requests, 1))
}

// Quality is the share of the watched bytes that viewers received.
func (o Outcome) Quality() float64 {
	return 1 - float64(o.WithheldBytes)/float64(max(o.WatchedBytes, 1))
}

// A Warning qualifies a result. Its code is stable; its wording is not.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}
