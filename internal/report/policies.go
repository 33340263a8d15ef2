package report

import (
	"strings"

	"cacheadvisor/internal/policy"
)

type policyData struct {
	Name        string      `json:"name"`
	Description string      `json:"description"`
	Sets        []string    `json:"sets"`
	Bound       bool        `json:"bound"`
	Source      string      `json:"source"`
	Parameters  []paramData `json:"parameters"`
}

type paramData struct {
	Name    string `json:"name"`
	Default string `json:"default"`
	Help    string `json:"help"`
}

// Policies describes policies: in a line each, or in full.
func Policies(entries []*policy.Entry, full bool) Report {
	r := Report{title: "Cache policies", records: [][]any{{"name", "description", "sets", "bound", "source"}}}
	var all []policyData
	var brief facts
	for _, entry := range entries {
		data := policyData{entry.Name, entry.Description, entry.Sets(), entry.Bound, entry.Source, []paramData{}}
		about := facts{}
		for _, param := range entry.Params {
			data.Parameters = append(data.Parameters, paramData{param.Name, param.Default, param.Help})
			about = append(about, [2]string{param.Name + "=" + param.Default, param.Help})
		}
		all, brief = append(all, data), append(brief, [2]string{entry.Name, entry.Description})
		sets := strings.Join(data.Sets, " ")
		r.records = append(r.records, []any{entry.Name, entry.Description, sets, entry.Bound, entry.Source})
		if full {
			r.add(heading(entry.Name), paragraph(entry.Description), about, say("Source: %s.", entry.Source))
		}
	}
	if !full {
		sets := strings.Join(policy.Sets(), ", ")
		r.add(brief, say("Sets for --among: %s. "+
			"For a policy's parameters and source, name it: cacheadvisor policies pcma", sets))
	}
	r.data = map[string]any{"policies": all}
	return r
}
