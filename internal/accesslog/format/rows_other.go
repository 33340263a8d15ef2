//go:build !amd64

package format

func readNumberRows([]byte, []quickColumn, []quickRow) int { return 0 }
