//go:build !amd64

package container

import "unsafe"

func prefetchRows(unsafe.Pointer, uintptr, []int32) {}
