package report

import (
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// DeploymentNotes compare the best real proxy with its plain set-up and with the
// best of all policies, and independent sites with a tree.
func (a Recommendation) DeploymentNotes() []string {
	return slices.DeleteFunc([]string{a.proxyNote(), a.ProxyHarm(), a.treeNote()}, isEmpty)
}

func (a Recommendation) proxyNote() string {
	d := a.Deployment
	if d == nil {
		return ""
	}
	proxies := "a stock proxy"
	if among := a.Subject.Setup.Among; among != policy.All {
		proxies = strings.ReplaceAll(among, ",", " or ")
	}
	note := fmt.Sprintf("The best setting of %s is %s: %s %s",
		proxies, d.Best.Policy, d.Metric.Name(), score(d.Metric, d.Best))
	if d.Best.Policy != d.Plain.Policy {
		note += fmt.Sprintf(", against %s for its plain set-up", score(d.Metric, d.Plain))
	}
	if d.Best.Policy != d.Overall.Policy {
		note += fmt.Sprintf(", and %s for the best of all, %s", score(d.Metric, d.Overall), d.Overall.Policy)
	}
	return note + "."
}

// ProxyHarm warns if the best setting of a proxy does harm, or says that harm was avoided.
func (a Recommendation) ProxyHarm() string {
	d := a.Deployment
	switch {
	case d == nil:
		return ""
	case d.Harmless != nil:
		return fmt.Sprintf("%s %s; the best setting that does no harm is %s: %s.",
			d.Best.Policy, harmOf(d.Best.Offload), d.Harmless.Policy, mainFigures(d.Metric, *d.Harmless))
	case d.Best.Offload < 0:
		return fmt.Sprintf("%s %s, and no setting that was tried saves any traffic.",
			d.Best.Policy, harmOf(d.Best.Offload))
	case d.Metric != a.Metric:
		return fmt.Sprintf("The setting was chosen by %s, because the one with the best %s saves too little.",
			model.Offload.Name(), a.Metric.Name())
	}
	return ""
}

func (a Recommendation) treeNote() string {
	if a.Tree == nil {
		return ""
	}
	m, tree, pick := a.Metric, *a.Tree, a.Result(a.Recommended)
	verdict := "A proxy tree and independent caches make about as good use of the disk"
	switch {
	case !m.Suited(pick.Get(m), tree.Get(m)):
		verdict = "A proxy tree makes better use of the disk than independent caches"
	case !m.Suited(tree.Get(m), pick.Get(m)):
		verdict = "Independent caches make better use of the disk than a proxy tree"
	}
	note := fmt.Sprintf("%s: %s %s for %s, and %s for %s at each site.",
		verdict, m.Name(), score(m, tree), tree.Policy, score(m, pick), pick.Policy)
	if tree.Offload < 0 && m != model.Offload {
		note += " The tree " + harmOf(tree.Offload) + "."
	}
	return note
}

func (a Recommendation) deployment() (blocks []block) {
	if a.Tree != nil {
		blocks = append(blocks, heading("Several sites"), paragraph(a.treeNote()))
	}
	d := a.Deployment
	if d == nil {
		return blocks
	}
	t := table{
		header: slices.Concat([]string{"", "policy"}, metricNames(), []string{"memory"}),
		left:   []int{1},
		minor:  append(a.minorMetrics(2), 6),
		strong: map[int]bool{1: true},
	}
	addRow := func(role string, r advisor.Result) {
		memory := ""
		if r.MemoryBytes > 0 {
			memory = units.ShowBytes(r.MemoryBytes)
		}
		t.rows = append(t.rows, slices.Concat([]string{role, r.Policy}, figures(r.Scores), []string{memory}))
	}
	addRow("plain set-up", d.Plain)
	addRow("best setting", d.Best)
	if d.Harmless != nil {
		addRow("best harmless", *d.Harmless)
	}
	addRow("best of all", d.Overall)
	blocks = append(blocks, heading("On a stock proxy"), t)
	if harm := a.ProxyHarm(); harm != "" {
		blocks = append(blocks, paragraph(harm))
	}
	if a.Config == nil {
		return blocks
	}
	return append(blocks, say("%s needs %s. The search kept to settings that fit in %s, where any does; "+
		"--ram changes that.", a.Config.Policy, a.Config.Memory, units.ShowBytes(a.Config.Memory.Limit)))
}

// appendix is the configuration, which the text format leaves to its command.
func (a Recommendation) appendix() []block {
	if a.Config == nil {
		return nil
	}
	summary := "Appendix: the configuration for " + a.Config.Policy
	return []block{detail{summary: summary, blocks: []block{code(a.Config.Text())}}}
}
