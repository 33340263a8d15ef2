package wholefile

import "math"

// Ages are binned by the leading bits of a float, four bins to a doubling.
const (
	ageBins        = 32 * 4
	droppedAgeBits = 23 - 2
)

func ageBin(age uint32) uint32 {
	return (math.Float32bits(float32(age+1)) - math.Float32bits(1)) >> droppedAgeBits
}

func youngestIn(bin int) float32 {
	return math.Float32frombits(uint32(bin)<<droppedAgeBits+math.Float32bits(1)) - 1
}

// lifetimes counts the ages at which the objects of one class of LHD hit or were evicted.
type lifetimes struct {
	hits, evictions, density [ageBins]float32
}

// learn gives each age the hits of the objects that reached it, over the time that they stayed from then on.
func (c *lifetimes) learn() {
	const negligible = 1e-5
	var hits, reached, stay float32
	for bin := ageBins - 1; bin >= 0; bin-- {
		hits += c.hits[bin]
		reached += c.hits[bin] + c.evictions[bin]
		stay += reached * (youngestIn(bin+1) - youngestIn(bin))
		c.density[bin] = 0
		if reached > negligible {
			c.density[bin] = hits / stay
		}
		c.hits[bin] *= lessonKeeps
		c.evictions[bin] *= lessonKeeps
		if c.hits[bin]+c.evictions[bin] < negligible { // floats near zero are slow
			c.hits[bin], c.evictions[bin] = 0, 0
		}
	}
}
