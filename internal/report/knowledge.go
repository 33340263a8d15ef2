package report

import (
	"fmt"
	"slices"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/units"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

func knowledgeName(info knowledge.Info) string {
	cells := counted(info.Cells, "cell")
	workloads := counted(info.Workloads, "workload")
	return fmt.Sprintf("%s (%s; %s of %s)", info.Name, info.Fingerprint, cells, workloads)
}

func showError(s model.Scores) string {
	if s == (model.Scores{}) {
		return "no regression, which needs at least two workloads; only the swept cells are known"
	}
	return fmt.Sprintf("bhr %.4f, ds %.4f, bf %s, offload %.4f", s.BHR, s.DS, units.ShowShare(s.BF), s.Offload)
}

// Changes reports a rebuild.
func Changes(c knowledge.Changes) Report {
	r := Report{title: "Knowledge base rebuilt", data: c, records: flatten(c)}
	r.add(lead(changesInWords(c)))
	added := units.ShowCount(c.Added)
	if c.AddedError > 0 {
		added += fmt.Sprintf("; until now their bhr was estimated with a mean error of %.4f", c.AddedError)
	}
	r.add(facts{{"before", knowledgeName(c.Before)}, {"after", knowledgeName(c.After)}, {"cells added", added},
		{"recommendations moved", fmt.Sprintf("%d of %d where there are new results", len(c.Moved), c.Compared)},
		{"error before", showError(c.Before.Error)}, {"error after", showError(c.After.Error)}},
		paragraph("Errors are the regression's means over all policies, cross-validated by workload."))
	var moves list
	for _, move := range c.Moved[:min(5, len(c.Moved))] {
		w := move.Workload
		moves = append(moves, fmt.Sprintf("%s videos of %s, zipf %s, cache %s, by %s: %s, not %s",
			units.ShowCount(w.Objects), units.ShowBytes(w.VideoSize), units.ExactNumber(w.Zipf),
			units.ShowShare(move.CacheShare), move.Metric, move.To, move.From))
	}
	if len(moves) > 0 {
		r.add(heading("Some that moved"), moves)
	}
	return r
}

func changesInWords(c knowledge.Changes) string {
	if c.Added == 0 && len(c.Moved) == 0 {
		return "Nothing was new, so the advice is as it was."
	}
	text := "The knowledge base has new results for workloads that it knew."
	if len(c.Workloads) > 0 {
		var names []string
		for _, w := range c.Workloads {
			names = append(names, w.Name)
		}
		text = fmt.Sprintf("The knowledge base now knows %s more: %s.",
			counted(len(names), "workload"), some(slices.Compact(names), 3))
	}
	if c.AddedError > 0 {
		text += fmt.Sprintf(" Quick advice was off there by %.1f points of byte hit ratio on average, "+
			"and now gives what was measured.", 100*c.AddedError)
	}
	if len(c.Moved) == 0 {
		return text + " It names the same policies as before."
	}
	return text + fmt.Sprintf(" It names another policy in %d of %d cases.", len(c.Moved), c.Compared)
}

// Accuracy reports the check of a knowledge base.
func Accuracy(rows []advisor.Accuracy, info knowledge.Info) Report {
	r := Report{title: "Accuracy of the advice", data: map[string]any{"results": rows, "knowledge": info}}
	r.records = [][]any{{
		"among", "metric", "workloads",
		"confirmed_suited", "confirmed_worst_loss",
		"quick_suited", "quick_worst_loss", "quick_bhr_error",
		"fixed_policy", "fixed_suited", "fixed_worst_loss",
	}}
	t := table{
		header: []string{"among", "metric", "confirmed", "--quick", "error", "one policy", ""},
		left:   []int{1, 6},
	}
	record := func(r advisor.Record) string {
		if r.WorstLoss > 9.99 { // offload against a best that is near 0
			return fmt.Sprintf("%.1f%% (>999%%)", 100*r.Suited)
		}
		return fmt.Sprintf("%.1f%% (%.0f%%)", 100*r.Suited, 100*r.WorstLoss)
	}
	for _, a := range rows {
		t.rows = append(t.rows, []string{a.Among, string(a.Metric), record(a.Confirmed),
			record(a.Quick), fmt.Sprintf("%.3f", a.QuickError), record(a.Fixed), a.FixedPolicy})
		r.records = append(r.records, []any{
			a.Among, string(a.Metric), a.Workloads,
			a.Confirmed.Suited, a.Confirmed.WorstLoss,
			a.Quick.Suited, a.Quick.WorstLoss, a.QuickError,
			a.FixedPolicy, a.Fixed.Suited, a.Fixed.WorstLoss,
		})
	}
	r.add(say("How often the recommendation is within 98%% of the true best, "+
		"on %d workloads that no sweep saw, with the worst loss in brackets:", rows[0].Workloads))
	r.add(t)
	r.add(say("Error is the mean absolute error of the bhr that --quick gives for its recommendation. "+
		"One policy is the best fixed choice, with hindsight. Knowledge base: %s.", knowledgeName(info)))
	return r
}
