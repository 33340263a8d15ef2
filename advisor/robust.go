package advisor

import (
	"context"
	"math"
	"strings"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/selection"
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
	{"recency", func(t *model.Traits, d float64) {
		if strength := workload.Strength(*t); strength > 0 {
			t.Recency = units.ExactNumber(units.Round(min(workload.MaxStrength, strength*math.Pow(1.5, d)), 2))
		}
	}},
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

// A variant is the traits with one of them mistaken.
type variant struct {
	trait  string
	traits model.Traits
}

func variantsOf(given model.Traits) (variants []variant) {
	for _, mistake := range mistakes {
		for _, direction := range []float64{-1, 1} {
			t := given
			mistake.apply(&t, direction)
			isSame := t == given || t.Session == "100%" && given.Session == "full"
			if !isSame && trait.Check(t) == nil {
				variants = append(variants, variant{mistake.trait, t})
			}
		}
	}
	return variants
}

// robustness moves the leaders' figures by as much as the regression says that each
// mistake would. Where the advice seems to fall, and simulation is allowed, that is
// put to the test.
func robustness(ctx context.Context, q question, r recommendation) (all []Sensitivity, err error) {
	if q.Trace != nil || len(r.Ranked) < 2 {
		return nil, nil
	}
	variants := variantsOf(q.Traits)
	predictions, err := parallel.Map(variants, func(v variant) (*knowledge.Prediction, error) {
		return q.predict(v.traits)
	})
	if err != nil {
		return nil, err
	}
	duelsLeft := 0
	if q.workload != nil {
		duelsLeft = min(6, 8*selection.TraceViews/q.workload.Traces[0].Reads)
	}
	for i, v := range variants {
		rival, loss := challenger(q, r, predictions[i])
		if rival == nil {
			return all, nil
		}
		if loss > model.Tolerance && duelsLeft > 0 {
			duelsLeft--
			loss, err = duel(ctx, q, r, v.traits, rival)
			if err != nil {
				return nil, err
			}
		}
		field, _ := trait.Lookup(v.trait)
		value := field.Show(trait.Setup{Traits: v.traits})
		s := Sensitivity{Trait: v.trait, Value: value, Holds: loss <= model.Tolerance}
		if !s.Holds {
			s.Better, s.Loss = rival.Spec.Text, loss
		}
		all = append(all, s)
	}
	return all, nil
}

// challenger returns the leader under other traits and the pick's loss against it,
// or nil if the knowledge base cannot tell.
func challenger(q question, r recommendation, other *knowledge.Prediction) (*selection.Candidate, float64) {
	moved := movedBy(q, r, other)
	if len(moved) == 0 {
		return nil, 0
	}
	leader := moved.Ranked(r.Metric)[0]
	return leader, r.Metric.Loss(moved[0].Scores.Get(r.Metric), leader.Scores.Get(r.Metric))
}

// movedBy estimates the pick, and after it the leaders, under other traits. It returns none if it cannot the pick.
func movedBy(q question, r recommendation, other *knowledge.Prediction) selection.Candidates {
	var moved selection.Candidates
	for _, c := range append(selection.Candidates{r.Pick}, r.Ranked.First(8)...) {
		key := c.Spec.Key()
		if _, isKnown := q.prediction.At(key, q.Cache); !isKnown {
			key = c.Listed().Spec.Key() // a tuned setting moves as the one it came from
		}
		before, _ := q.prediction.At(key, q.Cache)
		after, isKnown := other.At(key, model.CacheSize{Bytes: q.cacheBytes})
		if !isKnown && c == r.Pick {
			return nil
		}
		if isKnown {
			scores := shifted(c.Scores, before.Scores, after.Scores, other.Ceiling())
			figures := selection.Figures{Basis: selection.Estimated, Scores: scores}
			moved = append(moved, &selection.Candidate{Spec: c.Spec, Figures: figures})
		}
	}
	return moved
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
func duel(
	ctx context.Context, q question, r recommendation, t model.Traits, rival *selection.Candidate,
) (float64, error) {
	trace := selection.ScaleDown(t, q.cacheBytes).Trace(q.options(), 1)
	both := selection.Candidates{r.Pick, rival}
	scores, err := parallel.Map(both, func(c *selection.Candidate) (model.Scores, error) {
		return trace.Scores(ctx, c.Spec, model.CacheSize{Bytes: q.cacheBytes})
	})
	return r.Metric.Loss(scores[0].Get(r.Metric), scores[1].Get(r.Metric)), err
}
