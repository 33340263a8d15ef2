package report

import (
	"fmt"
	"math"
	"slices"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/units"
	"cacheadvisor/knowledge"
)

// A CheckedLog is one log, and how advice from its traits fared on it.
type CheckedLog struct {
	Name string `json:"log"`
	advisor.LogAccuracy
}

// pickTally sums up picks that were replayed on their logs.
type pickTally struct {
	Cases    int     `json:"cases"`
	Within98 int     `json:"within_98"`
	Within95 int     `json:"within_95"`
	InRange  int     `json:"in_range"`
	Worst    float64 `json:"worst_share_of_best"`
}

func (t *pickTally) add(pick advisor.LogPick) {
	if t.Cases == 0 || pick.OfBest < t.Worst {
		t.Worst = pick.OfBest
	}
	t.Cases++
	if pick.OfBest >= 0.98 {
		t.Within98++
	}
	if pick.OfBest >= 0.95 {
		t.Within95++
	}
	if pick.InRange {
		t.InRange++
	}
}

func tallyOf(logs ...CheckedLog) (measured, answered pickTally) {
	for _, log := range logs {
		for _, c := range log.Cases {
			measured.add(c.Measured)
			answered.add(c.Answered)
		}
	}
	return measured, answered
}

// LogAccuracy reports the check of advice against logs.
func LogAccuracy(logs []CheckedLog, info knowledge.Info) Report {
	allMeasured, allAnswered := tallyOf(logs...)
	data := map[string]any{"logs": logs, "measured": allMeasured, "answered": allAnswered, "knowledge": info}
	r := Report{title: "Accuracy of the advice on logs", data: data, records: flatten(data)}
	ofMeasured := table{header: []string{"log", "within 98%", "worst", "LRU error", "pick error", "size error"}}
	ofAnswered := table{header: []string{"log", "level", "strength", "within 95%", "worst", "in range"}, left: []int{1}}
	outOf := func(n int, t pickTally) string { return fmt.Sprintf("%d of %d", n, t.Cases) }
	for _, log := range logs {
		measured, answered := tallyOf(log)
		worstSize := math.Max(slices.Max(log.SizeErrors), -slices.Min(log.SizeErrors))
		ofMeasured.rows = append(ofMeasured.rows, []string{
			log.Name, outOf(measured.Within98, measured), units.ShowShare(measured.Worst),
			fmt.Sprintf("%.3f", log.LRUError), fmt.Sprintf("%.3f", log.PickError), fmt.Sprintf("%.0f%%", 100*worstSize),
		})
		ofAnswered.rows = append(ofAnswered.rows, []string{
			log.Name, log.Level, units.ExactNumber(log.Strength), outOf(answered.Within95, answered),
			units.ShowShare(answered.Worst), outOf(answered.InRange, answered),
		})
	}
	r.add(
		lead(fmt.Sprintf("From measured traits, the pick is within 98%% of the log's own best in %s cases; "+
			"from what a person could answer, within 95%% in %s, and the printed range holds in %s.",
			outOf(allMeasured.Within98, allMeasured), outOf(allAnswered.Within95, allAnswered),
			outOf(allAnswered.InRange, allAnswered))),
		heading("From the traits that profile saves"), ofMeasured,
		heading("From the questionnaire's traits and a level"), ofAnswered,
		paragraph("Each pick is replayed on its log, with caches of 2% and 10%: among all and study on bhr, and among "+
			"nginx on offload. Worst is a share of the log's own best. The errors of bhr are means over caches of "+
			"1 to 20%. The size error is the largest of four targets."),
	)
	return r
}
