package advisor

import (
	"fmt"
	"strings"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

func (c *consultation) warn(code, format string, args ...any) {
	c.advice.Warnings = append(c.advice.Warnings, model.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

func (c *consultation) addWarnings() {
	a := c.advice
	if c.prediction != nil {
		a.Warnings = append(a.Warnings, c.Knowledge.Warnings()...)
	}
	if c.Quick && c.Trace != nil {
		c.warn("traits-only", "This is estimated from the log's traits, without its bursts, drift and ranges, so a replay can differ widely; leave out --quick to replay it.")
	}
	switch a.Basis {
	case Estimated:
		a.Warnings = append(a.Warnings, c.prediction.Outside(c.cache)...)
	case Simulated:
		c.warnOfScale()
	case Replayed:
		c.warnOfShortLog()
		c.warnOfRanges()
		if share := c.lab.thinnedTo; share > 0 {
			c.warn("many-videos", "The log has too many videos to replay in bounded memory, so every figure is from %s of them, with all their requests "+
				"and a cache shrunk in step; `cacheadvisor simulate` replays all that were read.", units.ShowShare(share))
		}
		if sampled := c.all.where(func(e *entrant) bool { return e.basis == Sampled }); len(sampled) > 0 {
			c.warn("shortlisted", "The log is large, so %d of the %d candidates, and the sizing, were replayed only on a sample of its videos; to replay one in full, name it in --among.",
				len(sampled), len(c.all))
		}
	}
	var unknown []string
	for _, e := range c.all.where(func(e *entrant) bool { return !e.known() }) {
		unknown = append(unknown, e.spec.Text)
	}
	if len(unknown) > 0 {
		c.warn("not-swept", "The knowledge base has no results for %s, so they are left out; leave out --quick to simulate them.", strings.Join(unknown, ", "))
	}
	if c.share() >= 1 && a.Basis != Replayed {
		c.warn("holds-all", "The cache can hold the whole catalogue (%s), so the policy hardly matters.", units.ShowBytes(c.catalogue))
	}
	c.warnOfSettings()
	c.warnOfOffload()
}

// warnOfSettings catches a forgotten or mistaken unit.
func (c *consultation) warnOfSettings() {
	if c.advice.CacheBytes < c.Traits.VideoSize {
		c.warn("tiny-cache", "The cache (%s) is smaller than one video (%s); check its unit, since a bare number means bytes.", units.ShowBytes(c.advice.CacheBytes), units.ShowBytes(c.Traits.VideoSize))
	}
	if c.DiskBandwidth > 0 && c.DiskBandwidth < c.Traits.Bitrate {
		c.warn("slow-disk", "The disk (%s) cannot feed one viewer (%s); check its unit: MB/s is bytes and Mbps is bits.", units.ShowBitrate(c.DiskBandwidth), units.ShowBitrate(c.Traits.Bitrate))
	}
}

// warnOfRanges explains byte hits that come from no other viewer.
func (c *consultation) warnOfRanges() {
	if t, m := c.Trace, c.metric; t.Segments == nil && len(t.Video) > 3*t.Views()/2 && (m == model.BHR || m == model.BF) {
		c.warn("own-hits", "Viewers in this log fetch a file in several ranges. A cache that fetches it whole counts their later ranges as hits, as a real proxy does, "+
			"which raises the byte hit ratio and saves nothing; --metric offload shows what is saved.")
	}
}

func (c *consultation) warnOfOffload() {
	thrifty := c.ranked.ranked(model.Offload)[0]
	switch {
	case thrifty.scores.Offload <= 0 && policy.IsProxy(c.Among):
		c.warn("no-gain", "No setting of %s that was tried beats having no cache: none lowers the traffic from the origin.", c.Among)
	case thrifty.scores.Offload <= 0:
		c.warn("no-gain", "No candidate beats having no cache: none lowers the traffic from the origin.")
	case c.pick.scores.Offload < 0:
		c.warn("negative-offload", "%s fetches %s more from the origin than having no cache would. If that traffic is what you pay for, use --metric offload: %s saves %s.",
			c.pick.spec.Text, units.ShowShare(-c.pick.scores.Offload), thrifty.spec.Text, units.ShowShare(thrifty.scores.Offload))
	}
}

func (c *consultation) warnOfScale() {
	s := c.scale
	if s.traits.Requests < c.Traits.Requests {
		c.warn("shortened", "The simulation stops at %s views a video, so first views weigh more than in your period: hit ratios are up to %s too low, and delayed starts as much too high.",
			units.ShowCount(s.traits.Requests/s.traits.Objects), points(float64(s.traits.Objects)/float64(s.traits.Requests)))
	}
	if held := c.share() * float64(s.videos); held < 10 && s.videos < c.Traits.Objects {
		c.warn("coarse", "Scaled down, the cache holds only %.2g videos, which understates hit ratios, most for policies that store whole videos; check the contenders at full size with `cacheadvisor simulate`.", held)
	}
}

func points(share float64) string { return units.ExactNumber(units.Round(100*share, 2)) + " points" }

// warnOfShortLog compares the cache with the videos that the warm-up saw.
func (c *consultation) warnOfShortLog() {
	t, seen := c.Trace, make([]bool, len(c.Trace.Size))
	var bytes float64
	for _, video := range t.Video[:int(logWarmup*float64(len(t.Video)))] {
		if !seen[video] {
			seen[video], bytes = true, bytes+float64(t.Size[video])/t.Kept()
		}
	}
	switch cache := c.advice.CacheBytes; {
	case c.share() >= 1:
		c.warn("short-log", "The log's videos (%s) cannot fill a cache of %s, so it cannot tell policies apart; use a longer log.", units.ShowBytes(c.catalogue), units.ShowBytes(cache))
	case bytes < float64(cache):
		c.warn("short-log", "The log is too short to fill the cache during its warm-up (%s of %s), so hit ratios are understated; use a longer log.", units.ShowBytes(bytes), units.ShowBytes(cache))
	}
}
