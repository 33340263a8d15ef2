package assemble

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortByKeyIsAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		count, spread, drift := 1+random.IntN(3000), int64(1)<<random.IntN(47), random.Int64N(100)
		rows, keys := make([]int32, count), make([]int64, count)
		for i, row := range random.Perm(count) {
			rows[i], keys[i] = int32(row), drift*int64(i)+random.Int64N(spread)>>random.IntN(40)
		}
		want := slices.Clone(rows)
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
		sortByKey(rows, keys)
		if !slices.Equal(rows, want) {
			t.Fatalf("%d rows, spread over %d, drifting by %d", count, spread, drift)
		}
	}
}
