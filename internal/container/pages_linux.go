package container

import "golang.org/x/sys/unix"

const hugePage = 2 << 20

func useHugePages(start, length uintptr) {
	down := func(address uintptr) uintptr { return address / hugePage * hugePage }
	up := func(address uintptr) uintptr { return down(address + hugePage - 1) }
	// The first is for pages still untouched, and takes in the two that the array
	// shares with its neighbours. The second is for pages in use.
	advise(down(start), up(start+length), unix.MADV_HUGEPAGE)
	advise(up(start), down(start+length), unix.MADV_COLLAPSE)
}

// advise ignores errors, since a kernel may refuse.
func advise(start, end, advice uintptr) {
	if start < end {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, advice)
	}
}
