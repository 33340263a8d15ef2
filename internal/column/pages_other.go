//go:build !linux

package column

func useHugePages([]byte) {}
