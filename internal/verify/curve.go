package verify

import "math"

// A flow is the bytes that viewers were served, and those fetched from the origin, over some stretch.
type flow struct{ served, fetched float64 }

// A curve is flows in order of time. A place on it is a share of all the bytes served,
// by which a log and a replay line up without clocks.
type curve []flow

const half = 0.5

func (c curve) total() (sum flow) {
	for _, f := range c {
		sum.served += f.served
		sum.fetched += f.fetched
	}
	return sum
}

// hasShape is false for a curve that is only a total.
func (c curve) hasShape() bool { return len(c) > 1 }

// fetchedBy is the bytes fetched up to a place, as a share of all that were served.
func (c curve) fetchedBy(place float64) float64 {
	total := c.total()
	if place == 1 {
		return total.fetched / total.served
	}
	left, fetched := place*total.served, 0.0
	for _, f := range c {
		if f.served >= left {
			fetched += f.fetched * left / max(f.served, 1)
			break
		}
		left -= f.served
		fetched += f.fetched
	}
	return fetched / total.served
}

// offload is that between two places.
func (c curve) offload(from, to float64) float64 {
	return 1 - (c.fetchedBy(to)-c.fetchedBy(from))/(to-from)
}

// misfit is the mean distance between two curves from a place on, by what each has fetched
// so far. Running totals forgive a fetch that is logged a little before or after its view.
func (c curve) misfit(other curve, from float64) (mean float64) {
	const steps = 20
	for i := 1; i <= steps; i++ {
		to := from + (1-from)*float64(i)/steps
		mean += math.Abs(c.offload(from, to)-other.offload(from, to)) * float64(i) / steps / steps
	}
	return mean
}
