package column

import (
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

func useHugePages(memory []byte) {
	start, end := bounds(memory)
	// The first is for pages still untouched, and takes in the two that the array
	// shares with its neighbours. The second is for pages in use.
	advise(start-start%hugePage, end+hugePage-1, hugePage, unix.MADV_HUGEPAGE)
	advise(start, end, hugePage, unix.MADV_COLLAPSE)
}

func dropPages(memory []byte) {
	start, end := bounds(memory)
	advise(start, end, uintptr(os.Getpagesize()), unix.MADV_DONTNEED)
	runtime.KeepAlive(memory)
}

func bounds(memory []byte) (start, end uintptr) {
	start = uintptr(unsafe.Pointer(&memory[0]))
	return start, start + uintptr(len(memory))
}

// advise covers the pages that lie wholly between two addresses. A kernel may refuse.
func advise(start, end, page, advice uintptr) {
	if start, end = start+-start%page, end-end%page; start < end {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, advice)
	}
}
