package study

import (
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/trait"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A Map is our own version of the study's tables, from a knowledge base.
type Map struct{ scenarios []*knowledge.Prediction }

// NewMap looks up the 64 scenarios.
func NewMap(base *knowledge.Base) (m Map, err error) {
	m.scenarios = make([]*knowledge.Prediction, trait.Scenarios)
	for i := range m.scenarios {
		m.scenarios[i], err = base.Predict(knowledge.Workload{Traits: trait.ScenarioTraits(i + 1)})
		if err != nil {
			break
		}
	}
	return m, err
}

// A Verdict is the policies within 98% of the best, best first, and the best value.
type Verdict struct {
	Scenario int      `json:"scenario,omitempty"`
	Share    float64  `json:"cache_share"`
	Suited   []string `json:"suited"`
	Best     float64  `json:"best"`
	Measured bool     `json:"measured"`
}

// Verdict ranks the policies in one cell.
func (m Map) Verdict(scenario int, share float64, metric model.Metric, among []policy.Spec) (Verdict, error) {
	v, unknown := rank(m.scenarios[scenario-1], share, metric, among)
	if unknown != "" {
		return v, badinput.Errorf("the knowledge base has no results for %s on S%d; "+
			"sweep it first, or choose others with --among", unknown, scenario)
	}
	v.Scenario = scenario
	return v, nil
}

// An Own is one of the user's own workloads, with its verdict at each share.
type Own struct {
	knowledge.Named
	Cells []Verdict `json:"cells"`
}

// OwnVerdicts ranks the policies on the workloads that the user added.
func OwnVerdicts(base *knowledge.Base, shares []float64, metric model.Metric, among []policy.Spec) ([]Own, error) {
	workloads, err := base.Own()
	if err != nil {
		return nil, err
	}
	all := []Own{}
	for _, w := range workloads {
		prediction, err := base.Predict(w.Workload)
		if err != nil {
			return nil, err
		}
		own := Own{Named: w}
		for _, share := range shares {
			v, _ := rank(prediction, share, metric, among)
			own.Cells = append(own.Cells, v)
		}
		all = append(all, own)
	}
	return all, nil
}

// rank returns no policies, and the first that is unknown, if the knowledge base lacks any.
func rank(
	p *knowledge.Prediction, share float64, metric model.Metric, among []policy.Spec,
) (v Verdict, unknown string) {
	v = Verdict{Share: share, Measured: true}
	values := map[string]float64{}
	for _, spec := range among {
		known, ok := p.At(spec.Key(), model.CacheSize{Share: share})
		if !ok {
			return Verdict{Share: share}, spec.Text
		}
		values[spec.Text] = known.Get(metric)
		v.Measured = v.Measured && len(known.Seeds) > 0
		v.Suited = append(v.Suited, spec.Text)
	}
	slices.SortStableFunc(v.Suited, func(a, b string) int {
		switch {
		case metric.Better(values[a], values[b]):
			return -1
		case values[a] == values[b]:
			return 0
		}
		return 1
	})
	v.Best = values[v.Suited[0]]
	v.Suited = slices.DeleteFunc(v.Suited, func(name string) bool { return !metric.Suited(values[name], v.Best) })
	return v, ""
}

// Verdicts ranks the policies in every scenario at each share.
func (m Map) Verdicts(shares []float64, metric model.Metric, among []policy.Spec) (all []Verdict, err error) {
	for scenario := range len(m.scenarios) {
		for _, share := range shares {
			v, err := m.Verdict(scenario+1, share, metric, among)
			if err != nil {
				return nil, err
			}
			all = append(all, v)
		}
	}
	return all, nil
}
