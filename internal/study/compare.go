package study

import (
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/model"
)

// A Comparison sets our verdicts beside the published ones.
type Comparison struct {
	// Tables has a row for each published table, and then one for all of them.
	Tables        []TableScore   `json:"tables"`
	Disagreements []Disagreement `json:"disagreements"`
	// Longer tests the claim that 50,000 requests in place of 10,000 change little.
	Longer Agreement `json:"longer_traces"`
}

// A TableScore compares one table under each reading of the study.
type TableScore struct {
	Table      string       `json:"table"`
	Metric     model.Metric `json:"metric,omitempty"`
	Share      float64      `json:"cache_share,omitempty"`
	Whole      Agreement    `json:"fill_whole"`
	Watched    Agreement    `json:"fill_watched"`
	AlwaysPCMA Agreement    `json:"always_pcma"`
}

// Agreement counts the cells in which our best is in the other set, and those in which the sets are equal.
type Agreement struct {
	Cells  int `json:"cells"`
	BestIn int `json:"best_in_set"`
	Equal  int `json:"sets_equal"`
}

// A Disagreement is a cell whose published set lacks our best, with fill=whole.
type Disagreement struct {
	Table     string   `json:"table"`
	Scenario  int      `json:"scenario"`
	Ours      []string `json:"ours"`
	Published []string `json:"published"`
}

func (a *Agreement) count(ours, theirs []string) {
	if a.Cells++; slices.Contains(theirs, ours[0]) {
		a.BestIn++
	}
	if slices.Equal(slices.Sorted(slices.Values(ours)), slices.Sorted(slices.Values(theirs))) {
		a.Equal++
	}
}

// Compare goes through the published cells.
func (m Map) Compare() (c Comparison, err error) {
	five := policy.Members(policy.Study)
	watching := slices.Clone(five)
	for i, spec := range five {
		if spec.Word("fill") != "" {
			watching[i] = policy.MustParse(spec.Name + ":fill=watched")
		}
	}
	total := TableScore{Table: "all"}
	for _, cell := range Cells() {
		suited := func(scenario int, among []policy.Spec) []string {
			v, failed := m.Verdict(scenario, cell.Share, cell.Metric, among)
			if failed != nil || !v.Measured {
				err = badinput.Errorf("the knowledge base lacks some of the study's cells; add `sweep study` to it, or use --knowledge builtin")
				return []string{""}
			}
			return strings.Fields(strings.ReplaceAll(strings.Join(v.Suited, " "), ":fill=watched", ""))
		}
		if len(c.Tables) == 0 || c.Tables[len(c.Tables)-1].Table != cell.Table {
			c.Tables = append(c.Tables, TableScore{Table: cell.Table, Metric: cell.Metric, Share: cell.Share})
		}
		whole, watched := suited(cell.Scenario, five), suited(cell.Scenario, watching)
		for _, score := range []*TableScore{&c.Tables[len(c.Tables)-1], &total} {
			score.Whole.count(whole, cell.Suited)
			score.Watched.count(watched, cell.Suited)
			score.AlwaysPCMA.count([]string{"pcma"}, cell.Suited)
		}
		c.Longer.count(suited(cell.Scenario+len(m.scenarios)/2, five), whole)
		if !slices.Contains(cell.Suited, whole[0]) {
			c.Disagreements = append(c.Disagreements, Disagreement{cell.Table, cell.Scenario, whole, cell.Suited})
		}
	}
	c.Tables = append(c.Tables, total)
	return c, err
}
