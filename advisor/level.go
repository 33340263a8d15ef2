package advisor

import (
	"cmp"
	"context"
	"slices"

	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A level of recency is a word, and real audiences of one kind differ. So the leaders
// are also run at both ends of the level's range.

// A levelSpread holds some candidates' figures at the two ends of a level, and on the same seed in its middle.
type levelSpread struct {
	level  workload.Level
	middle selection.Candidates
	ends   [2]selection.Candidates
}

// spreadOverLevel returns nil if the recency is not given as a level.
func spreadOverLevel(ctx context.Context, q question, d selection.Decision, shown selection.Candidates) (
	*levelSpread, error,
) {
	const mostSuited, mostRivals = 4, 3
	level, isLevel := workload.LevelOf(q.Traits.Recency)
	if !isLevel || q.Trace != nil {
		return nil, nil
	}
	shown = shown.Where(func(c *selection.Candidate) bool { return c != nil && c.Known() })
	leaders := selection.Candidates{d.Pick}.With(
		slices.Concat(d.Ranked.First(mostSuited), d.Ranked.Families().First(mostRivals), shown)...)
	s := &levelSpread{level: level, middle: leaders}
	if err := q.comparison(d.Metric).Run(ctx, s.middle, 1); err != nil {
		return nil, err
	}
	for i, strength := range []float64{level.Low, level.High} {
		traits := q.Traits
		traits.Recency = units.ExactNumber(strength)
		comparison, err := q.comparisonOn(traits, d.Metric)
		if err != nil {
			return nil, err
		}
		s.ends[i] = leaders.With()
		if err := comparison.Run(ctx, s.ends[i], 1); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// worstLoss is how far a candidate falls behind at the end where it does worse.
func (s *levelSpread) worstLoss(c *selection.Candidate, m model.Metric) (worst float64) {
	for _, end := range s.ends {
		worst = max(worst, m.Loss(end.Find(c.Spec).Scores.Get(m), end.Ranked(m)[0].Scores.Get(m)))
	}
	return worst
}

// safest is the suited candidate that loses least across the level. The pick stays
// unless it falls out of the 98% band somewhere, and no harm is taken on for safety.
func (s *levelSpread) safest(d selection.Decision) *selection.Candidate {
	const clearly = 0.005 // one seed cannot tell a smaller gain from luck
	if s == nil || s.worstLoss(d.Pick, d.Metric) <= model.Tolerance {
		return d.Pick
	}
	eligible := d.Ranked.Where(func(c *selection.Candidate) bool {
		return d.Suits(c) && c.Runs == d.Pick.Runs && s.middle.Find(c.Spec) != nil && (!c.Harms() || d.Pick.Harms())
	})
	safest := slices.MinFunc(eligible, func(a, b *selection.Candidate) int {
		return cmp.Compare(s.worstLoss(a, d.Metric), s.worstLoss(b, d.Metric))
	})
	if s.worstLoss(safest, d.Metric) > s.worstLoss(d.Pick, d.Metric)-clearly {
		return d.Pick
	}
	return safest
}

// stretch widens an interval by as much as the scores move towards the ends. A
// candidate that was not run there is taken to move as the first pick does.
func (s *levelSpread) stretch(c *selection.Candidate, interval model.Interval) model.Interval {
	at := max(0, slices.Index(s.middle, s.middle.Find(c.Spec)))
	middle := s.middle[at].Scores
	weaker, stronger := s.ends[0][at].Scores, s.ends[1][at].Scores
	low := model.ScoresOf(func(m model.Metric) float64 {
		return interval.Low.Get(m) + min(weaker.Get(m), middle.Get(m), stronger.Get(m)) - middle.Get(m)
	})
	high := model.ScoresOf(func(m model.Metric) float64 {
		return interval.High.Get(m) + max(weaker.Get(m), middle.Get(m), stronger.Get(m)) - middle.Get(m)
	})
	return model.Interval{
		Low:  model.Scores{BHR: max(0, low.BHR), DS: max(0, low.DS), BF: max(0, low.BF), Offload: low.Offload},
		High: model.Scores{BHR: min(1, high.BHR), DS: min(1, high.DS), BF: high.BF, Offload: min(1, high.Offload)},
	}
}
