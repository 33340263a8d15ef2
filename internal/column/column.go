// Package column speeds up large arrays that are indexed at random. With a
// million videos a replay spends most of its time waiting for memory, so it asks
// for rows before it needs them, and for huge pages, which shorten address
// translation. Both are hints: neither changes what a program computes.
package column

import "unsafe"

// A Column is an array of any type.
type Column struct {
	base         unsafe.Pointer
	stride, rows uintptr
}

// Of describes an array, and asks for huge pages for it if it is large.
func Of[T any](rows []T) Column {
	c := Column{unsafe.Pointer(unsafe.SliceData(rows)), unsafe.Sizeof(*new(T)), uintptr(len(rows))}
	if c.Large() {
		useHugePages(unsafe.Slice((*byte)(c.base), c.stride*c.rows))
	}
	return c
}

// Large reports whether the array is too large to stay near the processor.
func (c Column) Large() bool { return c.stride*c.rows >= 1<<20 }

// Prefetch starts to load some rows, which need not exist.
func (c Column) Prefetch(rows []int32) {
	prefetchRows(c.base, c.stride, rows)
	if cacheLine%c.stride != 0 && c.rows > 0 { // a row may end in the next line
		prefetchRows(unsafe.Add(c.base, c.stride-1), c.stride, rows)
	}
}

const cacheLine = 64
