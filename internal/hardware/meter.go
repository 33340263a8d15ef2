package hardware

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const (
	// window is the seconds over which traffic is averaged, as carriers do for a bill.
	window = 300
	// billed is the share of the windows that a carrier's percentile lies above.
	billed = 0.95
)

// A Rate sums up the five-minute averages of some traffic, in bytes a second.
type Rate struct {
	Mean, P95, Peak float64
}

// Times is the rate of so many times the traffic.
func (r Rate) Times(factor float64) Rate {
	return Rate{factor * r.Mean, factor * r.P95, factor * r.Peak}
}

func highest(a, b Rate) Rate {
	return Rate{max(a.Mean, b.Mean), max(a.P95, b.P95), max(a.Peak, b.Peak)}
}

// A meter adds up traffic in windows of equal length.
type meter struct {
	// start and width are in seconds.
	start, width float64
	// bytes are those of flows that cover a part of a window. steps are the changes, from one window
	// to the next, in those of flows that cover all of it, so that a film costs no more than a clip.
	bytes, steps []float64
}

// newMeter has the last whole windows before end, up to a limit, or a single shorter one.
func newMeter(start, end float64, mostWindows int) *meter {
	width := min(window, end-start)
	windows := int(min((end-start)/width, float64(mostWindows)))
	return &meter{
		start: end - float64(windows)*width, width: width,
		bytes: make([]float64, windows), steps: make([]float64, windows+1),
	}
}

// add spreads bytes evenly over some seconds from a time on.
func (m *meter) add(time, seconds, bytes float64) {
	const briefest = 0.001 // the clock's step
	length := max(seconds, briefest) / m.width
	from := (time - m.start) / m.width
	from, to := max(from, 0), min(from+length, float64(len(m.bytes)))
	if bytes == 0 || from >= to {
		return
	}
	perWindow := bytes / length
	first, last := int(from), int(math.Ceil(to))-1
	if first == last {
		m.bytes[first] += perWindow * (to - from)
		return
	}
	m.bytes[first] += perWindow * (float64(first+1) - from)
	m.bytes[last] += perWindow * (to - float64(last))
	if first+1 < last {
		m.steps[first+1] += perWindow
		m.steps[last] -= perWindow
	}
}

func (m *meter) rate() Rate {
	rates := make([]float64, len(m.bytes))
	var through float64
	for i := range rates {
		through += m.steps[i]
		rates[i] = math.Round(m.bytes[i]+through) / m.width // sums of steps drift
	}
	slices.Sort(rates)
	return Rate{stat.Mean(rates, nil), stat.Quantile(billed, stat.Empirical, rates, nil), rates[len(rates)-1]}
}
