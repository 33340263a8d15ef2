package container

import (
	"runtime/debug"
	"unsafe"
)

// A Column is an array of any type that is indexed at random. Its methods are hints to the processor: none changes
// what a program computes.
type Column struct {
	base         unsafe.Pointer
	stride, rows uintptr
	// straddles is set if a row may end in the next cache line.
	straddles bool
}

// Describe is ColumnOf for an array that has its huge pages already.
func Describe[T any](rows []T) Column {
	const cacheLine = 64
	stride := unsafe.Sizeof(*new(T))
	return Column{
		base: unsafe.Pointer(unsafe.SliceData(rows)), stride: stride, rows: uintptr(len(rows)),
		straddles: cacheLine%stride != 0 && len(rows) > 0,
	}
}

// ColumnOf describes an array. If it is large, it also asks for huge pages, which shorten address translation.
func ColumnOf[T any](rows []T) Column {
	c := Describe(rows)
	if c.Large() {
		useHugePages(uintptr(c.base), c.stride*c.rows)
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

// CollectAfter runs the garbage collector if an array that was just given up is large. Left alone, the collector
// would wait for the heap to double. An array that is still in use is safe: it only stays.
func CollectAfter[T any](rows []T) {
	if Describe(rows).Large() {
		debug.FreeOSMemory()
	}
}
