package column

import (
	"math"
	"slices"
	"testing"
)

func TestHintsChangeNothing(t *testing.T) {
	for _, length := range []int{0, 1, 1 << 20} {
		rows := make([]int64, length)
		for i := range rows {
			rows[i] = int64(i)
		}
		c := Of(rows)
		c.Prefetch(nil)
		c.Prefetch([]int32{0, -1, math.MaxInt32})
		if c.Large() != (length > 1) {
			t.Errorf("%d rows: Large is %v", length, c.Large())
		}
		for i, row := range rows {
			if row != int64(i) {
				t.Fatalf("row %d of %d became %d", i, length, row)
			}
		}
	}
}

func TestDiscardSparesItsNeighbours(t *testing.T) {
	rows := slices.Repeat([]int32{7}, 1<<20)
	Discard(rows[3 : len(rows)-3])
	if ends := slices.Concat(rows[:3], rows[len(rows)-3:]); slices.Contains(ends, 0) {
		t.Errorf("the rows around it became %v", ends)
	}
}
