package container

import (
	"math"
	"testing"
)

func TestHintsChangeNothing(t *testing.T) {
	for _, length := range []int{0, 1, 1 << 20} {
		rows := make([]int64, length)
		for i := range rows {
			rows[i] = int64(i)
		}
		c := ColumnOf(rows)
		CollectAfter(rows)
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
