package wholefile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

func TestHitDensityAgreesWithAListOfLifetimes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var class lifetimes
	ages := make([]uint32, 500) // the even ones end in a hit
	for i := range ages {
		ages[i] = random.Uint32N(1 << random.UintN(20))
		counts := &class.evictions
		if i%2 == 0 {
			counts = &class.hits
		}
		counts[ageBin(ages[i])]++
	}
	class.learn()
	for bin, got := range class.density {
		var hits, stay float64
		for i, age := range ages {
			last := int(ageBin(age))
			if last >= bin {
				hits, stay = hits+float64(1-i%2), stay+float64(youngestIn(last+1)-youngestIn(bin))
			}
		}
		want := hits / max(stay, 1e-9)
		if math.Abs(float64(got)-want) > 1e-4*want {
			t.Errorf("from age %v: got %v, want %v", youngestIn(bin), got, want)
		}
	}
}

// LRU gets no hit on a loop that is longer than the cache. The best is to keep the same half.
func TestLHDLearnsToKeepPartOfALoop(t *testing.T) {
	trace := &model.Trace{Bitrate: 8, Size: slices.Repeat([]int64{1}, 1000)}
	for read := range int32(100_000) {
		trace.Video = append(trace.Video, read%1000)
	}
	got := policytest.Replay(t, trace, LHD(Storage{}), 500, sim.Options{Warmup: 0.5}).Scores().BHR
	if got < 0.4 {
		t.Errorf("bhr %.3f is not near 0.5", got)
	}
}
