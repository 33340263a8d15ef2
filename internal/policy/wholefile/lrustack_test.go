package wholefile

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// The traces are long enough to repack the log, and the sizes include caches
// that some videos do not fit, and one that never evicts.
func TestOnePassMatchesAReplayForEachSize(t *testing.T) {
	factory := LRU(Storage{})
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 9))
		trace := &model.Trace{Bitrate: 8000}
		for range []int{3, 40, 900}[seed%3] {
			trace.Size = append(trace.Size, 1+int64(1000*random.ExpFloat64()))
		}
		for read := range int64(6000) {
			video := int32(float64(len(trace.Size)) * random.Float64() * random.Float64() * random.Float64())
			trace.Time, trace.Video = append(trace.Time, read), append(trace.Video, video)
			if seed%2 == 1 {
				trace.To = append(trace.To, 1+random.Int64N(trace.Size[video]))
			}
		}
		total := trace.CatalogueBytes()
		capacities := []int64{1 + total/10, 1, trace.Size[0], 1500, 1 + total/2, 1 + total/10, total}
		random.Shuffle(len(capacities), func(i, j int) { capacities[i], capacities[j] = capacities[j], capacities[i] })
		capacities = capacities[:1+random.IntN(len(capacities))]
		plan, _ := sim.NewPlan(trace, sim.Options{Warmup: float64(seed%4) / 7, Parts: int(seed % 5)})
		got, err := plan.RunSizes(t.Context(), factory, capacities)
		if err != nil || !plan.InOnePass(factory) {
			t.Fatalf("seed %d: no single pass: %v", seed, err)
		}
		for i, capacity := range capacities {
			want, _ := plan.Run(t.Context(), policytest.Audited(t, factory), capacity)
			if !slices.Equal(got[i], want) {
				t.Errorf("seed %d, %d bytes:\n got %+v\nwant %+v", seed, capacity, got[i], want)
			}
		}
	}
}
