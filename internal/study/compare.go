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
	a.Cells++
	if slices.Contains(theirs, ours[0]) {
		a.BestIn++
	}
	if slices.Equal(slices.Sorted(slices.Values(ours)), slices.Sorted(slices.Values(theirs))) {
		a.Equal++
	}
}

// Compare goes through the published cells.
func (m Map) Compare() (Comparison, error) {
	var c Comparison
	five := policy.Members(policy.Study)
	watching := fillingWatched(five)
	total := TableScore{Table: "all"}
	for _, cell := range Cells() {
		whole, hasWhole := m.suited(cell.Scenario, cell, five)
		watched, hasWatched := m.suited(cell.Scenario, cell, watching)
		// The second half of the scenarios repeats the first with longer traces.
		longer, hasLonger := m.suited(cell.Scenario+len(m.scenarios)/2, cell, five)
		if !hasWhole || !hasWatched || !hasLonger {
			return Comparison{}, badinput.Errorf("the knowledge base lacks some of the study's cells; " +
				"add `sweep study` to it, or use --knowledge builtin")
		}
		if len(c.Tables) == 0 || c.Tables[len(c.Tables)-1].Table != cell.Table {
			c.Tables = append(c.Tables, TableScore{Table: cell.Table, Metric: cell.Metric, Share: cell.Share})
		}
		for _, score := range []*TableScore{&c.Tables[len(c.Tables)-1], &total} {
			score.Whole.count(whole, cell.Suited)
			score.Watched.count(watched, cell.Suited)
			score.AlwaysPCMA.count([]string{"pcma"}, cell.Suited)
		}
		c.Longer.count(longer, whole)
		if !slices.Contains(cell.Suited, whole[0]) {
			c.Disagreements = append(c.Disagreements, Disagreement{cell.Table, cell.Scenario, whole, cell.Suited})
		}
	}
	c.Tables = append(c.Tables, total)
	return c, nil
}

const fillWatched = ":fill=watched"

// fillingWatched is the other reading of the study, in which a policy stores only what was watched.
func fillingWatched(specs []policy.Spec) []policy.Spec {
	watching := slices.Clone(specs)
	for i, spec := range specs {
		if spec.Word("fill") != "" {
			watching[i] = policy.MustParse(spec.Name + fillWatched)
		}
	}
	return watching
}

// suited is our verdict on a scenario at the cell's share and metric, in the study's names, if it was measured.
func (m Map) suited(scenario int, cell Cell, among []policy.Spec) (names []string, measured bool) {
	v, err := m.Verdict(scenario, cell.Share, cell.Metric, among)
	if err != nil || !v.Measured {
		return nil, false
	}
	for _, text := range v.Suited {
		names = append(names, strings.TrimSuffix(text, fillWatched))
	}
	return names, true
}
