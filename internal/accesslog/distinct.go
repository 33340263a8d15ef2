package accesslog

import (
	"math"
	"math/bits"

	"cacheadvisor/internal/traces"
)

// distinct estimates how many different keys it was given, to about 1% and in
// 64 kB. It is HyperLogLog, by Flajolet, Fusy, Gandouet and Meunier.
type distinct [1 << 16]uint8

func (d *distinct) add(key uint64) {
	hash := traces.Mix(key)
	register := &d[hash>>48]
	*register = max(*register, uint8(bits.LeadingZeros64(hash<<16|1)+1))
}

func (d *distinct) count() float64 {
	const registers = float64(len(d))
	var ranks [66]int
	for _, rank := range d[:] {
		ranks[rank]++
	}
	sum, empty := 0.0, float64(ranks[0])
	for rank, count := range ranks {
		sum += math.Ldexp(float64(count), -rank)
	}
	estimate := 0.7213 * registers * registers / sum
	if estimate > 3*registers || empty == 0 {
		return estimate
	}
	return registers * math.Log(registers/empty)
}
