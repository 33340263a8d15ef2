package format

import (
	"encoding/binary"
	"math/bits"
)

// A window is long enough that a cell which starts at any offset of seven bits needs no check of bounds.
type window [128 + 24]byte

// readNumbers reads leading cells of up to 18 digits, eight digits at a time. It
// returns how many cells those were, and their length with their ends.
func readNumbers(text *window, columns []quickColumn, cells *cells) (count, length int) {
	var at uint
	for ; count < len(columns) && at < 128; count++ {
		// Whole words are taken by branches, which predict well, so the next load need not wait.
		var value uint64
		end, word := at, digitsAt(text, at)
		marks := notDigits(word)
		if marks == 0 {
			value, end, word = valueOf(word), at+8, digitsAt(text, at+8)
			marks = notDigits(word)
			if marks == 0 {
				value, end, word = value*1e8+valueOf(word), at+16, digitsAt(text, at+16)
				marks = notDigits(word)
				if marks<<40 == 0 { // a 19th digit
					break
				}
			}
		}
		width := uint(bits.TrailingZeros64(marks)) & 56 // of the last digits, in bits
		c := &columns[count]
		end += width / 8
		next := byte(word>>width) ^ '0'
		if next != c.end || end == at || text[at] == c.notFirst {
			break
		}
		// Shifting left by 64-width drops what follows the digits, and puts zeros before them.
		cells[c.field] = int64(value*powersOfTen[width/8] + valueOf(word<<(width^56)<<8))
		at = end + 1
	}
	return count, int(at)
}

var powersOfTen = [8]uint64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7}

// digitsAt loads eight bytes, the first lowest, with each digit as its value.
func digitsAt(text *window, at uint) uint64 {
	return binary.LittleEndian.Uint64(text[at:at+8]) ^ 0x3030303030303030
}

// notDigits has a bit in the first byte that is no digit, and none before it:
// adding 0x76 sets the top bit of a byte from 10 up.
func notDigits(word uint64) uint64 { return (word + 0x7676767676767676 | word) & 0x8080808080808080 }

// valueOf reads eight digits at once: it joins neighbours into pairs, pairs into fours, and fours into one.
func valueOf(word uint64) uint64 {
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}
