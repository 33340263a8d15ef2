//go:build !linux

package assemble

func allocate[T any](length int) []T { return make([]T, length) }
