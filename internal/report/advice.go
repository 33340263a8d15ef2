package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Recommendation is advice with all that a reader needs around it.
type Recommendation struct {
	*advisor.Advice
	Subject Subject
	// Config is for the best setting of a real proxy, if one was compared.
	Config *proxyconfig.Config
	// Command repeats the advice, and ConfigCommand prints Config.
	Command, ConfigCommand, Version string
	// Date is shown only in HTML, which is handed on.
	Date time.Time
}

type adviceData struct {
	*advisor.Advice
	Verdict       string              `json:"verdict"`
	Among         string              `json:"among"`
	Source        string              `json:"source"`
	Workload      model.Traits        `json:"workload"`
	Log           *accesslog.Summary  `json:"log,omitempty"`
	Assumptions   []string            `json:"assumptions"`
	Config        *proxyconfig.Config `json:"config,omitempty"`
	ConfigCommand string              `json:"config_command,omitempty"`
	Command       string              `json:"command"`
	Version       string              `json:"version"`
}

// Report lays the advice out, the verdict first.
func (a Recommendation) Report() Report {
	assumptions := append(slices.Clone(a.Subject.Assumptions), a.limits()...)
	data := adviceData{
		Advice:        a.Advice,
		Verdict:       a.Verdict(),
		ConfigCommand: a.ConfigCommand,
		Among:         a.Subject.Setup.Among,
		Source:        a.Subject.Name,
		Workload:      a.Subject.Setup.Traits,
		Log:           a.Subject.Log,
		Assumptions:   assumptions,
		Config:        a.Config,
		Command:       a.Command,
		Version:       a.Version,
	}
	r := Report{title: "Cache advice for " + a.Subject.Name, records: a.records(), data: data}
	r.add(a.frontPage())
	r.add(a.opening()...)
	if note := a.RangeNote(); note != "" {
		r.add(paragraph(note))
	}
	r.add(paragraph(strings.Join(a.Why, " ")), paragraph(a.Evidence()))
	if len(a.Warnings) > 0 {
		r.add(heading("Warnings"), messages(a.Warnings))
	}
	cache := [2]string{"cache", a.sizeAndShare(a.CacheBytes)}
	r.add(heading("Workload"), append(a.Subject.traits(), cache), a.Subject.audienceCharts())
	if a.Subject.Log != nil {
		r.add(detail{summary: "How the log was read", blocks: []block{logFacts(a.Subject.Log)}})
	}
	r.add(a.theFive()...)
	r.add(a.ranking()...)
	r.add(a.tradeOffs()...)
	r.add(a.sizing()...)
	r.add(a.cost()...)
	r.add(a.deployment()...)
	r.add(a.hardware()...)
	if notes := a.RobustnessNotes(); len(notes) > 0 {
		r.add(heading("If the numbers are off"), list(notes))
	}
	repeat := facts{{"version", a.Version}, {"knowledge base", knowledgeName(a.Knowledge)}}
	if a.Basis == advisor.Simulated {
		repeat = append(repeat, [2]string{"seeds", fmt.Sprintf("1 to %d, and another for tuning", a.Seeds)})
	}
	r.add(heading("Assumptions and limits"), list(assumptions), heading("To repeat this"), code(a.Command), repeat)
	r.add(a.appendix()...)
	return r
}

// opening is the verdict, with the next command after what to do today.
func (a Recommendation) opening() (blocks []block) {
	for i, part := range a.VerdictParts() {
		if i == 0 {
			blocks = append(blocks, lead(part))
		} else {
			blocks = append(blocks, paragraph(part))
		}
		if part == a.Today() && a.ConfigCommand != "" {
			blocks = append(blocks, paragraph("Next, print its configuration:"), code(a.ConfigCommand))
		}
	}
	return blocks
}

func (a Recommendation) limits() (limits []string) {
	luck := "and how long the most viewed videos happen to be"
	start := "The cache starts cold, and views arrive in random order."
	if a.Warmup > 0 {
		luck = "and how far real audiences differ from ours"
		start = "The figures are those of a warm cache, after the first " + units.ShowShare(a.Warmup) + " of the views."
	}
	switch a.Basis {
	case advisor.Replayed:
		limits = append(limits, "Intervals show how the figures vary over eight stretches of the log. "+
			"Settings were tuned on its first half, and kept only if they gained on the second.")
	case advisor.Estimated:
		limits = append(limits,
			"Intervals cover the regression's errors on workloads that it had not seen, "+luck+".", start)
	default:
		limits = append(limits, "Intervals cover the luck of the seeds, any scaling down, "+luck+".", start)
	}
	if a.Sample > 0 {
		limits = append(limits,
			"The simulation used "+units.ShowShare(a.Sample)+" of the videos, with the cache scaled in step.")
	}
	return append(limits, "Cached videos never expire. A start is delayed unless its first "+
		units.ShowSeconds(a.Subject.Setup.Startup)+" are cached.")
}

// records gives each candidate a row that can be read alone.
func (a Recommendation) records() [][]any {
	header := []any{"policy", "recommended", "suited", "metric", "cache_bytes", "requests", "misses"}
	for _, m := range metricNames() {
		header = append(header, m, m+"_low", m+"_high")
	}
	header = append(header, "basis", "bound", "source", "command", "version", "knowledge", "seeds", "verdict")
	ofHardware, _ := a.hardwareCells("")
	records := [][]any{append(header, ofHardware...)}
	knowledge, verdict := a.Knowledge.Name+" "+a.Knowledge.Fingerprint, a.Verdict()
	for _, result := range a.Results {
		record := []any{result.Policy, result.Policy == a.Recommended, result.Suited, string(a.Metric),
			result.CacheBytes, result.Requests, result.Misses}
		for _, m := range model.Metrics() {
			var low, high any = "", ""
			if result.Interval != nil {
				low, high = result.Interval.Low.Get(m), result.Interval.High.Get(m)
			}
			record = append(record, result.Get(m), low, high)
		}
		record = append(record, string(result.Basis), result.Bound)
		record = append(record, a.Subject.Name, a.Command, a.Version, knowledge, a.Seeds, verdict)
		_, ofHardware = a.hardwareCells(result.Policy)
		records = append(records, append(record, ofHardware...))
	}
	return records
}
