package format

import "bytes"

// extent works out where in its file a response lies, and the file's size if
// the line states it.
func (r *row) extent(record *Record) Reason {
	if len(r.cells[fSize]) > 0 {
		size, _, _ := r.amount(fSize) // an unreadable size is as good as none
		record.Size = int64(min(size, 2*maxBytes))
	}
	length, _ := integer(r.get(fContentLength))
	if record.Flags&Ranged == 0 {
		if r.isSubrequest(record.Bytes) {
			return internal
		}
		record.Size = max(record.Size, length)
	} else {
		r.placeRange(record, length)
	}
	startsPastEnd := record.Size > 0 && record.From >= record.Size
	if record.Size > maxBytes || record.From > maxBytes || startsPastEnd {
		return BadNumber
	}
	slice, _, ok := byteRange(r.get(fSlice))
	if ok && slice > record.From && record.Flags&Unplaced == 0 {
		return internal // nginx fetching a later slice, with log_subrequest on
	}
	if record.Size > 0 {
		record.Bytes = min(record.Bytes, record.Size-record.From)
	}
	return used
}

// isSubrequest knows the line that nginx writes for a later slice of a whole file, even where
// the slice's range has no name: the status is 200, and the bytes so far end within that slice.
func (r *row) isSubrequest(sent int64) bool {
	text := r.get(fRange)
	if len(text) == 0 || !r.has(fStatus) {
		return false
	}
	from, last, _ := byteRange(text)
	return from > 0 && sent <= last+headerRoom && isSlice(text)
}

// isSlice knows a range that is one of a file's equal pieces, as nginx cuts them.
func isSlice(text []byte) bool {
	from, last, ok := byteRange(text)
	length := last - from + 1
	return ok && from >= 0 && length > 0 && length%1024 == 0 && from%length == 0
}

// placeRange is extent for a partial response, whose Content-Length is given, or 0.
func (r *row) placeRange(record *Record, length int64) {
	from, last, total, placed := r.span()
	isOpen := placed && from >= 0 && last < 0
	if total > 0 {
		record.Size = total
	} else if isOpen && length > 0 {
		record.Size = from + length // an open range runs to the end
	}
	if from < 0 { // the last bytes of the file
		from = max(0, record.Size+from)
		placed = record.Size > 0
	}
	record.From = from
	if !placed {
		record.From = 0
		record.Flags |= Unplaced
	} else if last >= from {
		record.Bytes = min(record.Bytes, last-from+1) // some logs count headers
	}
	if record.Size <= record.From && total == 0 {
		record.Size = 0 // what was logged is the part's size
	}
}

// span finds a partial response's first and last byte, from the best field.
func (r *row) span() (from, last, total int64, ok bool) {
	if text := r.get(fContentRange); len(text) > 0 {
		part, whole, _ := cutAt(text, '/')
		if from, last, ok := byteRange(part); ok {
			if total, known := integer(whole); known {
				return from, last, total, true
			}
			return from, last, 0, true
		}
	}
	if from, ok := integer(r.get(fRangeStart)); ok {
		if last, ok := integer(r.get(fRangeEnd)); ok {
			return from, last, 0, true
		}
		return from, -1, 0, true
	}
	from, last, ok = byteRange(r.get(fRange))
	return from, last, 0, ok
}

// byteRange reads "bytes=5-9", "bytes 5-9" or "5-9". For "5-" last is -1, and
// for "-5" from is -5. A list of ranges is not read.
func byteRange(text []byte) (from, last int64, ok bool) {
	if len(text) == 0 {
		return 0, 0, false
	}
	if hasPrefix(text, "bytes") {
		text = text[len("bytes"):]
	}
	if hasPrefix(text, "%20") {
		text = text[len("%20"):]
	}
	if len(text) > 0 && (text[0] == '=' || text[0] == ' ' || text[0] == '+') {
		text = text[1:]
	}
	left, right, found := cutAt(text, '-')
	from, hasFrom := integer(left)
	last, hasLast := integer(right)
	switch {
	case hasFrom && hasLast:
		return from, last, last >= from
	case hasFrom && found && len(right) == 0:
		return from, -1, true
	case hasLast && len(left) == 0:
		return -last, -1, last > 0
	}
	return 0, 0, false
}

// cutAt is bytes.Cut at one character, without the cost of a search for several.
func cutAt(text []byte, mark byte) (before, after []byte, found bool) {
	at := bytes.IndexByte(text, mark)
	if at < 0 {
		return text, nil, false
	}
	return text[:at], text[at+1:], true
}
