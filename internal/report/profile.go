package report

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

type profileData struct {
	model.Traits
	accesslog.Summary
	CatalogueBytes int64                `json:"catalogue_bytes"`
	WatchedShare   float64              `json:"watched_share"`
	ZipfGap        float64              `json:"zipf_gap"`
	Sample         float64              `json:"sample,omitempty"`
	Ceiling        model.Scores         `json:"ceiling"`
	Strength       float64              `json:"recency_strength"`
	Likeness       []selection.Likeness `json:"likeness"`
	Retention      []float64            `json:"retention"`
	Popularity     []workload.Rank      `json:"popularity"`
	Source         string               `json:"source"`
	Command        string               `json:"command"`
}

// Findings are what replaying a log shows: its ceiling, and LRU on it beside LRU on its traits.
type Findings struct {
	Ceiling  model.Scores
	Likeness []selection.Likeness
}

// Profile reports what was measured in a log.
func Profile(s Subject, trace *model.Trace, findings Findings, command string) Report {
	data := profileData{
		Traits:         s.Setup.Traits,
		Summary:        *s.Log,
		CatalogueBytes: int64(float64(trace.CatalogueBytes()) / trace.Kept()),
		WatchedShare:   s.Profile.WatchedShare,
		ZipfGap:        s.Profile.ZipfGap,
		Sample:         trace.Sample,
		Ceiling:        findings.Ceiling,
		Strength:       workload.Strength(s.Setup.Traits),
		Likeness:       findings.Likeness,
		Retention:      s.Profile.Retention,
		Popularity:     s.Profile.Popularity,
		Source:         s.Name,
		Command:        command,
	}
	data.Warnings, data.Assumptions = orEmpty(data.Warnings), orEmpty(data.Assumptions)
	if data.Skipped == nil {
		data.Skipped = map[string]int64{}
	}
	r := Report{title: "Workload of " + s.Name, data: data, records: flatten(data)}
	r.add(lead(fmt.Sprintf("%s holds %s of %s over %s.",
		s.Name, counted(data.Requests, "view"), counted(data.Objects, "video"), units.ShowSeconds(data.Period))))
	if len(data.Warnings) > 0 {
		r.add(heading("Warnings"), messages(data.Warnings))
	}
	retention := [2]string{"retention", retentionInWords(s.Profile.Retention)}
	r.add(heading("Traits"), append(s.traits(), retention), s.audienceCharts(),
		ceilingLine("a cache of any size that starts empty", findings.Ceiling))
	r.add(likeness(findings.Likeness)...)
	r.add(heading("The log"), logFacts(s.Log))
	if len(s.Assumptions) > 0 {
		r.add(heading("Assumptions"), list(s.Assumptions))
	}
	r.add(explanation(s.Log.Explanation)...)
	return r
}

func retentionInWords(staying []float64) string {
	past := func(quarters int) string { return units.ShowShare(staying[len(staying)*quarters/4]) }
	return fmt.Sprintf("%s of views pass a quarter of the video, %s half, %s three quarters", past(1), past(2), past(3))
}

// likeness says how well the traits stand for the log.
func likeness(points []selection.Likeness) []block {
	t := table{header: []string{"LRU's bhr with a cache of"}, rows: [][]string{{"on the log"}, {"on its traits"}}}
	for _, p := range points {
		t.header = append(t.header, units.ShowShare(p.CacheShare))
		t.rows[0] = append(t.rows[0], units.ShowScore(model.BHR, p.Log))
		t.rows[1] = append(t.rows[1], units.ShowScore(model.BHR, p.Traits))
	}
	gap := selection.MeanGap(points)
	verdict := "well"
	switch {
	case gap > 0.05:
		verdict = "poorly, so take advice from the log itself"
	case gap > 0.025:
		verdict = "roughly"
	}
	return []block{heading("The traits against the log"), t,
		say("The traits reproduce the log %s: they are off by %.1f points on average. "+
			"What --save writes holds no id, address or URL.", verdict, 100*gap)}
}

func logFacts(log *accesslog.Summary) facts {
	shown := facts{
		{"format", strings.Join(log.Formats, ", ")},
		{"lines", units.ShowCount(log.Lines)},
		{"delivered", units.ShowBytes(log.Bytes)},
	}
	for _, reason := range slices.Sorted(maps.Keys(log.Skipped)) {
		count := units.ShowCount(log.Skipped[reason])
		skipped := fmt.Sprintf("%s: %s (such as %s)", count, reason, log.SkippedAt[reason])
		shown = append(shown, [2]string{"skipped", skipped})
	}
	if log.ClaimedHitRatio != nil && log.ClaimedByteHitRatio != nil {
		claims := fmt.Sprintf("hits on %s of requests and %s of bytes",
			units.ShowShare(*log.ClaimedHitRatio), units.ShowShare(*log.ClaimedByteHitRatio))
		shown = append(shown, [2]string{"claims", claims})
	}
	return shown
}

// flatten turns data into rows of a dotted key and its value.
func flatten(data any) [][]any {
	records := [][]any{{"key", "value"}}
	var walk func(path string, value gjson.Result)
	walk = func(path string, value gjson.Result) {
		if value.Type != gjson.JSON {
			records = append(records, []any{path[1:], value.Value()})
			return
		}
		for key, member := range value.ForEach {
			walk(path+"."+key.String(), member)
		}
	}
	if content, err := json.Marshal(data); err == nil { // the JSON format reports the error
		walk("", gjson.ParseBytes(content))
	}
	return records
}
