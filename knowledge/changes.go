package knowledge

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"cacheadvisor/model"
)

// Changes is what a rebuild did.
type Changes struct {
	Before Info `json:"before"`
	After  Info `json:"after"`
	// Workloads lists those that are new.
	Workloads []Named `json:"workloads_added"`
	// Added counts the cells that are new, and AddedError is the mean absolute
	// error of the bhr that the earlier Base estimated for them.
	Added      int     `json:"cells_added"`
	AddedError float64 `json:"bhr_error_before_on_added"`
	// Compared counts the recommendations, one for each metric, on the workloads
	// and cache sizes with new results. Moved lists those that no longer hold.
	Compared int    `json:"recommendations_compared"`
	Moved    []Move `json:"recommendations_moved"`
}

// A Move is a best policy that new results put outside 98% of the best.
type Move struct {
	Workload   Workload     `json:"workload"`
	CacheShare float64      `json:"cache_share"`
	Metric     model.Metric `json:"metric"`
	From       string       `json:"from"`
	To         string       `json:"to"`
}

// Compare says how a rebuilt Base differs from the one in use before.
func Compare(before, after *Base) (Changes, error) {
	c := Changes{Before: before.Info(), After: after.Info(), Workloads: after.notIn(before), Moved: []Move{}}
	oldLines, oldErr := before.lines()
	newLines, newErr := after.lines()
	if err := errors.Join(oldErr, newErr); err != nil {
		return c, err
	}
	estimated := 0
	for i, w := range after.head.Workloads {
		at := slices.Index(before.head.Workloads, w)
		unchanged := at >= 0 && bytes.Equal(oldLines[at], newLines[i])
		if unchanged {
			continue
		}
		runs, err := after.runs(i)
		if err != nil {
			return c, err
		}
		earlier, err := before.Predict(w)
		if err != nil {
			return c, err
		}
		for _, cell := range cellsOf(w, runs) {
			estimated += c.noteCell(w, cell, after.head.Policies, earlier)
		}
	}
	c.AddedError /= float64(max(1, estimated))
	return c, nil
}

// noteCell sets one cell's results beside what was known of it earlier. It adds
// the errors of the earlier estimates to AddedError, and returns their number.
func (c *Changes) noteCell(w Workload, cell cell, policies []string, earlier *Prediction) (estimated int) {
	var both []pair
	for index, policy := range policies {
		seeds := cell.seeds(index)
		if len(seeds) == 0 {
			continue
		}
		was, known := earlier.At(policy, model.CacheSize{Share: cell.share})
		now := mean(seeds).scores(w.Requests)
		isNew := len(was.Seeds) == 0
		if isNew {
			c.Added++
		}
		if isNew && known {
			estimated++
			c.AddedError += math.Abs(was.BHR - now.BHR)
		}
		if known {
			both = append(both, pair{policy, was.Scores, now})
		}
	}
	c.noteMoves(w, cell.share, both)
	return estimated
}

// A pair is a policy's scores before and after a rebuild.
type pair struct {
	policy   string
	was, now model.Scores
}

// noteMoves records each metric on which the earlier best policy is no longer suited.
func (c *Changes) noteMoves(w Workload, share float64, policies []pair) {
	if len(policies) < 2 {
		return
	}
	for _, m := range model.Metrics() {
		from, to := policies[0], policies[0]
		for _, p := range policies {
			if m.Better(p.was.Get(m), from.was.Get(m)) {
				from = p
			}
			if m.Better(p.now.Get(m), to.now.Get(m)) {
				to = p
			}
		}
		c.Compared++
		if !m.Suited(from.now.Get(m), to.now.Get(m)) {
			c.Moved = append(c.Moved, Move{w, share, m, from.policy, to.policy})
		}
	}
}
