package knowledge

import "math"

// limits bound a workload's values, and so give the scale on which they are
// fitted: hits as a share of the ceiling, delays and misses as a power of
// theirs, and offload as the bytes that are fetched and never watched.
type limits struct {
	ceiling values
	// watched is the mean share of a video that a view covers.
	watched float64
}

// Adding these before taking logarithms keeps values near 0 from ruling the fit.
const hitsOffset, wasteOffset = 0.5, 0.003

// unwatched is the waste of fetching every video whole at every view.
func (l limits) unwatched() float64 { return (1-l.watched)/l.watched + 1e-3 }

// targets maps values onto the fitted scale.
func (l limits) targets(v values) values {
	floor := math.Log(min(max(l.ceiling[delays], 1e-9), 0.999))
	return values{
		hits:    math.Log(v[hits]/max(l.ceiling[hits], 1e-6) + hitsOffset),
		delays:  math.Log(max(v[delays], 1e-9)) / floor,
		misses:  math.Log(max(v[misses], 1e-9)) / floor,
		offload: math.Log(max(0, v[hits]-v[offload])/l.unwatched() + wasteOffset),
	}
}

// values undoes targets, and keeps each value in its range.
func (l limits) values(y values) values {
	v := l.within(values{
		hits:   l.ceiling[hits] * (math.Exp(y[hits]) - hitsOffset),
		delays: math.Pow(l.ceiling[delays], y[delays]),
		misses: math.Pow(l.ceiling[delays], y[misses]),
	})
	v[offload] = v[hits] - l.unwatched()*(math.Exp(min(y[offload], 1))-wasteOffset)
	return l.within(v)
}

// within holds values to their ranges, their ceilings and each other.
func (l limits) within(v values) values {
	v[hits] = min(max(v[hits], 0), l.ceiling[hits])
	v[delays] = min(max(v[delays], l.ceiling[delays]), 1)
	v[misses] = min(max(v[misses], v[delays]), 1)
	v[offload] = min(v[offload], v[hits], l.ceiling[offload])
	return v
}

// moved shifts values on the fitted scale by a margin, towards better for a
// direction of 1 and worse for -1.
func (l limits) moved(v, margin values, direction float64) values {
	y := l.targets(v)
	for which := range y {
		y[which] += direction * margin[which]
	}
	y[offload] -= 2 * direction * margin[offload] // more waste is worse
	return l.values(y)
}

// A policy's hits are fitted as their gap to the best of all policies, on a
// logarithmic scale. The best is smooth and easy to fit, and a policy that is
// hard to fit can then seldom seem to overtake it.
const gapOffset = 0.15

// gap maps a target for hits to its gap from the best one.
func gap(y, best float64) float64 {
	return math.Log(1 + gapOffset - min(1, (math.Exp(y)-hitsOffset)/max(math.Exp(best)-hitsOffset, 1e-9)))
}

// behind turns the gap in y back into a target.
func behind(best float64, y values) values {
	share := min(1, max(0, 1+gapOffset-math.Exp(y[hits])))
	y[hits] = math.Log(hitsOffset + share*min(1, max(0, math.Exp(best)-hitsOffset)))
	return y
}
