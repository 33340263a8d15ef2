package selection

import (
	"context"
	"slices"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/policy"
	"cacheadvisor/model"
)

const (
	// A parameter moves only for a gain of this much, since a smaller one tends to
	// cost more on the other metrics. The search of a proxy's settings is more exacting.
	worthwhile, worthwhileAlone = 0.01, 0.003
	// The search of a log is on a small part of it, and so is limited in runs.
	mostTuningRuns = 80
)

// A tuner searches parameters on the trace that is set aside for it.
type tuner struct {
	Comparison
	runsLeft int
	tried    map[string]bool
}

// tune searches the parameters of the leaders, best first, until the budget of reads
// is spent. It returns the settings that are new, run as the leaders were.
func (c Comparison) tune(ctx context.Context, leaders, known Candidates, budget int) (tuned Candidates, err error) {
	w := c.Workload
	t := tuner{Comparison: c, runsLeft: min(budget/w.tuning.Reads, mostTuningRuns), tried: map[string]bool{}}
	for _, leader := range leaders {
		tooManyToReplay := w.basis == Replayed && len(tuned) > w.budget/4/w.reads()
		if t.runsLeft <= 0 || tooManyToReplay {
			break
		}
		wasTuned := slices.ContainsFunc(known, func(other *Candidate) bool {
			return other.tunedFor == c.Metric && other.Spec.Name == leader.Spec.Name
		})
		if wasTuned {
			continue
		}
		spec, err := t.climb(ctx, leader.Spec, policy.IsProxy(leader.Spec.Name) || len(leaders) == 1)
		if err != nil {
			return nil, err
		}
		if known.Find(spec) == nil {
			tuned = append(tuned, &Candidate{Spec: spec, TunedFrom: leader, tunedFor: c.Metric})
		}
	}
	if w.isLongLog() {
		err = c.sift(ctx, tuned)
	} else {
		err = c.Run(ctx, tuned, 1)
	}
	if err != nil || w.basis != Replayed {
		return tuned, err
	}
	gainsUnseen := func(found *Candidate) bool {
		return c.Metric.Better(c.onSecondHalf(found), c.onSecondHalf(found.TunedFrom))
	}
	tuned = tuned.Where(gainsUnseen)
	if w.IsShortened {
		tuned = tuned.Where(c.isWorthItsWaste)
	}
	return tuned, nil
}

// isWorthItsWaste rejects a tuned setting that gives up offload for a gain within the 98% band. A sample
// cannot vouch for such a gain: fetching ahead of viewers gains more, and wastes less, the smaller the log.
func (c Comparison) isWorthItsWaste(found *Candidate) bool {
	before, after := found.TunedFrom.Scores, found.Scores
	gainsLittle := c.Metric.Suited(before.Get(c.Metric), after.Get(c.Metric))
	return !gainsLittle || model.Offload.Suited(after.Offload, before.Offload)
}

// onSecondHalf is the candidate's score on the part of the log that tuning did not see.
func (c Comparison) onSecondHalf(candidate *Candidate) float64 {
	parts := candidate.Samples
	return Average(parts[min(partsTuned, len(parts)-1):]).Get(c.Metric)
}

// climb takes the best value of each parameter in turn, and if thorough goes round
// again for as long as that helps.
func (t *tuner) climb(ctx context.Context, spec policy.Spec, thorough bool) (best policy.Spec, err error) {
	gain := worthwhile
	if thorough {
		gain = worthwhileAlone
	}
	steps := []func(policy.Spec) []policy.Spec{t.keepingStart}
	for _, param := range spec.Params {
		steps = append(steps, func(from policy.Spec) []policy.Spec { return settingsOf(from, param) })
	}
	best = spec
	for _, step := range append(steps, t.keepingStart) {
		best, err = t.bestOf(ctx, append([]policy.Spec{best}, step(best)...), gain)
		if err != nil {
			return spec, err
		}
	}
	if thorough && best.Key() != spec.Key() {
		return t.climb(ctx, best, thorough)
	}
	return best, nil
}

func settingsOf(spec policy.Spec, param policy.Param) (settings []policy.Spec) {
	for _, value := range param.Try {
		if setting, err := spec.With(param.Name, value); err == nil { // some values do not go together
			settings = append(settings, setting)
		}
	}
	return settings
}

// keepingStart lists the settings with a prefix that just covers a prompt start.
func (t *tuner) keepingStart(spec policy.Spec) (settings []policy.Spec) {
	for _, bytes := range t.Workload.startBytes {
		if setting, ok := spec.KeepingStart(bytes); ok {
			settings = append(settings, setting)
		}
	}
	return settings
}

// bestOf returns the first of the settings that no other beats by more than the gain.
func (t *tuner) bestOf(ctx context.Context, settings []policy.Spec, gain float64) (policy.Spec, error) {
	settings = slices.DeleteFunc(policy.Distinct(settings), func(s policy.Spec) bool { return !t.fits(s) })
	if len(settings) == 1 || t.runsLeft <= 0 {
		return settings[0], nil
	}
	scores, err := parallel.Map(settings, func(setting policy.Spec) (model.Scores, error) {
		return t.Workload.tuning.Scores(ctx, setting, t.Cache)
	})
	if err != nil {
		return settings[0], err
	}
	best := scores[0].Get(t.Metric)
	for i, setting := range settings {
		if !t.tried[setting.Key()] {
			t.tried[setting.Key()] = true
			t.runsLeft--
		}
		if t.Metric.Better(scores[i].Get(t.Metric), best) {
			best = scores[i].Get(t.Metric)
		}
	}
	nearBest := func(s model.Scores) bool { return t.Metric.Loss(s.Get(t.Metric), best) <= gain }
	return settings[slices.IndexFunc(scores, nearBest)], nil
}
