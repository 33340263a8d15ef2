package format

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

const (
	blockSize = 128 << 10 // with its records, it fits a core's cache
	// MaxLine is the longest line that is read, in bytes.
	MaxLine = 1 << 20
)

// ErrLongLine reports a line longer than MaxLine.
var ErrLongLine = errors.New("line too long")

// A Block is a run of whole lines that can be parsed apart from the others.
type Block struct {
	data []byte
	// directive is the last one before the block.
	directive []byte
	// preamble is the number of lines to pass over.
	preamble int64
	// Last marks the block that ends the stream; the caller sets Cut if the
	// stream is known to have ended too early.
	Last, Cut bool
}

// A Cutter cuts a stream into blocks.
type Cutter struct {
	format          *Format
	reader          io.Reader
	rest, directive []byte
	preamble        int64
}

// NewCutter cuts a stream that is in this format.
func (f *Format) NewCutter(reader io.Reader) *Cutter {
	return &Cutter{format: f, reader: reader, preamble: f.preamble}
}

// Next fills a block, reusing its memory.
func (c *Cutter) Next(b *Block) error {
	*b = Block{data: append(b.data[:0], c.rest...), directive: c.directive, preamble: c.preamble}
	end := 0
	for end == 0 && !b.Last {
		have := len(b.data)
		if have > MaxLine {
			return ErrLongLine
		}
		b.data = slices.Grow(b.data, blockSize)
		n, err := io.ReadFull(c.reader, b.data[have:have+blockSize])
		b.Last = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		if err != nil && !b.Last {
			return err
		}
		b.data = b.data[:have+n]
		end = len(b.data)
		if !b.Last {
			end = c.format.wholeRecords(b.data)
		}
	}
	c.rest, b.data = append(c.rest[:0], b.data[end:]...), b.data[:end]
	if c.preamble > 0 {
		c.preamble = max(0, c.preamble-int64(bytes.Count(b.data, []byte("\n"))))
	}
	if c.format.directive != nil {
		c.noteDirectives(b.data)
	}
	return nil
}

// noteDirectives keeps the last directive in data, for the parser of the next block.
func (c *Cutter) noteDirectives(data []byte) {
	for {
		at := bytes.Index(data, c.format.directive)
		if at < 0 {
			return
		}
		line, rest, _ := bytes.Cut(data[at:], []byte("\n"))
		startsLine := at == 0 || data[at-1] == '\n'
		if startsLine {
			c.directive = bytes.Clone(line)
		}
		data = rest
	}
}

// wholeRecords is the length of the records that certainly end within data.
func (f *Format) wholeRecords(data []byte) (end int) {
	if f.newSplitter == nil {
		return len(data) - len(data)%oracleRecord
	}
	if f.separator == 0 || bytes.IndexByte(data, '"') < 0 {
		return bytes.LastIndexByte(data, '\n') + 1
	}
	for {
		length, ended := quotedRecord(data[end:], f.separator)
		if !ended {
			return end
		}
		end += length + 1
	}
}
