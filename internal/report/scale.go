package report

import "math"

// A scale maps values onto pixels, and knows its round values.
type scale struct {
	ticks []float64
	place func(float64) float64
}

func (c chart) scale(a axis, coordinate int, from, to float64) scale {
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range c.series {
		for _, point := range s.points {
			value := point[coordinate]
			if !a.log || value > 0 {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	if low > high {
		low, high = 1, 1
	}
	var ticks []float64
	warp := func(value float64) float64 { return value }
	if a.log {
		high = max(high, 2*low)
		ticks, warp = logTicks(low, high), func(value float64) float64 { return math.Log(max(value, low)) }
	} else {
		ticks = linearTicks(min(low, 0), max(high, 1e-9))
		low, high = ticks[0], ticks[len(ticks)-1]
	}
	place := func(value float64) float64 {
		return from + (to-from)*(warp(value)-warp(low))/(warp(high)-warp(low))
	}
	return scale{ticks, place}
}

func linearTicks(low, high float64) (ticks []float64) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/5)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 5 {
			step *= factor
		}
	}
	for n := math.Floor(low / step); n <= math.Ceil(high/step-1e-9); n++ {
		ticks = append(ticks, n*step)
	}
	return ticks
}

func logTicks(low, high float64) (ticks []float64) {
	decades, multiples := math.Log10(high/low), []float64{1}
	switch {
	case decades < 1.5:
		multiples = []float64{1, 2, 5}
	case decades < 2.6:
		multiples = []float64{1, 3}
	}
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power += math.Ceil(decades / 5) {
		for _, multiple := range multiples {
			tick := multiple * math.Pow(10, power)
			if tick >= low*0.999 && tick <= high*1.001 {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
