package advisor

import (
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// why explains the advice in three sentences, from its figures alone.
func (a *Advice) why() []string {
	pick := a.Result(a.Recommended)
	return slices.DeleteFunc([]string{a.comparison(pick), a.tradeOff(pick), a.limit()}, func(s string) bool { return s == "" })
}

func figure(m model.Metric, s model.Scores) string { return units.ShowScore(m, s.Get(m)) }

func (a *Advice) comparison(pick Result) string {
	claim := map[model.Metric]string{
		model.BHR:     "%s serves %s of the watched bytes from the cache",
		model.DS:      "%s leaves %s of views waiting to start",
		model.BF:      "%s has a byte hit ratio %s times its delayed starts",
		model.Offload: "%s saves %s of the traffic from the origin",
	}[a.Metric]
	var others []string
	for _, r := range a.Results {
		if !r.Suited && !r.Bound && !a.Tentative(r) {
			if r.Policy != policy.Baseline {
				others = append(others, fmt.Sprintf("%s for %s, which is outside the 98%% band", figure(a.Metric, r.Scores), r.Policy))
			}
			break
		}
	}
	if a.Baseline != nil && pick.Policy != policy.Baseline {
		others = append(others, figure(a.Metric, a.Baseline.Scores)+" for plain LRU")
	}
	sentence := fmt.Sprintf(claim, pick.Policy, figure(a.Metric, pick.Scores))
	if len(others) > 0 {
		sentence += ", against " + strings.Join(others, ", and ")
	}
	return sentence + "."
}

// tradeOff says why the leader was passed over, or else what the pick gives up.
func (a *Advice) tradeOff(pick Result) string {
	widest := func(gap func(m model.Metric) float64) model.Metric {
		others := slices.DeleteFunc(model.Metrics(), func(m model.Metric) bool { return m == a.Metric })
		return slices.MaxFunc(others, func(x, y model.Metric) int { return int(1e6 * (min(gap(x), 10) - min(gap(y), 10))) })
	}
	if leader := a.Result(a.Suited[0]); leader.Policy != pick.Policy {
		m := widest(func(m model.Metric) float64 { return m.Loss(leader.Get(m), pick.Get(m)) })
		return fmt.Sprintf("It is safely within 98%% of %s (%s), and does better on %s: %s against %s.",
			leader.Policy, figure(a.Metric, leader.Scores), m.Name(), figure(m, pick.Scores), figure(m, leader.Scores))
	}
	if len(a.Results) == 1 {
		return ""
	}
	m := widest(func(m model.Metric) float64 { return m.Loss(pick.Get(m), a.Leader(m).Get(m)) })
	if best := a.Leader(m); !m.Suited(pick.Get(m), best.Get(m)) {
		return fmt.Sprintf("It gives up most on %s: %s, where %s has %s.", m.Name(), figure(m, pick.Scores), best.Policy, figure(m, best.Scores))
	}
	return "It is also within 98% of the best on the three other metrics."
}

// Leader is the candidate that can run and does best on a metric.
func (a *Advice) Leader(m model.Metric) Result {
	best := a.Result(a.Recommended)
	for _, r := range a.Results {
		if !r.Bound && !a.Tentative(r) && m.Better(r.Get(m), best.Get(m)) {
			best = r
		}
	}
	return best
}

func (a *Advice) limit() string {
	sentence := fmt.Sprintf("Because the first request for a video always misses, no cache of any size does better than %s", figure(a.Metric, a.Ceiling))
	if a.Metric == model.BHR && a.UpperBound != nil && !a.Metric.Suited(*a.UpperBound, a.Ceiling.BHR) {
		sentence += ", and none of this size better than " + units.ShowScore(model.BHR, *a.UpperBound)
	}
	return sentence + "."
}
