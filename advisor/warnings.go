package advisor

import (
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A warner collects the warnings on one recommendation.
type warner struct {
	question
	recommendation
	list []model.Warning
}

func (w *warner) warn(code, format string, args ...any) {
	w.list = append(w.list, model.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

func warnings(q question, r recommendation) []model.Warning {
	w := warner{question: q, recommendation: r, list: []model.Warning{}}
	if q.prediction != nil {
		w.list = append(w.list, q.Knowledge.Warnings()...)
	}
	w.ofSteadyPopularity()
	if q.Quick && q.Trace != nil {
		w.warn("traits-only", "This is estimated from the log's traits and not from its requests, "+
			"so a replay can differ; leave out --quick to replay it.")
	}
	switch r.Pick.Basis {
	case selection.Estimated:
		w.list = append(w.list, q.prediction.Outside(q.Cache)...)
	case selection.Simulated:
		w.ofScale()
	case selection.Replayed:
		w.ofShortLog()
		w.ofOwnHits()
		w.ofLargeLog()
	}
	w.ofUnknown()
	w.ofSettings()
	w.ofOffload()
	return w.list
}

// cacheName is "the cache", or what stands for it where there are several.
func (w *warner) cacheName() string {
	if w.sites > 1 {
		return "each site's cache"
	}
	return "the cache"
}

func (w *warner) holdsAll() bool { return float64(w.siteCacheBytes()) >= w.catalogue }

// ofSteadyPopularity says what the knowledge base expects of a typical audience, if none was described.
func (w *warner) ofSteadyPopularity() {
	const assumed = "This assumes steady popularity, which no real audience has. "
	const remedy = "Give --recency weak, typical or strong."
	if w.Trace != nil || w.Traits.Recency != "" || trait.ScenarioNumber(w.Traits) > 0 {
		return
	}
	typical, m := w.Traits, w.Decision.Metric
	typical.Recency = "typical"
	prediction, err := w.predict(typical)
	var moved selection.Candidates
	if err == nil && !slices.ContainsFunc(prediction.Outside(w.Cache), isOfRecency) {
		moved = movedBy(w.question, w.recommendation, prediction)
	}
	if len(moved) == 0 {
		w.warn("steady-popularity", assumed+"Real views come in bursts, which raises most hit ratios. "+remedy)
		return
	}
	pick, leader := moved[0], moved.Ranked(m)[0]
	outcome := "still be within 98% of the best"
	if !m.Suited(pick.Scores.Get(m), leader.Scores.Get(m)) {
		outcome = fmt.Sprintf("trail %s (%s)", leader.Spec.Text, figure(m, leader.Scores))
	}
	w.warn("steady-popularity", assumed+"With a typical one, %s would have its %s at about %s, and %s. "+remedy,
		pick.Spec.Text, m, figure(m, pick.Scores), outcome)
}

func isOfRecency(w model.Warning) bool { return strings.HasPrefix(w.Message, "With recency") }

func (w *warner) ofUnknown() {
	var unknown []string
	for _, c := range w.All {
		if !c.Known() {
			unknown = append(unknown, c.Spec.Text)
		}
	}
	if len(unknown) > 0 {
		w.warn("not-swept", "The knowledge base has no results for %s, so they are left out; "+
			"leave out --quick to simulate them.", strings.Join(unknown, ", "))
	}
}

// ofSettings catches a forgotten or mistaken unit.
func (w *warner) ofSettings() {
	if w.holdsAll() && w.Pick.Basis != selection.Replayed {
		w.warn("holds-all", "The whole catalogue (%s) fits in %s, so it matters little what a policy evicts.",
			units.ShowBytes(w.catalogue), w.cacheName())
	}
	if w.siteCacheBytes() < w.Traits.VideoSize {
		w.warn("tiny-cache", "One video (%s) is larger than %s (%s); check its unit, since a bare number means bytes.",
			units.ShowBytes(w.Traits.VideoSize), w.cacheName(), units.ShowBytes(w.siteCacheBytes()))
	}
	if w.DiskBandwidth > 0 && w.DiskBandwidth < w.Traits.Bitrate {
		w.warn("slow-disk", "The disk (%s) cannot feed one viewer (%s); "+
			"check its unit: MB/s is bytes and Mbps is bits.",
			units.ShowBitrate(w.DiskBandwidth), units.ShowBitrate(w.Traits.Bitrate))
	}
}

// ofOwnHits explains why a proxy's log will show more hits than the advice does.
func (w *warner) ofOwnHits() {
	const noticeable = 0.05
	c := w.Pick
	if w.proxies != nil {
		c = w.proxies.best
	}
	if *c.ProxyBHR > c.Scores.BHR+noticeable {
		w.warn("own-hits", "A proxy's log would give %s a byte hit ratio of %s, not %s, because it also counts "+
			"a viewer's reads of what was fetched for that same view. Those save nothing, and are no hits here.",
			c.Spec.Text, units.ShowScore(model.BHR, *c.ProxyBHR), units.ShowScore(model.BHR, c.Scores.BHR))
	}
}

func (w *warner) ofOffload() {
	thrifty := w.Ranked.Ranked(model.Offload)[0]
	switch {
	case !thrifty.Saves() && policy.IsProxy(w.Among):
		w.warn("no-gain", "No setting of %s that was tried beats having no cache: "+
			"none lowers the traffic from the origin.", w.Among)
	case !thrifty.Saves():
		w.warn("no-gain", "No candidate beats having no cache: none lowers the traffic from the origin.")
	case w.Pick.Harms():
		w.warn("negative-offload", "%s fetches %s more from the origin than having no cache would. "+
			"If that traffic is what you pay for, use --metric offload: %s saves %s.", w.Pick.Spec.Text,
			units.ShowScore(model.Offload, -w.Pick.Scores.Offload),
			thrifty.Spec.Text, units.ShowScore(model.Offload, thrifty.Scores.Offload))
	}
}

func (w *warner) ofScale() {
	const fewestCached = 10
	scale := w.workload.Scale
	if short := scale.Traits; short.Requests < w.Traits.Requests {
		points := units.Round(100*float64(short.Objects)/float64(short.Requests), 2)
		w.warn("shortened", "The simulation stops at %s views a video, so first views weigh more than in your period: "+
			"hit ratios are up to %s points too low, and delayed starts as much too high.",
			units.ShowCount(short.Requests/short.Objects), units.ExactNumber(points))
	}
	cached := scale.Cached(w.cacheBytes)
	if cached < fewestCached && !scale.IsFull() {
		w.warn("coarse", "Scaled down, %s holds only %.2g videos, which understates hit ratios, most for policies "+
			"that store whole videos; check the leaders at full size with `cacheadvisor simulate`.",
			w.cacheName(), cached)
	}
}

func (w *warner) ofLargeLog() {
	if w.workload.IsShortened {
		w.warn("long-log", "The log is long, so every figure is from a sample of %s of its videos, with a cache "+
			"shrunk in step, and the intervals allow for that; to replay settings on all of it, list them in --among.",
			units.ShowShare(w.workload.Kept))
	} else if w.workload.Kept > 0 {
		w.warn("many-videos", "The log has too many videos to replay in bounded memory, so every figure is from "+
			"a sample of %s of them, with a cache shrunk in step; `cacheadvisor simulate` replays all that were read.",
			units.ShowShare(w.workload.Kept))
	}
	sampled := w.All.Where(func(c *selection.Candidate) bool { return c.Basis == selection.Sampled })
	switch {
	case len(sampled) == 0:
	case w.workload.Kept > 0:
		w.warn("shortlisted", "Of the %d candidates, %d were replayed only on a smaller sample still.",
			len(w.All), len(sampled))
	default:
		w.warn("shortlisted", "The log is large, so %d of the %d candidates were replayed only on a sample "+
			"of its videos; to replay one in full, name it in --among.", len(sampled), len(w.All))
	}
}

func (w *warner) ofShortLog() {
	cache, warmed := units.ShowBytes(w.siteCacheBytes()), warmupBytes(w.Trace, w.sites)
	switch {
	case w.holdsAll():
		w.warn("short-log", "The log's videos (%s) cannot fill %s (%s), so it cannot tell what is best to evict; "+
			"use a longer log.", units.ShowBytes(w.catalogue), w.cacheName(), cache)
	case warmed < float64(w.siteCacheBytes()):
		w.warn("short-log", "The log is too short to fill %s during its warm-up (%s of %s), "+
			"so hit ratios are understated; use a longer log.", w.cacheName(), units.ShowBytes(warmed), cache)
	}
}

// warmupBytes is the size of the videos that the busiest site sees during the warm-up.
func warmupBytes(t *model.Trace, sites int) float64 {
	bytes, seen := make([]float64, sites), make([]bool, sites*len(t.Size))
	for read, video := range t.Video[:int(workload.Warmup*float64(len(t.Video)))] {
		site := 0
		if t.Site != nil {
			site = int(t.Site[read])
		}
		if at := site*len(t.Size) + int(video); !seen[at] {
			seen[at] = true
			bytes[site] += float64(t.Size[video])
		}
	}
	return slices.Max(bytes) / t.Kept()
}
