package format

import (
	"encoding/binary"
	"math/bits"
)

// quick reads the rows of a viewing history that hold bare whole numbers, as
// traces of many millions do, several times as fast as the general way.
type quick struct {
	separator byte
	fields    []field
	// scale is each amount's unit, and only is set if the size is the one amount.
	scale amounts
	only  bool
}

// newQuick returns nil for a table that has a field it cannot read.
func newQuick(t *table, l *layout) *quick {
	if l.requests || !l.has(fVideo) || l.units[fTime].factor < 0 {
		return nil
	}
	q := &quick{separator: t.separator, fields: t.fields, only: l.has(fSize)}
	for _, f := range t.fields {
		if f > fBitrate {
			return nil
		}
		if f >= fSize {
			q.scale[f] = amount{l.units[f].scale(), l.units[f].of}
			q.only = q.only && f == fSize && q.scale[f].value == 1
		}
	}
	return q
}

// readQuickly parses rows up to the first that is not plain, and returns the rest.
func (p *Parser) readQuickly(data []byte) []byte {
	q, b := p.format.quick, p.batch
	timeUnit := p.row.units[fTime].factor
	var cells [fBitrate + 1]int64
	for {
		length := q.readRow(data, &cells)
		if length == 0 {
			return data
		}
		time, ok := epoch(cells[fTime], 0, timeUnit)
		if !ok {
			return data
		}
		data = data[length:]
		b.Lines++
		b.Records = append(b.Records, Record{})
		record := &b.Records[len(b.Records)-1]
		record.Time, record.Key = time, uint64(cells[fVideo])
		if size := cells[fSize]; q.only && size > 0 && size <= maxBytes {
			record.Size, record.Bytes = size, size
		} else {
			stated := q.scale
			for f := fSize; f <= fBitrate; f++ {
				stated[f].value *= float64(cells[f])
			}
			if reason := p.measure(&stated, record); reason != used {
				b.Records = b.Records[:len(b.Records)-1]
				b.skip(reason)
				continue
			}
		}
		b.Video.Lines++
		b.Video.Bytes += record.Bytes
	}
}

// readRow returns the length of a plain row with its line end, or 0.
func (q *quick) readRow(data []byte, cells *[fBitrate + 1]int64) int {
	at := 0
	for i, f := range q.fields {
		start := at
		var value uint64
		for digits := 8; digits == 8; at += digits {
			if at+8 >= len(data) {
				return 0
			}
			var part uint64
			part, digits = eightDigits(binary.LittleEndian.Uint64(data[at:]))
			value = value*powersOfTen[digits] + part
		}
		if end := data[at]; at == start || at-start > 18 || end != q.separator && end > '\r' || f == fVideo && data[start] == '0' {
			if f != fVideo && f != fNone {
				return 0
			}
			for at < len(data)-2 && data[at] != q.separator && data[at] > ' ' && data[at] < 0x80 && data[at] != '"' {
				at++
			}
			if at == start || at-start == 1 && data[start] == '-' {
				return 0
			}
			value = idKey(data[start:at])
		}
		cells[f] = int64(value)
		if i < len(q.fields)-1 {
			if data[at] != q.separator {
				return 0
			}
			at++
		}
	}
	if data[at] == '\r' {
		at++
	}
	if data[at] != '\n' {
		return 0
	}
	return at + 1
}

var powersOfTen = [9]uint64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// eightDigits reads the digits that eight little-endian bytes start with, all at once.
func eightDigits(word uint64) (value uint64, digits int) {
	word ^= 0x3030303030303030
	digits = bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) >> 3
	word <<= uint(64 - 8*digits)
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32, digits
}
