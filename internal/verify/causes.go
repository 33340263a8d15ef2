package verify

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Cause is a likely reason for a gap. Its code is stable; its wording is not.
type Cause struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// A diagnosis is a search for causes. Each that is found moves the prediction
// towards the measurement, and the next has to explain only what is left.
type diagnosis struct {
	Request
	measured, predicted curve
	// from is the place at which the comparison starts.
	from float64
	// filled is whether the model's cache filled up.
	filled bool
	causes []Cause
}

func (d *diagnosis) blame(code, format string, args ...any) {
	d.causes = append(d.causes, Cause{Code: code, Message: fmt.Sprintf(format, args...)})
}

func (d *diagnosis) gapOf(c curve) float64 {
	return c.offload(d.from, 1) - d.measured.offload(d.from, 1)
}

func (d *diagnosis) show(c curve) string { return units.ShowScore(model.Offload, c.offload(d.from, 1)) }

// startedWarm reports whether the cache led the model at first by much more than it did later.
func (d *diagnosis) startedWarm() bool {
	const start = 0.1
	lead := func(from, to float64) float64 { return d.measured.offload(from, to) - d.predicted.offload(from, to) }
	return d.measured.hasShape() && lead(0, start) > max(0, lead(half, 1))+2*Tolerance
}

func (d *diagnosis) blameWarmth() {
	d.blame("warm-start", "The cache already held videos when the log began, and the model's starts empty. "+
		"That is no fault. In the log's second half the cache saved %s and the model %s.",
		d.show(d.measured), d.show(d.predicted))
}

func (d *diagnosis) explain(ctx context.Context) error {
	if d.gapOf(d.predicted) < -Tolerance {
		return d.explainLead(ctx)
	}
	if d.gapOf(d.predicted) <= Tolerance {
		return nil
	}
	if err := d.tryTokens(ctx); err != nil {
		return err
	}
	// The headers are evidence in themselves, even if the tokens could explain it all.
	if d.gapOf(d.predicted)-d.tryHeaders() <= Tolerance {
		return nil
	}
	return d.trySizeAndEmptying(ctx)
}

// tryTokens blames them if the cache did as badly as they would make it.
func (d *diagnosis) tryTokens(ctx context.Context) error {
	if d.WithTokens == nil {
		return nil
	}
	trace := allStorable(d.WithTokens())
	keyed, _, err := d.replay(ctx, trace, d.CacheBytes)
	if err != nil {
		return err
	}
	cost := d.gapOf(d.predicted) - d.gapOf(keyed)
	if cost < Tolerance/2 || d.gapOf(keyed) < -min(Tolerance, cost/2) {
		return nil
	}
	d.blame("tokens", "The cache key holds the viewers' tokens (%s): with them, the model gives %s too. "+
		"`config --drop-param` takes them out, but a cache that ignores a token serves anyone. "+
		"If they are out already, give --drop-param here too.",
		cmp.Or(strings.Join(d.Tokens, ", "), "unnamed"), d.show(keyed))
	d.Trace, d.predicted = trace, keyed
	return nil
}

// tryHeaders returns the most offload that the responses which could not be stored may have cost.
func (d *diagnosis) tryHeaders() (cost float64) {
	served, refused := d.measured.total().served, d.Traffic.refused
	var found []string
	byBytes := func(a, b string) int { return cmp.Or(cmp.Compare(refused[b], refused[a]), cmp.Compare(a, b)) }
	for _, reason := range slices.SortedFunc(maps.Keys(refused), byBytes) {
		share := refused[reason] / served
		switch {
		case share < Tolerance/3:
			continue
		case reason == withPassword:
			d.blame("passwords", "Requests with a password, which are never shared, fetched %s of the bytes served.",
				units.ShowShare(share))
		default:
			found = append(found, fmt.Sprintf("%s (%s of the bytes served)", reason, units.ShowShare(share)))
		}
		cost += share
	}
	if found != nil {
		d.blame("origin-headers", "The origin's headers keep videos from being shared: %s. "+
			"Have it send `Cache-Control: max-age=2592000` with videos, and no cookie.", strings.Join(found, ", "))
	}
	return cost
}

// trySizeAndEmptying blames whichever of the two follows the measurement more closely.
func (d *diagnosis) trySizeAndEmptying(ctx context.Context) error {
	bytes, smaller, err := d.matchingSize(ctx, max(1, d.CacheBytes/widestSearch), d.CacheBytes)
	if err != nil {
		return err
	}
	place, emptied, err := d.bestEmptying(ctx)
	if err != nil {
		return err
	}
	// Nearly any total is met by some size, so a cause must also remove most of the misfit.
	allowed := d.misfit(d.predicted) / 2
	switch {
	case d.misfit(emptied) < min(allowed, d.misfit(smaller)):
		d.blame("cold-cache", "The cache was cold for part of the log. With its own emptied about %s of the way "+
			"through, as by a restart or a purge, the model gives %s too. Verify again on a later log.",
			units.ShowShare(place), d.show(emptied))
	case d.misfit(smaller) < allowed:
		d.blame("smaller-cache", "The cache acts like one of about %s, not %s. Check its size in the configuration, "+
			"the free space on its disk, that its index is not full, and that the log is of one cache and not several.",
			units.ShowBytes(units.Round(float64(bytes), 2)), units.ShowBytes(d.CacheBytes))
	default:
		d.blameNothing()
	}
	return nil
}

// explainLead is for a cache that beats its model.
func (d *diagnosis) explainLead(ctx context.Context) error {
	if !d.filled { // so a larger one would do no better
		if d.causes == nil {
			d.blame("warm-start", "The cache probably held videos when the log began, and the model's starts empty. "+
				"That is no fault.")
		}
		return nil
	}
	bytes, larger, err := d.matchingSize(ctx, d.CacheBytes, min(d.CacheBytes, math.MaxInt64/widestSearch)*widestSearch)
	if err != nil {
		return err
	}
	if math.Abs(d.gapOf(larger)) > Tolerance {
		d.blameNothing()
		return nil
	}
	d.blame("larger-cache", "The cache acts like one of about %s, not %s. Check --cache and --policy; "+
		"on a short log, videos that it held from before have the same effect.",
		units.ShowBytes(units.Round(float64(bytes), 2)), units.ShowBytes(d.CacheBytes))
	return nil
}

func (d *diagnosis) blameNothing() {
	d.blame("unexplained", "No known cause accounts for a gap of %.1f points. Check that --policy is the setting "+
		"that runs, that no lines of the log are missing, and that the origin sends no early Expires. Players "+
		"that read ahead and hang up cost more than the model counts, too.", 100*math.Abs(d.gapOf(d.predicted)))
}

// misfit is how far a curve is from the measurement, and infinite if there is none.
func (d *diagnosis) misfit(c curve) float64 {
	switch {
	case c == nil:
		return math.Inf(1)
	case !d.measured.hasShape():
		return math.Abs(d.gapOf(c))
	}
	return c.misfit(d.measured, d.from)
}

// widestSearch is how many times smaller or larger than stated a cache is looked for.
const widestSearch = 256

// matchingSize finds the cache with which the model meets the measured offload.
func (d *diagnosis) matchingSize(ctx context.Context, low, high int64) (bytes int64, c curve, err error) {
	const halvings = 8 // to within 2%
	for range halvings {
		bytes = int64(math.Sqrt(float64(low) * float64(high)))
		c, _, err = d.replay(ctx, d.Trace, bytes)
		if err != nil {
			return 0, nil, err
		}
		if d.gapOf(c) > 0 {
			high = bytes
		} else {
			low = bytes
		}
	}
	return bytes, c, nil
}

// bestEmptying finds where emptying the model's cache fits best. The curve is nil if that cannot be told.
func (d *diagnosis) bestEmptying(ctx context.Context) (place float64, best curve, err error) {
	const places = 20
	reads := len(d.Trace.Video)
	if !d.measured.hasShape() || reads < places {
		return 0, nil, nil
	}
	for i := 1; i < places; i++ {
		c, err := d.replayEmptied(ctx, reads*i/places)
		if err != nil {
			return 0, nil, err
		}
		if d.misfit(c) < d.misfit(best) {
			place, best = float64(i)/places, c
		}
	}
	return place, best, nil
}
