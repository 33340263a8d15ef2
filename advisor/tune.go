package advisor

import (
	"slices"

	"cacheadvisor/internal/policy"
	"cacheadvisor/model"
)

const (
	// A parameter moves only for a gain of this much, since a smaller one tends
	// to cost more on the other metrics. The search of a proxy's settings is more exacting.
	worthwhile, worthwhileAlone = 0.01, 0.003
	// The search of a log is on a small part of it, and so is limited in runs.
	mostSearchRuns = 80
)

// tune searches the parameters of the contenders, best first, until the budget
// is spent. It returns the settings that are new to the field, judged on data
// that the search did not see.
func (c *contest) tune(contenders, known field, budget int) (tuned field, err error) {
	runs := min(budget/max(c.lab.searchReads, 1), mostSearchRuns)
	for _, e := range contenders {
		if runs <= 0 || c.lab.basis == Replayed && len(tuned) > c.lab.budget/4/c.lab.reads {
			break
		}
		if len(known.where(func(other *entrant) bool { return other.parent != nil && other.spec.Name == e.spec.Name })) > 0 {
			continue // it was tuned already
		}
		spec, err := c.climb(e.spec, &runs, policy.IsProxy(e.spec.Name) || len(contenders) == 1)
		if err != nil {
			return nil, err
		}
		if known.find(spec) == nil {
			tuned = append(tuned, &entrant{spec: spec, parent: e})
		}
	}
	if err := c.judge(tuned, 1); err != nil || c.lab.basis != Replayed {
		return tuned, err
	}
	return tuned.where(func(e *entrant) bool { return c.metric.Better(c.unsearched(e), c.unsearched(e.parent)) }), nil
}

// unsearched is the entrant's score on the second half of the log.
func (c *contest) unsearched(e *entrant) float64 {
	return average(e.samples[min(partsSearched, len(e.samples)-1):]).Get(c.metric)
}

// climb takes the best value of each parameter in turn, and if thorough goes
// round again for as long as that helps.
func (c *contest) climb(spec policy.Spec, runs *int, thorough bool) (policy.Spec, error) {
	measure, tried := gaugeOf(c.ctx, c.lab.search), map[string]bool{}
	start, gain := spec.Key(), worthwhile
	if thorough {
		gain = worthwhileAlone
	}
	for _, param := range spec.Params {
		settings := []policy.Spec{spec}
		for _, value := range param.Try {
			if setting, err := spec.With(param.Name, value); err == nil { // some values do not go together
				settings = append(settings, setting)
			}
		}
		if settings = policy.Distinct(settings); len(settings) == 1 || *runs <= 0 {
			continue
		}
		scores, err := mapAll(settings, func(s policy.Spec) (model.Scores, error) { return measure(s, c.cache) })
		if err != nil {
			return spec, err
		}
		for _, setting := range settings {
			if !tried[setting.Key()] {
				tried[setting.Key()] = true
				*runs--
			}
		}
		best := slices.IndexFunc(scores, func(s model.Scores) bool {
			return !slices.ContainsFunc(scores, func(other model.Scores) bool { return c.metric.Loss(s.Get(c.metric), other.Get(c.metric)) > gain })
		})
		spec = settings[best]
	}
	if thorough && spec.Key() != start {
		return c.climb(spec, runs, thorough)
	}
	return spec, nil
}
