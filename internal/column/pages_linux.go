package column

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func useHugePages(memory []byte) {
	const page = 2 << 20
	skip := int(-uintptr(unsafe.Pointer(&memory[0])) % page)
	if whole := (len(memory) - skip) / page * page; whole > 0 {
		// The first is for pages still untouched, the second for those in use. A kernel may refuse either.
		_ = unix.Madvise(memory[skip:skip+whole], unix.MADV_HUGEPAGE)
		_ = unix.Madvise(memory[skip:skip+whole], unix.MADV_COLLAPSE)
	}
}
