//go:build !amd64

package column

import "unsafe"

func prefetchRows(unsafe.Pointer, uintptr, []int32) {}
