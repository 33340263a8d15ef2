package column

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

func useHugePages(memory []byte) {
	// The first is for pages still untouched, the second for those in use.
	advise(memory, 2<<20, unix.MADV_HUGEPAGE)
	advise(memory, 2<<20, unix.MADV_COLLAPSE)
}

func dropPages(memory []byte) { advise(memory, os.Getpagesize(), unix.MADV_DONTNEED) }

// advise covers the pages that lie wholly within the memory. A kernel may refuse.
func advise(memory []byte, page, advice int) {
	skip := int(-uintptr(unsafe.Pointer(&memory[0])) % uintptr(page))
	if whole := (len(memory) - skip) / page * page; whole > 0 {
		_ = unix.Madvise(memory[skip:skip+whole], advice)
	}
}
