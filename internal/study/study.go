// Package study holds the verdicts that Neves et al. published in Tables III to
// IX of "Selecting the most suited cache strategy for specific streaming media
// workloads". They are shown beside our results and never used in their place.
//
// A verdict is the set of policies within 98% of the best, for one scenario,
// cache size and metric. A Map gives our own verdicts from a knowledge base, and
// Compare counts how often the two agree.
package study

import (
	_ "embed"
	"math"
	"strconv"
	"strings"
	"sync"

	"cacheadvisor/model"
)

//go:embed winners.tsv
var winners string

// A Cell is the strategies that the study found within 98% of the best.
type Cell struct {
	Table    string
	Metric   model.Metric
	Share    float64
	Scenario int
	Suited   []string
}

// Cells lists the published cells, table by table.
var Cells = sync.OnceValue(func() (cells []Cell) {
	for _, line := range strings.Split(strings.TrimSpace(winners), "\n")[1:] {
		fields := strings.Split(line, "\t")
		percent, _ := strconv.Atoi(fields[2]) // a test checks every row
		scenario, _ := strconv.Atoi(fields[3][1:])
		cells = append(cells, Cell{
			Table:    fields[0],
			Metric:   model.Metric(fields[1]),
			Share:    float64(percent) / 100,
			Scenario: scenario,
			Suited:   strings.Fields(fields[4]),
		})
	}
	return cells
})

// Lookup finds a published cell.
func Lookup(scenario int, metric model.Metric, share float64) (Cell, bool) {
	for _, cell := range Cells() {
		if cell.Scenario == scenario && cell.Metric == metric && math.Abs(cell.Share-share) < 1e-9 {
			return cell, true
		}
	}
	return Cell{}, false
}
