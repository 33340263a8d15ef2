package format

import "golang.org/x/sys/cpu"

// readNumberRows fills rows with leading ones of up to 64 bytes that readNumbers
// would read whole, and returns their count. It leaves those near the end of the data.
func readNumberRows(data []byte, columns []quickColumn, rows []quickRow) int {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI1 {
		return 0
	}
	return numberRowsAVX2(data, columns, rows)
}

//go:noescape
func numberRowsAVX2(data []byte, columns []quickColumn, rows []quickRow) (count int)
