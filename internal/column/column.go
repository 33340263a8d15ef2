// Package column speeds up large arrays that are indexed at random. With a
// million videos a replay spends most of its time waiting for memory, so it asks
// for rows before it needs them, and for huge pages, which shorten address
// translation. These are hints: none changes what a program computes.
package column

import "unsafe"

// A Column is an array of any type.
type Column struct {
	base         unsafe.Pointer
	stride, rows uintptr
	// straddles is set if a row may end in the next cache line.
	straddles bool
}

func describe[T any](rows []T) Column {
	const cacheLine = 64
	stride := unsafe.Sizeof(*new(T))
	return Column{unsafe.Pointer(unsafe.SliceData(rows)), stride, uintptr(len(rows)), cacheLine%stride != 0 && len(rows) > 0}
}

func (c Column) bytes() []byte { return unsafe.Slice((*byte)(c.base), c.stride*c.rows) }

// Of describes an array, and asks for huge pages for it if it is large.
func Of[T any](rows []T) Column {
	c := describe(rows)
	if c.Large() {
		useHugePages(c.bytes())
	}
	return c
}

// Large reports whether the array is too large to stay near the processor.
func (c Column) Large() bool { return c.stride*c.rows >= 1<<20 }

// Prefetch starts to load some rows, which need not exist.
func (c Column) Prefetch(rows []int32) {
	prefetchRows(c.base, c.stride, rows)
	if c.straddles {
		prefetchRows(unsafe.Add(c.base, c.stride-1), c.stride, rows)
	}
}

// Discard gives a large array's memory back at once, where the garbage collector
// would wait for the heap to double. The array must never be used again.
func Discard[T any](rows []T) {
	if c := describe(rows); c.Large() {
		dropPages(c.bytes())
	}
}
