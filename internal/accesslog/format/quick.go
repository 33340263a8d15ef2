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
type cells [16]int64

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
	q, b := p.format.quick, p.batch
	timeUnit := p.row.units[fTime].factor
	var cells cells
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
		if len(b.Records) == cap(b.Records) {
			b.Records = slices.Grow(b.Records, 1)
		}
		record := &b.Records[:len(b.Records)+1][len(b.Records)]
		*record = Record{}
		record.Time, record.Key = time, uint64(cells[fVideo])
		if size := cells[fSize]; q.only && size > 0 && size <= maxBytes {
			record.Size, record.Bytes = size, size
		} else if reason := p.measureCells(&cells, record); reason != used {
			b.skip(reason)
			continue
		}
		b.Records = b.Records[:len(b.Records)+1]
		b.Video.Lines++
		b.Video.Bytes += record.Bytes
	}
}

func (p *Parser) measureCells(cells *cells, record *Record) Reason {
	stated := p.format.quick.scale
	for f := fSize; f <= fBitrate; f++ {
		stated[f].value *= float64(cells[f])
	}
	return p.measure(&stated, record)
}

// readRow returns the length of a plain row with its line end, or 0.
func (q *quick) readRow(data []byte, cells *cells) (at int) {
	for columns := q.columns; ; columns = columns[1:] {
		if len(data)-at >= len(window{}) {
			count, length := readNumbers((*window)(data[at:]), columns, cells)
			if columns, at = columns[count:], at+length; len(columns) == 0 {
				return at
			}
		}
		length := q.readCell(data[at:], columns[0], cells)
		if length == 0 {
			return 0
		}
		if at += length; len(columns) == 1 {
			return at
		}
	}
}

// readCell also takes a name, or a carriage return. It returns the length with the cell's end, or 0.
func (q *quick) readCell(data []byte, c quickColumn, cells *cells) (length int) {
	for length < len(data)-2 && data[length] != q.separator && data[length] > ' ' && data[length] < 0x80 && data[length] != '"' {
		length++
	}
	switch cell := data[:length]; {
	case length == 0, length == 1 && cell[0] == '-':
		return 0
	case c.field == fVideo:
		cells[fVideo] = int64(idKey(cell))
	case c.field != fNone:
		var ok bool
		if cells[c.field], ok = integer(cell); !ok {
			return 0
		}
	}
	if c.end == '\n' && data[length] == '\r' {
		length++
	}
	if data[length] != c.end {
		return 0
	}
	return length + 1
}
