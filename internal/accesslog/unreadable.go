package accesslog

import (
	"bytes"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

// A readability counts a file's lines of data, and those of them that could not be read.
type readability struct {
	lines, unreadable int64
	// firstLine is the number of the first unreadable line, and firstReason what was wrong with it.
	firstLine   int64
	firstReason format.Reason
}

// add takes a batch that follows so many lines of the file.
func (d *readability) add(b *format.Batch, linesBefore int64) {
	d.lines += b.Video.Lines + b.Other.Lines
	for i, skip := range b.Skipped {
		reason := format.Reason(i)
		d.lines += skip.Count
		if skip.Count == 0 || reason < format.Malformed || reason > format.BadNumber {
			continue
		}
		if d.unreadable == 0 || linesBefore+skip.Line < d.firstLine {
			d.firstLine, d.firstReason = linesBefore+skip.Line, reason
		}
		d.unreadable += skip.Count
	}
}

// refusal is an error if most lines are unreadable: the few that are left then fit by chance.
func (d readability) refusal(file string, f *format.Format) error {
	if 2*d.unreadable <= d.lines {
		return nil
	}
	return badinput.Errorf("%s was taken for %s, but %s of its %s lines cannot be read so (line %d: %s); "+
		"check that it is a log, and if it is, describe it with --log-format or --columns",
		file, f.Name, units.ShowCount(d.unreadable), units.ShowCount(d.lines), d.firstLine, d.firstReason)
}

// readabilityOf tries a format on the start of a file.
func readabilityOf(head []byte, f *format.Format, shapes *cachekey.Shapes) (d readability) {
	var block format.Block
	var batch format.Batch
	if f.NewCutter(bytes.NewReader(head)).Next(&block) == nil {
		f.NewParser(shapes).Parse(&block, &batch)
		d.add(&batch, 0)
	}
	return d
}
