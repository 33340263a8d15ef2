package model

import "math"

// A Metric is one way to rank policies.
type Metric string

// The metrics. Lower is better for DS, higher for the others.
const (
	BHR     Metric = "bhr"
	DS      Metric = "ds"
	BF      Metric = "bf"
	Offload Metric = "offload"
)

// Metrics lists every metric in the order that reports use.
func Metrics() []Metric { return []Metric{BHR, DS, BF, Offload} }

// Tolerance is the loss against the best that still counts as suited.
const Tolerance = 0.02

// Name spells the metric out.
func (m Metric) Name() string {
	switch m {
	case BHR:
		return "byte hit ratio"
	case DS:
		return "delayed starts"
	case BF:
		return "balance factor"
	default:
		return "origin offload"
	}
}

// Better reports whether a is strictly better than b.
func (m Metric) Better(a, b float64) bool {
	if m == DS {
		return a < b
	}
	return a > b
}

// Loss is the share by which value falls short of best; negative if it is ahead.
func (m Metric) Loss(value, best float64) float64 {
	const tiny = 1e-12 // keeps a best of zero from dividing
	if m == DS {
		return (value - best) / max(value, tiny)
	}
	return (best - value) / max(math.Abs(best), tiny)
}

// Suited is the 98% rule: whether value is as good as best for practical purposes.
func (m Metric) Suited(value, best float64) bool {
	return m.Loss(value, best) <= Tolerance+1e-12
}

// Scores holds a value for each metric.
type Scores struct {
	BHR     float64 `json:"bhr"`
	DS      float64 `json:"ds"`
	BF      float64 `json:"bf"`
	Offload float64 `json:"offload"`
}

// ScoresOf builds Scores by asking for each metric in turn.
func ScoresOf(value func(Metric) float64) Scores {
	return Scores{value(BHR), value(DS), value(BF), value(Offload)}
}

// Get returns the value of one metric.
func (s Scores) Get(m Metric) float64 {
	switch m {
	case BHR:
		return s.BHR
	case DS:
		return s.DS
	case BF:
		return s.BF
	default:
		return s.Offload
	}
}

// An Interval holds the true scores with 95% confidence.
type Interval struct {
	Low  Scores `json:"low"`
	High Scores `json:"high"`
}
