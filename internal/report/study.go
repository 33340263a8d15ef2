package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/study"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// Winners draws which policy wins where. The verdicts run scenario by scenario.
func Winners(verdicts []study.Verdict, own []study.Own, metric model.Metric, among string, info knowledge.Info) Report {
	r := Report{
		title:   "Which policy wins where",
		records: [][]any{{"scenario", "cache_share", "metric", "best", "suited", "measured"}},
		data:    map[string]any{"metric": metric, "among": among, "cells": verdicts, "own": own, "knowledge": info},
	}
	r.add(say("The best policy by %s among %s, with those within 98%% of it "+
		"(+n stands for n more, ~ for an estimate). Knowledge base: %s.", metric.Name(), among, knowledgeName(info)))
	r.add(ownWorkloads(own)...)
	r.add(paragraph("S1 to S64 are the workloads of Neves et al. Each table fixes the views, the share of videos " +
		"that are viewed again (cacheable) and how far viewers watch (long or short sessions). Its rows vary the " +
		"number of videos, their size, and zipf: the higher that is, the more views go to a few videos. " +
		"A cache is a share of all videos' bytes."))
	sizes := len(verdicts) / trait.Scenarios
	var winners []string
	wins := map[string]int{}
	// The lower three bits of a scenario's number vary within a table.
	for eight := range slices.Chunk(verdicts, 8*sizes) {
		common := trait.ScenarioTraits(eight[0].Scenario)
		t := table{header: []string{"", "videos", "zipf", "size"}}
		for row := range slices.Chunk(eight, sizes) {
			traits := trait.ScenarioTraits(row[0].Scenario)
			cells := []string{
				"S" + strconv.Itoa(row[0].Scenario),
				units.ShowCount(traits.Objects),
				units.ExactNumber(traits.Zipf),
				units.ShowBytes(traits.VideoSize),
			}
			shades := make([]int, len(cells))
			for _, v := range row {
				winner := v.Suited[0]
				wins[winner]++
				if wins[winner] == 1 {
					winners = append(winners, winner)
				}
				if len(t.rows) == 0 {
					t.left = append(t.left, len(t.header))
					t.header = append(t.header, "cache "+units.ShowShare(v.Share))
				}
				cells = append(cells, verdictCell(v))
				shades = append(shades, 1+slices.Index(winners, winner))
				suited := strings.Join(v.Suited, " ")
				r.records = append(r.records, []any{cells[0], v.Share, string(metric), v.Best, suited, v.Measured})
			}
			t.rows, t.shades = append(t.rows, cells), append(t.shades, shades)
		}
		title := fmt.Sprintf("%s views, %s cacheable, %s sessions",
			units.ShowCount(common.Requests), units.ShowShare(common.Cacheable), common.Session)
		r.add(heading(title), t)
	}
	var tally facts
	slices.SortStableFunc(winners, func(a, b string) int { return wins[b] - wins[a] })
	for _, winner := range winners {
		description := policy.MustParse(winner).Description
		tally = append(tally, [2]string{winner, fmt.Sprintf("%d of %d. %s", wins[winner], len(verdicts), description)})
	}
	r.add(heading("Wins"), tally)
	return r
}

func ownWorkloads(all []study.Own) []block {
	const most = 30
	if len(all) == 0 {
		return nil
	}
	t := table{header: []string{"", "videos", "views"}}
	for _, v := range all[0].Cells {
		t.left = append(t.left, len(t.header))
		t.header = append(t.header, "cache "+units.ShowShare(v.Share))
	}
	for _, own := range all[max(0, len(all)-most):] {
		row := []string{own.Name, units.ShowCount(own.Workload.Objects), units.ShowCount(own.Workload.Requests)}
		for _, v := range own.Cells {
			row = append(row, verdictCell(v))
		}
		t.rows = append(t.rows, row)
	}
	blocks := []block{heading("Your workloads"), t}
	if len(all) > most {
		blocks = append(blocks, say("These are the last %d of %d; --format json has them all.", most, len(all)))
	}
	return blocks
}

func verdictCell(v study.Verdict) string {
	if len(v.Suited) == 0 {
		return "not swept"
	}
	cell := strings.Join(v.Suited, " ")
	if len(cell) > 10 && len(v.Suited) > 1 {
		cell = fmt.Sprintf("%s+%d", v.Suited[0], len(v.Suited)-1)
	}
	if !v.Measured {
		return "~" + cell
	}
	return cell
}

// Comparison reports how our verdicts agree with the published ones.
func Comparison(c study.Comparison) Report {
	r := Report{title: "Agreement with the published study", data: c, records: flatten(c)}
	t := table{
		header: []string{"table", "metric", "cache", "cells", "fill=whole", "fill=watched", "always pcma"},
		left:   []int{1},
		strong: map[int]bool{len(c.Tables) - 1: true},
	}
	both := func(a study.Agreement) string { return fmt.Sprintf("%d / %d", a.BestIn, a.Equal) }
	for _, s := range c.Tables {
		cache := ""
		if s.Share > 0 {
			cache = units.ShowShare(s.Share)
		}
		t.rows = append(t.rows, []string{s.Table, string(s.Metric), cache,
			strconv.Itoa(s.Whole.Cells), both(s.Whole), both(s.Watched), both(s.AlwaysPCMA)})
	}
	r.add(paragraph("Cells of Neves et al. in which our best strategy is in the published set / "+
		"in which the two sets are equal:"), t)
	r.add(say("With 50,000 requests in place of 10,000, our best is still suited in %d of these %d cells, "+
		"and the sets are equal in %d.", c.Longer.BestIn, c.Longer.Cells, c.Longer.Equal))
	differing := table{header: []string{"table", "scenario", "ours", "published"}, left: []int{1, 2, 3}}
	for _, d := range c.Disagreements {
		ours := strings.Join(d.Ours, " ")
		published := strings.Join(d.Published, " ")
		differing.rows = append(differing.rows, []string{d.Table, "S" + strconv.Itoa(d.Scenario), ours, published})
	}
	r.add(heading("Where we disagree, with fill=whole"), differing)
	return r
}
