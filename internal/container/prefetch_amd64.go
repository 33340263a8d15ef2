package container

import "unsafe"

//go:noescape
func prefetchRows(base unsafe.Pointer, stride uintptr, rows []int32)
