package knowledge

import (
	"math"
	"slices"
	"sort"
)

// A curve joins points, in order of x, by straight lines, and is level beyond them.
type curve []point

type point struct{ x, y float64 }

func (c curve) at(x float64) float64 {
	i := sort.Search(len(c), func(i int) bool { return c[i].x >= x })
	switch i {
	case 0:
		return c[0].y
	case len(c):
		return c[i-1].y
	}
	return c[i-1].y + (c[i].y-c[i-1].y)*(x-c[i-1].x)/(c[i].x-c[i-1].x)
}

// neverWorse moves the points as little as it can so that the curve only rises,
// or, with a direction of -1, only falls. Each point goes halfway between the
// highest up to it and the lowest from it on, and both of those only rise.
func (c curve) neverWorse(direction float64) {
	ceilings := make([]float64, len(c))
	for i := len(c) - 1; i >= 0; i-- {
		ceilings[i] = direction * c[i].y
		if i+1 < len(c) {
			ceilings[i] = min(ceilings[i], ceilings[i+1])
		}
	}
	floor := direction * c[0].y
	for i := range c {
		floor = max(floor, direction*c[i].y)
		c[i].y = direction * (floor + ceilings[i]) / 2
	}
}

// through shifts the curve to pass through some points, and holds it between
// each one and the next.
func (c curve) through(points curve, direction float64) {
	if len(points) == 0 {
		return
	}
	shifts := make(curve, len(points))
	for i, p := range points {
		shifts[i] = point{p.x, p.y - c.at(p.x)}
	}
	for i := range c {
		c[i].y += shifts.at(c[i].x)
		isGiven := slices.ContainsFunc(points, func(p point) bool { return math.Abs(p.x-c[i].x) < 1e-8 })
		if isGiven {
			continue
		}
		for _, p := range points {
			outOfOrder := (c[i].x-p.x)*(c[i].y-p.y)*direction < 0
			if outOfOrder {
				c[i].y = p.y
			}
		}
	}
}
