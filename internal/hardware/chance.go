package hardware

import "gonum.org/v1/gonum/mathext"

// An Audience is the traffic of a workload at full size.
type Audience struct {
	// Watched is the bytes a second that the viewers of one site take, on average.
	Watched float64
	// Rhythm is each hour's traffic as a multiple of the mean; nil if it is even.
	Rhythm []float64
	// Seconds is the period in which the peak is sought.
	Seconds float64
}

// pulses add up views, each of which moves its bytes evenly while it plays. If views arrive
// independently, these two sums give the mean and the variance of a window's average (Campbell's theorem).
type pulses struct{ bytes, squares float64 }

func (p *pulses) add(seconds, bytes float64) {
	long, short := max(seconds, window), min(seconds, window)
	p.bytes += bytes
	// The square of the view's part in a window's average, integrated over all its possible starts.
	p.squares += bytes * bytes * (long - short/3) / (long * long)
}

// rate is that of the busiest of some sites, at each of which all these views come so many times a second.
func (p pulses) rate(timesASecond float64, a Audience, sites int) Rate {
	mean, variance := p.bytes*timesASecond, p.squares*timesASecond
	if mean == 0 {
		return Rate{}
	}
	rhythm := a.Rhythm
	if rhythm == nil {
		rhythm = []float64{1}
	}
	// Each hour has a gamma distribution, which unlike a normal one is skewed when viewers are few.
	shareAbove := func(rate float64) (share float64) {
		for _, traffic := range rhythm {
			share += mathext.GammaIncRegComp(traffic*mean*mean/variance, rate*mean/variance)
		}
		return share / float64(len(rhythm))
	}
	windows := max(2, float64(sites)*a.Seconds/window)
	peak := max(mean, whereFallsTo(shareAbove, 1/windows, mean))
	return Rate{mean, min(peak, whereFallsTo(shareAbove, 1-billed, mean)), peak}
}

// whereFallsTo finds, from a guess, the positive x at which a falling function has a value.
func whereFallsTo(f func(x float64) float64, value, guess float64) float64 {
	const halvings = 24
	low, high := 0.0, guess
	for f(high) > value {
		low, high = high, 2*high
	}
	for range halvings {
		middle := (low + high) / 2
		if f(middle) > value {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
