package stats

import (
	"math"
	"testing"

	"cacheadvisor/model"
)

func TestMarginIsStudents(t *testing.T) {
	// The standard deviation is 1, and t is 4.303 at two degrees of freedom.
	got := Margin([]float64{1, 2, 3})
	if math.Abs(got-4.303/math.Sqrt(3)) > 1e-3 || !math.IsInf(Margin([]float64{1}), 1) {
		t.Errorf("margin %g", got)
	}
}

func TestIntervalStaysInRange(t *testing.T) {
	samples := []model.Scores{{BHR: 0.1, DS: 0.9, BF: 1, Offload: -3}, {BHR: 0.9, DS: 0.1, BF: 9, Offload: 0.9}}
	got := Interval(samples[0], samples)
	held := got.Low.BHR == 0 && got.High.DS == 1 && got.Low.BF == 0 && got.High.Offload == 1
	if !held || got.Low.Offload > -3 || Interval(samples[0], samples[:1]) != nil {
		t.Errorf("%+v", got)
	}
}
