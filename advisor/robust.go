package advisor

import (
	"math"
	"strings"

	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// mistakes are the errors that an operator could plausibly make in each trait,
// downwards for a direction of -1 and upwards for 1.
var mistakes = []struct {
	trait string
	apply func(t *model.Traits, direction float64)
}{
	{"objects", func(t *model.Traits, d float64) { t.Objects = byHalf(t.Objects, d) }},
	{"requests", func(t *model.Traits, d float64) { t.Requests = byHalf(t.Requests, d) }},
	{"zipf", func(t *model.Traits, d float64) { t.Zipf = units.Round(t.Zipf+0.15*d, 3) }},
	{"video-size", func(t *model.Traits, d float64) { t.VideoSize = byHalf(t.VideoSize, d) }},
	{"session", func(t *model.Traits, d float64) { t.Session = stretch(t.Session, math.Pow(1.5, d)) }},
	{"cacheable", func(t *model.Traits, d float64) { t.Cacheable = units.Round(min(1, t.Cacheable+0.15*d), 3) }},
}

func byHalf(n int64, direction float64) int64 {
	return int64(units.Round(float64(n)*math.Pow(1.5, direction), 3))
}

// stretch has those who leave early watch longer or shorter.
func stretch(text string, factor float64) string {
	session := workload.SessionOf(text)
	if strings.HasSuffix(text, "%") && !strings.Contains(text, ":") || session[0].Watched == 1 {
		return units.ExactShare(units.Round(min(1, session.Mean()*factor), 3))
	}
	var stretched workload.Session
	for _, audience := range session {
		if audience.Watched < 1 {
			audience.Watched = units.Round(min(1, audience.Watched*factor), 3)
		}
		stretched = append(stretched, audience)
	}
	return stretched.String()
}

// addRobustness moves the leaders' figures by as much as the regression says
// that each mistake would. Where the advice seems to fall, and simulation is
// allowed, that is put to the test.
func (c *consultation) addRobustness() error {
	if c.Trace != nil || len(c.ranked) < 2 {
		return nil
	}
	type variant struct {
		trait  string
		traits model.Traits
	}
	var variants []variant
	for _, mistake := range mistakes {
		for _, direction := range []float64{-1, 1} {
			t := c.Traits
			if mistake.apply(&t, direction); t != c.Traits && trait.Check(t) == nil && (t.Session != "100%" || c.Traits.Session != "full") {
				variants = append(variants, variant{mistake.trait, t})
			}
		}
	}
	predictions, err := mapAll(variants, func(v variant) (*knowledge.Prediction, error) { return c.predict(v.traits) })
	if err != nil {
		return err
	}
	duels := min(6, 8*traceViews/max(c.scale.views(), 1))
	for i, v := range variants {
		rival, loss := c.challenger(predictions[i])
		if rival == nil {
			return nil
		}
		if loss > model.Tolerance && c.lab != nil && duels > 0 {
			duels--
			if loss, err = c.duel(v.traits, rival); err != nil {
				return err
			}
		}
		field, _ := trait.Lookup(v.trait)
		s := Sensitivity{Trait: v.trait, Value: field.Show(trait.Setup{Traits: v.traits}), Holds: loss <= model.Tolerance}
		if !s.Holds {
			s.Better, s.Loss = rival.spec.Text, loss
		}
		c.advice.Robustness = append(c.advice.Robustness, s)
	}
	return nil
}

// challenger returns the leader under other traits and the pick's loss against
// it, or nil if the knowledge base cannot tell.
func (c *consultation) challenger(other *knowledge.Prediction) (*entrant, float64) {
	var moved field
	for _, e := range append(field{c.pick}, c.ranked.first(8)...) {
		key := e.spec.Key()
		if _, known := c.prediction.At(key, c.cache); !known && e.parent != nil {
			key = e.parent.spec.Key() // a tuned setting moves as the one it came from
		}
		before, _ := c.prediction.At(key, c.cache)
		after, known := other.At(key, model.CacheSize{Bytes: c.advice.CacheBytes})
		if !known && e == c.pick {
			return nil, 0
		}
		if known {
			moved = append(moved, &entrant{spec: e.spec, basis: Estimated, scores: shifted(e.scores, before.Scores, after.Scores, other.Ceiling())})
		}
	}
	leader := moved.ranked(c.metric)[0]
	return leader, c.metric.Loss(moved[0].scores.Get(c.metric), leader.scores.Get(c.metric))
}

// shifted changes scores as an estimate changed from before to after, within the ceiling.
func shifted(scores, before, after, ceiling model.Scores) model.Scores {
	return model.ScoresOf(func(m model.Metric) float64 {
		value := scores.Get(m) * (after.Get(m) + 1e-6) / (before.Get(m) + 1e-6)
		if m == model.Offload {
			value = scores.Offload + after.Offload - before.Offload
		}
		if m.Better(value, ceiling.Get(m)) {
			return ceiling.Get(m)
		}
		return value
	})
}

// duel simulates the pick and a rival under other traits, and returns the pick's loss.
func (c *consultation) duel(t model.Traits, rival *entrant) (float64, error) {
	cache := model.CacheSize{Bytes: c.advice.CacheBytes}
	measure := gaugeOf(c.ctx, scaleDown(t, float64(cache.Bytes)/t.CatalogueBytes(), traceViews).bench(c.options(), 1))
	scores, err := mapAll(field{c.pick, rival}, func(e *entrant) (model.Scores, error) { return measure(e.spec, cache) })
	return c.metric.Loss(scores[0].Get(c.metric), scores[1].Get(c.metric)), err
}
