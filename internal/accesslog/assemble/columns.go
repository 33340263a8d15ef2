package assemble

import (
	"math/bits"
	"slices"

	"cacheadvisor/internal/container"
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
	if values := *c; values != nil {
		for i, row := range rows {
			scratch[i] = int64(values[row])
		}
		for i, value := range scratch {
			values[i] = T(value)
		}
		clear(values[len(rows):t.length])
	}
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
	for _, c := range t.columns {
		c.pick(t, rows, scratch)
	}
	t.length = len(rows)
}

// sortByKey sorts rows by their keys, which are not negative, and keeps equals
// in order. It is a radix sort, so its time is linear whatever the order.
func sortByKey(rows []int32, keys []int64) []int32 {
	const width, mask = 11, 1<<11 - 1
	spare := make([]int32, len(rows))
	for shift := range (bits.Len64(uint64(slices.Max(keys))) + width - 1) / width {
		shift *= width
		var next [mask + 2]int32
		for _, key := range keys {
			next[key>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, row := range rows {
			digit := keys[row] >> shift & mask
			spare[next[digit]] = row
			next[digit]++
		}
		rows, spare = spare, rows
	}
	return rows
}
