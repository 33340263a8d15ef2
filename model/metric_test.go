package model

import "testing"

func TestThe98PercentRule(t *testing.T) {
	for _, c := range []struct {
		metric             Metric
		best, edge, beyond float64
	}{
		{BHR, 0.5, 0.49, 0.4899},
		{BF, 10, 9.8, 9.79},
		{DS, 0.49, 0.5, 0.5001},
		{Offload, -1, -1.02, -1.021},
		{DS, 0, 0, 1e-6},
		{Offload, 0, 0, -1e-6},
	} {
		if !c.metric.Suited(c.edge, c.best) || c.metric.Suited(c.beyond, c.best) || !c.metric.Better(c.edge, c.beyond) {
			t.Errorf("%+v", c)
		}
	}
}

func TestScores(t *testing.T) {
	outcome := Outcome{Requests: 10, Delayed: 2, WatchedBytes: 100, HitBytes: 40, OriginBytes: 250}
	if got := outcome.Scores(); got != (Scores{BHR: 0.4, DS: 0.2, BF: 2, Offload: -1.5}) {
		t.Errorf("%+v", got)
	}
	outcome.Delayed = 0
	if outcome.Scores().BF != 8 {
		t.Errorf("with no delayed start, half of one should count: %+v", outcome.Scores())
	}
}
