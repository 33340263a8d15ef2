package workload

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"cacheadvisor/model"
)

const (
	hour      = 3600_000 // milliseconds
	hoursADay = 24
	day       = hoursADay * hour
	// shortestRhythm is the span of a trace that shows a whole day, near enough.
	shortestRhythm = 0.95 * day
)

// A rhythm is the traffic in each hour of the day, from the trace's start, as a
// multiple of the mean. It is nil if traffic is even.
type rhythm []float64

// Rhythm is the traffic that the traits give each hour of the day, as a multiple of
// the mean. It is nil if traffic is even.
func Rhythm(t model.Traits) []float64 {
	hours := slices.Clone(recencyOf(t).rhythm)
	if hours == nil || 1000*t.Period < shortestRhythm {
		return nil
	}
	floats.Scale(hoursADay/floats.Sum(hours), hours)
	return hours
}

// apply moves times that are even over the period, so that each hour gets its traffic.
func (r rhythm) apply(times []int64, periodSeconds float64) {
	if r == nil || 1000*periodSeconds < shortestRhythm {
		return
	}
	upTo := make([]float64, hoursADay+1)
	for h, traffic := range r {
		upTo[h+1] = upTo[h] + traffic
	}
	for i, time := range times {
		due := float64(time%day) / day * upTo[hoursADay]
		h, _ := slices.BinarySearch(upTo[1:], due)
		times[i] = time - time%day + int64((float64(h)+(due-upTo[h])/r[h])*hour)
	}
}

// measureRhythm is nil for a trace that is shorter than a day, or too sparse to show one.
func measureRhythm(times []int64) rhythm {
	const fewestViews, quietest = 50 * hoursADay, 0.01
	span := times[len(times)-1] - times[0]
	if span < shortestRhythm || len(times) < fewestViews {
		return nil
	}
	r := make(rhythm, hoursADay)
	for _, time := range times {
		r[(time-times[0])/hour%hoursADay]++
	}
	hours := span/hour + 1
	for h := range r {
		timesSeen := max(1, (hours-int64(h)+hoursADay-1)/hoursADay)
		r[h] = max(quietest, r[h]/float64(timesSeen)*float64(hours)/float64(len(times)))
	}
	return r
}
