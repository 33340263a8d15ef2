package report

import (
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

const shortRanking = 10

// Mark is the sign that sets a result apart in a table, without colour.
func (a Recommendation) Mark(r advisor.Result) string {
	switch {
	case r.Policy == a.Recommended:
		return "►"
	case r.Suited:
		return "✓"
	case r.Bound:
		return "†"
	case a.Tentative(r):
		return "~"
	}
	return " "
}

func (a Recommendation) resultTable(results []advisor.Result) table {
	t := table{
		header: slices.Concat([]string{"  policy"}, metricNames(), []string{string(a.Metric) + " interval"}),
		strong: map[int]bool{},
		minor:  append(a.minorMetrics(1), 5),
	}
	for i, r := range results {
		interval := ""
		if r.Interval != nil {
			low := units.ShowScore(a.Metric, r.Interval.Low.Get(a.Metric))
			high := units.ShowScore(a.Metric, r.Interval.High.Get(a.Metric))
			interval = strings.TrimSuffix(low, "%") + " to " + high
		}
		t.strong[i] = r.Policy == a.Recommended
		name := a.Mark(r) + " " + r.Policy
		t.rows = append(t.rows, slices.Concat([]string{name}, figures(r.Scores), []string{interval}))
	}
	return t
}

// minorMetrics lists the columns of the metrics, which begin at first, other than offload and the advice's own.
func (a Recommendation) minorMetrics(first int) (columns []int) {
	for i, m := range model.Metrics() {
		if m != a.Metric && m != model.Offload {
			columns = append(columns, first+i)
		}
	}
	return columns
}

// theFive shows the study's strategies as published, where the question is the study's.
func (a Recommendation) theFive() []block {
	results := a.studyResults()
	if results == nil {
		return nil
	}
	t := table{header: append([]string{"policy"}, metricNames()...), minor: a.minorMetrics(1)}
	for _, r := range results {
		t.rows = append(t.rows, append([]string{r.Policy}, figures(r.Scores)...))
	}
	return []block{heading("The study's five, as published"), t}
}

func (a Recommendation) ranking() []block {
	var shown, rest []advisor.Result
	for i, r := range a.Results {
		fits := i < shortRanking || len(a.Results) <= shortRanking+2
		if fits || r.Policy == a.Recommended || r.Bound {
			shown = append(shown, r)
		} else {
			rest = append(rest, r)
		}
	}
	t := a.resultTable(shown)
	isBaseline := func(r advisor.Result) bool { return r.Policy == a.Baseline.Policy }
	if a.Baseline != nil && !slices.ContainsFunc(shown, isBaseline) {
		t.rows = append(t.rows, a.resultTable([]advisor.Result{*a.Baseline}).rows[0])
		t.rows[len(shown)][0] += " (baseline)"
	}
	t.rows = append(t.rows, slices.Concat([]string{"  ceiling (endless cache)"}, figures(a.Ceiling), []string{""}))
	blocks := []block{heading("Ranking by " + a.Metric.Name()), t, a.rankingKey()}
	if len(rest) > 0 {
		blocks = append(blocks, detail{
			summary: fmt.Sprintf("The other %d candidates", len(rest)),
			instead: fmt.Sprintf("Every other format lists the other %d candidates too.", len(rest)),
			blocks:  []block{a.resultTable(rest)},
		})
	}
	return blocks
}

// rankingKey explains the marks that occur, and the intervals.
func (a Recommendation) rankingKey() paragraph {
	key := "► recommended, ✓ within 98% of the best"
	for _, r := range a.Results {
		mark := a.Mark(r)
		switch {
		case strings.Contains(key, mark):
		case mark == "†":
			key += ", † knows the future"
		case mark == "~":
			key += ", ~ only " + string(r.Basis)
		}
	}
	key += ". Intervals are 95%"
	if a.Basis != advisor.Estimated {
		key += "; policies were compared on the same traces, which is sharper than their intervals suggest"
	}
	return paragraph(key + ".")
}

func (a Recommendation) tradeOffs() []block {
	pick := a.Result(a.Recommended)
	t := table{header: []string{"metric", "recommended", "best", "best policy"}, left: []int{3}, minor: []int{3}}
	for _, m := range model.Metrics() {
		best := a.Leader(m)
		name := m.Name() + " (" + string(m) + ")"
		t.rows = append(t.rows, []string{name, score(m, pick), score(m, best), best.Policy})
	}
	t.rows[len(t.rows)-1][0] = model.Offload.Name()
	return []block{heading("Trade-offs"), t, detail{summary: "What the metrics mean", blocks: []block{glossary()}}}
}

// RobustnessNotes say which errors in the traits would change the advice.
func (a Recommendation) RobustnessNotes() (notes []string) {
	var firm []string
	shaky := map[string]bool{}
	for _, s := range a.Robustness {
		if !s.Holds {
			shaky[s.Trait] = true
			loss := units.ShowShare(units.Round(s.Loss, 2))
			notes = append(notes, fmt.Sprintf("With %s at %s, it would trail %s by %s.",
				s.Trait, s.Value, s.Better, loss))
		}
	}
	for _, s := range a.Robustness {
		if !shaky[s.Trait] && !slices.Contains(firm, s.Trait) {
			firm = append(firm, s.Trait)
		}
	}
	if len(firm) > 0 {
		notes = slices.Insert(notes, 0, "By the knowledge base, the advice survives a plausible error in "+
			strings.Join(firm, ", ")+" (a factor of 1.5 either way; 0.15 for zipf and cacheable).")
	}
	return notes
}
