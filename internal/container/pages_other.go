//go:build !linux

package container

func useHugePages(_, _ uintptr) {}
