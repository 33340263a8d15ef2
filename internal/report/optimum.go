package report

import (
	"fmt"

	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// gapToOptimum places the results that beat sliced LRU between it and the off-line optimum.
func (a Recommendation) gapToOptimum() []block {
	var rows [][]string
	for _, r := range a.Results {
		if r.GapClosed != nil && *r.GapClosed > 0 {
			rows = append(rows, []string{r.Policy, score(model.Offload, r), fmt.Sprintf("%.0f%%", 100**r.GapClosed)})
		}
	}
	if rows == nil {
		return nil
	}
	t := table{header: []string{"policy", "offload", "gap closed"}}
	t.rows = append(t.rows, []string{"off-line optimum", units.ShowScore(model.Offload, a.Optimum.Offload), "100%"})
	t.rows = append(t.rows, rows...)
	t.rows = append(t.rows, []string{"sliced LRU", units.ShowScore(model.Offload, a.Optimum.SlicedLRU), "0%"})
	return []block{detail{
		summary: "How near each comes to the optimum",
		instead: "HTML, Markdown and JSON say how near each candidate comes to the optimum.",
		blocks:  []block{t},
	}}
}
