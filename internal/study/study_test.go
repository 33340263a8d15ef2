package study

import (
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

func TestEveryPublishedCellIsSound(t *testing.T) {
	for _, cell := range Cells() {
		found, ok := Lookup(cell.Scenario, cell.Metric, cell.Share)
		valid := cell.Scenario >= 1 && cell.Scenario <= 32 && cell.Share != 0
		if !ok || found.Table != cell.Table || !valid || !slices.Contains(model.Metrics(), cell.Metric) {
			t.Errorf("%+v", cell)
		}
		for _, name := range cell.Suited {
			if policy.MustParse(name).Set != policy.Study {
				t.Errorf("%+v", cell)
			}
		}
	}
}

func TestAgreementWithTheStudy(t *testing.T) {
	base, err := knowledge.Open(knowledge.BuiltinName)
	if err != nil {
		t.Fatal(err)
	}
	scenarios, err := NewMap(base)
	if err != nil {
		t.Fatal(err)
	}
	c, err := scenarios.Compare()
	if err != nil {
		t.Fatal(err)
	}
	all := c.Tables[len(c.Tables)-1]
	if all.AlwaysPCMA != (Agreement{224, 161, 71}) || len(c.Disagreements) != 224-all.Whole.BestIn {
		t.Errorf("miscounted: %+v", all)
	}
	if all.Whole.BestIn < 180 || all.Whole.Equal < 110 || all.Watched.BestIn < 200 || all.Watched.Equal < 135 {
		t.Errorf("agreement has fallen: %+v", all)
	}
}
