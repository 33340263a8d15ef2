package assemble

import (
	"cmp"
	"math/bits"
	"slices"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/parallel"
)

type integer interface {
	~uint8 | ~int16 | ~int32 | ~uint16 | ~int64
}

// A column is nil, and takes no memory, while all its values are zero.
// Otherwise it is as long as its table's capacity.
type column[T integer] []T

func (c column[T]) at(row int32) T {
	if c == nil {
		return 0
	}
	return c[row]
}

func (c *column[T]) set(t *table, row int32, value T) {
	if *c != nil || value != 0 {
		c.need(t)[row] = value
	}
}

func (c *column[T]) need(t *table) []T {
	if *c == nil {
		*c = make([]T, t.capacity)
		container.ColumnOf(*c) // huge pages spare most page faults
	}
	return *c
}

// rows returns the values in use, or nil.
func (c column[T]) rows(t *table) []T {
	if c == nil {
		return nil
	}
	return c[:t.length:t.length]
}

func (c *column[T]) resize(t *table) {
	if old := *c; old != nil {
		*c = nil
		copy(c.need(t), old[:t.length])
		container.CollectAfter(old)
	}
}

func (c *column[T]) pick(t *table, rows []int32, scratch []int64) {
	values := *c
	if values == nil {
		return
	}
	parallel.Stretches(len(rows), func(first, end int) {
		for i := first; i < end; i++ {
			scratch[i] = int64(values[rows[i]])
		}
	})
	parallel.Stretches(len(rows), func(first, end int) {
		for i := first; i < end; i++ {
			values[i] = T(scratch[i])
		}
	})
	clear(values[len(rows):t.length])
}

// A table keeps its columns equally long.
type table struct {
	length, capacity int
	columns          []anyColumn
}

type anyColumn interface {
	resize(*table)
	pick(t *table, rows []int32, scratch []int64)
}

func (t *table) resize(capacity int) {
	t.capacity = capacity
	for _, c := range t.columns {
		c.resize(t)
	}
}

// pick keeps the given rows in that order, in place.
func (t *table) pick(rows []int32) {
	scratch := make([]int64, len(rows))
	container.ColumnOf(scratch)
	for _, c := range t.columns {
		c.pick(t, rows, scratch)
	}
	t.length = len(rows)
}

// sortByKey sorts rows by their keys, and keeps equals in order. It deals them into buckets by the keys'
// leading bits, and so on within each. A log is nearly in order already, so that goes through memory in order too.
func sortByKey(rows []int32, keys []int64) {
	var spare []int32
	var sortBucket func(rows []int32)
	sortBucket = func(rows []int32) {
		const few, rowsABucket = 24, 8
		low, high, isSorted := keys[rows[0]], keys[rows[0]], true
		for _, row := range rows {
			isSorted = isSorted && keys[row] >= high
			low, high = min(low, keys[row]), max(high, keys[row])
		}
		if isSorted {
			return
		}
		if len(rows) <= few {
			slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
			return
		}
		shift := max(0, bits.Len64(uint64(high-low))-bits.Len(uint(len(rows)/rowsABucket)))
		next := make([]int32, (high-low)>>shift+2)
		for _, row := range rows {
			next[(keys[row]-low)>>shift+1]++
		}
		for bucket := range len(next) - 1 {
			next[bucket+1] += next[bucket]
		}
		spare = append(spare[:0], rows...)
		for _, row := range spare {
			bucket := (keys[row] - low) >> shift
			rows[next[bucket]] = row
			next[bucket]++
		}
		var start int32
		for _, end := range next {
			if end > start+1 {
				sortBucket(rows[start:end])
			}
			start = end
		}
	}
	sortBucket(rows)
}
