package report

import (
	"fmt"
	"math"
	"strings"

	"cacheadvisor/internal/units"
	"cacheadvisor/internal/verify"
	"cacheadvisor/model"
)

// A Verification is the result of the verify command.
type Verification struct {
	verify.Result
	Policy      string          `json:"policy"`
	CacheBytes  int64           `json:"cache_bytes"`
	Source      string          `json:"source"`
	Assumptions []string        `json:"assumptions"`
	Warnings    []model.Warning `json:"warnings"`
}

// Verdict says in a sentence or two whether the cache does what was predicted.
func (v Verification) Verdict() string {
	verdict := fmt.Sprintf("The cache saved %s of the origin's traffic. "+
		"On the same requests, %s with %s saves %s in the model",
		showOffload(v.Measured), v.Policy, units.ShowBytes(v.CacheBytes), showOffload(v.Predicted))
	switch {
	case v.Agrees:
		return verdict + ", so it works as predicted."
	case math.Abs(v.Gap()) <= verify.Tolerance:
		return verdict + ", but the two differ in the log's second half."
	}
	return verdict + fmt.Sprintf(": a gap of %.1f points.", 100*math.Abs(v.Gap()))
}

func showOffload(offload float64) string { return units.ShowScore(model.Offload, offload) }

func offloadRow(name string, o verify.Offloads) []string {
	return []string{name, showOffload(o.Measured), showOffload(o.Predicted)}
}

// Report gives the verdict, the causes and then the figures.
func (v Verification) Report() Report {
	v.Warnings, v.Assumptions = orEmpty(v.Warnings), orEmpty(v.Assumptions)
	r := Report{title: "Verification of " + v.Source, data: v}
	r.add(lead(v.Verdict()))
	var causes list
	var codes []string
	for _, cause := range v.Causes {
		causes, codes = append(causes, cause.Message), append(codes, cause.Code)
	}
	if causes != nil {
		r.add(heading("Likely cause"), causes)
	}
	if len(v.Warnings) > 0 {
		r.add(heading("Warnings"), messages(v.Warnings))
	}
	offloads := table{header: []string{"origin offload", "measured", "model"}}
	offloads.rows = [][]string{offloadRow("whole log", v.Offloads)}
	if later := v.SecondHalf; later != nil {
		offloads.rows = append(offloads.rows, offloadRow("second half", *later))
	}
	r.add(heading("Figures"), offloads, say("Viewers were sent %s of video, and %s came from the origin. "+
		"The model's cache starts empty at the log's first request. A gap of up to %g points counts as agreement.",
		units.ShowBytes(v.ServedBytes), units.ShowBytes(v.OriginBytes), 100*verify.Tolerance))
	if len(v.Assumptions) > 0 {
		r.add(heading("Assumptions"), list(v.Assumptions))
	}
	r.records = [][]any{
		{"policy", "cache_bytes", "measured_offload", "predicted_offload",
			"served_bytes", "origin_bytes", "agrees", "causes"},
		{v.Policy, v.CacheBytes, v.Measured, v.Predicted,
			v.ServedBytes, v.OriginBytes, v.Agrees, strings.Join(codes, " ")},
	}
	return r
}
