package advisor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// why explains the advice in up to three sentences, from its figures alone.
func (a *Advice) why() []string {
	pick := a.Result(a.Recommended)
	sentences := []string{a.comparison(pick), a.tradeOff(pick), a.limit()}
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

func figure(m model.Metric, s model.Scores) string { return units.ShowScore(m, s.Get(m)) }

func claim(m model.Metric, r Result) string {
	switch {
	case m == model.BHR:
		return fmt.Sprintf("%s serves %s of the watched bytes from the cache", r.Policy, figure(m, r.Scores))
	case m == model.DS:
		return fmt.Sprintf("%s leaves %s of views waiting to start", r.Policy, figure(m, r.Scores))
	case m == model.BF:
		return fmt.Sprintf("%s has a byte hit ratio %s times its delayed starts", r.Policy, figure(m, r.Scores))
	case r.Offload < 0:
		return fmt.Sprintf("%s has an origin offload of %s", r.Policy, figure(m, r.Scores))
	}
	return fmt.Sprintf("%s saves %s of the traffic from the origin", r.Policy, figure(m, r.Scores))
}

// comparison sets the pick against the best that is not suited, and against the baseline.
func (a *Advice) comparison(pick Result) string {
	var others []string
	next := slices.IndexFunc(a.Results, func(r Result) bool { return !r.Suited && !r.Bound && !a.Tentative(r) })
	if next >= 0 && a.Results[next].Policy != policy.Baseline {
		r := a.Results[next]
		others = append(others, figure(a.Metric, r.Scores)+" for "+r.Policy+", which is outside the 98% band")
	}
	if a.Baseline != nil && pick.Policy != policy.Baseline {
		others = append(others, figure(a.Metric, a.Baseline.Scores)+" for plain LRU")
	}
	sentence := claim(a.Metric, pick)
	if len(others) > 0 {
		sentence += ", against " + strings.Join(others, ", and ")
	}
	return sentence + "."
}

// tradeOff says why the leader was passed over, or else what the pick gives up.
func (a *Advice) tradeOff(pick Result) string {
	if a.Range != nil && a.Range.Hedged {
		return "Of those within 98% of the best, it loses least if the audience's recency is not quite as assumed."
	}
	if leader := a.Result(a.Suited[0]); leader.Policy != pick.Policy {
		m := a.widestGap(func(m model.Metric) float64 { return m.Loss(leader.Get(m), pick.Get(m)) })
		return fmt.Sprintf("It is safely within 98%% of %s (%s), and does better on %s: %s against %s.",
			leader.Policy, figure(a.Metric, leader.Scores), m.Name(), figure(m, pick.Scores), figure(m, leader.Scores))
	}
	if len(a.Results) == 1 {
		return ""
	}
	m := a.widestGap(func(m model.Metric) float64 { return m.Loss(pick.Get(m), a.Leader(m).Get(m)) })
	if best := a.Leader(m); !m.Suited(pick.Get(m), best.Get(m)) {
		return fmt.Sprintf("It gives up most on %s: %s, where %s has %s.",
			m.Name(), figure(m, pick.Scores), best.Policy, figure(m, best.Scores))
	}
	return "It is also within 98% of the best on the three other metrics."
}

// widestGap is the metric, other than the advice's own, with the largest gap.
func (a *Advice) widestGap(gap func(model.Metric) float64) model.Metric {
	others := slices.DeleteFunc(model.Metrics(), func(m model.Metric) bool { return m == a.Metric })
	return slices.MaxFunc(others, func(x, y model.Metric) int { return cmp.Compare(gap(x), gap(y)) })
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
	sentence := "Because the first request for a video always misses, no cache of any size does better than " +
		figure(a.Metric, a.Ceiling) + " on " + a.Metric.Name()
	if a.Metric == model.BHR && a.UpperBound != nil && !a.Metric.Suited(*a.UpperBound, a.Ceiling.BHR) {
		sentence += ", and none of this size better than " + units.ShowScore(model.BHR, *a.UpperBound)
	}
	return sentence + "."
}
