package assemble

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// allocate is make for memory that is read at random. Much of that time goes to
// translating addresses, so it asks for huge pages.
func allocate[T any](length int) []T {
	const hugePage = 2 << 20
	values := make([]T, length)
	memory := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), length*int(unsafe.Sizeof(*new(T))))
	if len(memory) >= 2*hugePage {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only a hint
	}
	return values
}
