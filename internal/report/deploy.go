package report

import (
	"fmt"
	"slices"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/units"
)

// DeploymentNotes compare the best real proxy with its plain set-up and with
// the best of all policies, and independent sites with a tree.
func (a Recommendation) DeploymentNotes() (notes []string) {
	figure := func(r advisor.Result) string { return units.ShowScore(a.Metric, r.Get(a.Metric)) }
	if d := a.Deployment; d != nil {
		note := fmt.Sprintf("The best setting of a stock proxy is %s: %s %s", d.Best.Policy, a.Metric.Name(), figure(d.Best))
		if d.Best.Policy != d.Plain.Policy {
			note += fmt.Sprintf(", against %s for its plain set-up", figure(d.Plain))
		}
		if d.Best.Policy != d.Overall.Policy {
			note += fmt.Sprintf(", and %s for the best of all, %s", figure(d.Overall), d.Overall.Policy)
		}
		notes = append(notes, note+".")
	}
	if a.Tree != nil {
		pick := a.Result(a.Recommended)
		verdict := "Independent caches make better use of the disk than a proxy tree"
		if a.Metric.Better(a.Tree.Get(a.Metric), pick.Get(a.Metric)) {
			verdict = "A proxy tree makes better use of the disk than independent caches"
		}
		notes = append(notes, fmt.Sprintf("%s: %s %s for %s, and %s for %s at each site.", verdict, a.Metric.Name(), figure(*a.Tree), a.Tree.Policy, figure(pick), pick.Policy))
	}
	return notes
}

func (a Recommendation) deployment() (blocks []block) {
	notes := a.DeploymentNotes()
	if a.Tree != nil {
		blocks = append(blocks, heading("Several sites"), paragraph(notes[len(notes)-1]))
	}
	d := a.Deployment
	if d == nil {
		return blocks
	}
	t := table{header: slices.Concat([]string{"", "policy"}, metricNames()), left: []int{1}, strong: map[int]bool{1: true}}
	for i, r := range []advisor.Result{d.Plain, d.Best, d.Overall} {
		t.rows = append(t.rows, append([]string{[]string{"plain set-up", "best setting", "best of all"}[i], r.Policy}, figures(r.Scores)...))
	}
	blocks = append(blocks, heading("On a stock proxy"), t)
	if a.Config != nil {
		blocks = append(blocks, detail{summary: "Configuration for " + a.Config.Policy, instead: "This prints the configuration for the best setting:",
			blocks: []block{code(a.Config.Text()), paragraph("This prints it again:")}}, code(a.ConfigCommand))
	}
	return blocks
}
