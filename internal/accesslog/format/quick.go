package format

import "slices"

// quick reads the rows of a viewing history that hold bare whole numbers, as
// traces of many millions do, several times as fast as the general way.
type quick struct {
	separator byte
	columns   []quickColumn
	// scale is each amount's unit, and only is set if the size is the one amount.
	scale amounts
	only  bool
}

type quickColumn struct {
	field field
	// end follows the cell. A cell that starts with notFirst is no number, as the id 007 is not 7.
	end, notFirst byte
}

// cells holds a row's values by field.
type cells [fBitrate + 1]int64

type quickRow struct {
	cells  cells
	length int // with the line end
}

// newQuick returns nil for a table that has a field it cannot read.
func newQuick(t *table, l *layout) *quick {
	if l.requests || !l.has(fVideo) || l.units[fTime].factor < 0 {
		return nil
	}
	q := &quick{separator: t.separator, only: l.has(fSize)}
	for _, f := range t.fields {
		if f > fBitrate {
			return nil
		}
		c := quickColumn{field: f, end: t.separator}
		if f == fVideo {
			c.notFirst = '0'
		}
		q.columns = append(q.columns, c)
		if f >= fSize {
			q.scale[f] = amount{l.units[f].scale(), l.units[f].of}
			q.only = q.only && f == fSize && q.scale[f].value == 1
		}
	}
	q.columns[len(q.columns)-1].end = '\n'
	return q
}

// readQuickly parses rows up to the first that is not plain, and returns the rest.
func (p *Parser) readQuickly(data []byte) []byte {
	for {
		rows := p.quickRows[:p.format.quick.readRows(data, p.quickRows[:])]
		length, all := p.addRows(rows)
		data = data[length:]
		if !all || len(rows) < len(p.quickRows) {
			return data
		}
	}
}

// addRows takes rows up to the first whose time is impossible, and returns their length.
func (p *Parser) addRows(rows []quickRow) (length int, all bool) {
	b, only, timeUnit := p.batch, p.format.quick.only, p.row.units[fTime].factor
	b.Records = slices.Grow(b.Records, len(rows))
	for i := range rows {
		cells := &rows[i].cells
		time := cells[fTime] * 1000
		if !inPlainSeconds(cells[fTime], timeUnit) {
			var ok bool
			time, ok = epoch(cells[fTime], 0, timeUnit)
			if !ok {
				return length, false
			}
		}
		length += rows[i].length
		b.Lines++
		// The record is filled in place, beyond the slice's end, and joins it only if it is used.
		record := &b.Records[:len(b.Records)+1][len(b.Records)]
		*record = Record{}
		record.Time, record.Key = time, uint64(cells[fVideo])
		size := cells[fSize]
		if only && size > 0 && size <= maxBytes {
			record.Size, record.Bytes = size, size
		} else {
			reason := p.measureCells(cells, record)
			if reason != used {
				b.skip(reason)
				continue
			}
		}
		b.Records = b.Records[:len(b.Records)+1]
		b.Video.Lines++
		b.Video.Bytes += record.Bytes
	}
	return length, true
}

func (p *Parser) measureCells(cells *cells, record *Record) Reason {
	stated := p.format.quick.scale
	for f := fSize; f <= fBitrate; f++ {
		stated[f].value *= float64(cells[f])
	}
	return p.measure(&stated, record)
}

// readRows fills rows with the leading plain ones, and returns their count.
func (q *quick) readRows(data []byte, rows []quickRow) int {
	count := readNumberRows(data, q.columns, rows)
	if count == len(rows) {
		return count
	}
	for i := range rows {
		if i >= count {
			rows[i].length = q.readRow(data, &rows[i].cells)
			if rows[i].length == 0 {
				return i
			}
		}
		data = data[rows[i].length:]
	}
	return len(rows)
}

// readRow returns the length of a plain row with its line end, or 0.
func (q *quick) readRow(data []byte, cells *cells) (at int) {
	for columns := q.columns; ; columns = columns[1:] {
		if len(data)-at >= len(window{}) {
			count, length := readNumbers((*window)(data[at:]), columns, cells)
			columns, at = columns[count:], at+length
			if len(columns) == 0 {
				return at
			}
		}
		length := q.readCell(data[at:], columns[0], cells)
		if length == 0 {
			return 0
		}
		at += length
		if len(columns) == 1 {
			return at
		}
	}
}

// readCell also takes a name, or a carriage return. It returns the length with the cell's end, or 0.
func (q *quick) readCell(data []byte, c quickColumn, cells *cells) (length int) {
	for ; length < len(data)-2; length++ {
		char := data[length]
		if char == q.separator || char <= ' ' || char >= 0x80 || char == '"' {
			break
		}
	}
	cell := data[:length]
	switch {
	case length == 0, length == 1 && cell[0] == '-':
		return 0
	case c.field == fVideo:
		cells[fVideo] = int64(idKey(cell))
	case c.field != fNone:
		value, ok := integer(cell)
		if !ok {
			return 0
		}
		cells[c.field] = value
	}
	if c.end == '\n' && data[length] == '\r' {
		length++
	}
	if data[length] != c.end {
		return 0
	}
	return length + 1
}
