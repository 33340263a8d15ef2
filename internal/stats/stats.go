// Package stats turns repeated measurements into means and intervals. A replay
// with another seed gives a slightly different figure, and the spread between
// seeds says how far their mean may be from that of endlessly many.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"cacheadvisor/model"
)

// Margin is half the width of the 95% interval of the samples' mean, by
// Student's t. With fewer than two samples nothing is known, and it is infinite.
func Margin(samples []float64) float64 {
	n := float64(len(samples))
	if n < 2 {
		return math.Inf(1)
	}
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdDev(samples, nil) / math.Sqrt(n)
}

// Column picks one metric from each sample.
func Column(samples []model.Scores, m model.Metric) []float64 {
	column := make([]float64, len(samples))
	for i, sample := range samples {
		column[i] = sample.Get(m)
	}
	return column
}

// Interval puts the samples' margin around centre, within each metric's range.
// It is nil for fewer than two samples.
func Interval(centre model.Scores, samples []model.Scores) *model.Interval {
	if len(samples) < 2 {
		return nil
	}
	end := func(sign float64) model.Scores {
		s := model.ScoresOf(func(m model.Metric) float64 { return centre.Get(m) + sign*Margin(Column(samples, m)) })
		return model.Scores{
			BHR:     min(1, max(0, s.BHR)),
			DS:      min(1, max(0, s.DS)),
			BF:      max(0, s.BF),
			Offload: min(1, s.Offload), // a cache can fetch more than it serves, so this may be negative
		}
	}
	return &model.Interval{Low: end(-1), High: end(1)}
}
