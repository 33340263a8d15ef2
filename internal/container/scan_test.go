package container

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Few distinct values make ties common, and a list may name a slot twice or be empty.
func TestScansMatchTheirPlainTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for round := range 3000 {
		few := func(scale float64) float64 {
			if round%2 == 0 {
				return scale * float64(random.IntN(3))
			}
			return scale * random.ExpFloat64()
		}
		entries := make([]entry, 1+random.IntN(20))
		for i := range entries {
			since := float64(random.IntN(4))
			until := []float64{since, since + 3, never}[random.IntN(3)]
			entries[i] = entry{few(4), few(1), few(0.5), since, until, random.Int32N(6), int32(i)}
		}
		slots := make([]int32, random.IntN(40))
		for i := range slots {
			slots[i] = random.Int32N(int32(len(entries)))
		}
		now, bar := float64(3+random.IntN(4)), []rank{anyScore, {bitsOf(few(4)), random.Int32N(6)}}[random.IntN(2)]

		wantBest, wantRank := plainHighest(entries, slots, now, bar)
		best, gotRank := highest(entries, slots, now, bar)
		if best != wantBest || gotRank != wantRank {
			t.Fatalf("round %d: the highest is %d with %v, want %d with %v", round, best, gotRank, wantBest, wantRank)
		}
		isBelow := func(slot int32) bool { return entries[slot].rankAt(now).below(bar) }
		want := slices.DeleteFunc(slices.Clone(slots), isBelow)
		for _, scan := range []func([]entry, []int32, float64, rank, []int32) int{reaching, plainReaching} {
			room := make([]int32, len(slots))
			got := room[:scan(entries, slots, now, bar, room)]
			if !slices.Equal(got, want) {
				t.Fatalf("round %d: %v reach the bar, want %v", round, got, want)
			}
		}
	}
}
