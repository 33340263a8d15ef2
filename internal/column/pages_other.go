//go:build !linux

package column

func useHugePages([]byte) {}

func dropPages([]byte) {}
