package format

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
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
		if b.Last = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); err != nil && !b.Last {
			return err
		}
		b.data = b.data[:have+n]
		if end = len(b.data); !b.Last {
			end = c.format.wholeRecords(b.data)
		}
	}
	c.rest, b.data = append(c.rest[:0], b.data[end:]...), b.data[:end]
	if c.preamble > 0 {
		c.preamble = max(0, c.preamble-int64(bytes.Count(b.data, []byte("\n"))))
	}
	for data := b.data; c.format.directive != nil; {
		at := bytes.Index(data, c.format.directive)
		if at < 0 {
			break
		}
		line, rest, _ := bytes.Cut(data[at:], []byte("\n"))
		if at == 0 || data[at-1] == '\n' {
			c.directive = bytes.Clone(line)
		}
		data = rest
	}
	return nil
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

// A Parser turns blocks into batches.
type Parser struct {
	format   *Format
	splitter splitter
	namer    *cachekey.Namer
	clock    clock
	row      row
	batch    *Batch
	// quickRows is room for readQuickly.
	quickRows [32]quickRow
}

// Parse replaces the batch's content with the block's.
func (p *Parser) Parse(block *Block, batch *Batch) {
	batch.reset()
	p.batch = batch
	if p.splitter == nil {
		parseOracle(block.data, batch)
		return
	}
	if block.directive != nil {
		p.splitter.split(trimLine(block.directive), &p.row)
	}
	quoted := p.format.separator != 0 && bytes.IndexByte(block.data, '"') >= 0
	for data := block.data; len(data) > 0; {
		if p.format.quick != nil && batch.Lines >= block.preamble {
			if data = p.readQuickly(data); len(data) == 0 {
				break
			}
		}
		batch.Lines++
		length, inner := bytes.IndexByte(data, '\n'), 0
		if quoted && length >= 0 && batch.Lines > block.preamble {
			if whole, _ := quotedRecord(data, p.format.separator); whole > length {
				length, inner = whole, bytes.Count(data[:whole], []byte("\n"))
			}
		}
		unended := length < 0 || length == len(data)
		if unended {
			length = len(data)
		}
		if line := trimLine(data[:length]); len(line) > 0 && batch.Lines > block.preamble {
			if reason := p.parseLine(line, unended, block.Cut); reason > noData {
				batch.skip(reason)
			}
		}
		batch.Lines += int64(inner)
		data = data[min(length+1, len(data)):]
	}
}

func (p *Parser) parseLine(line []byte, unended, cut bool) Reason {
	if unended && cut {
		return CutOff
	}
	reason := p.splitter.split(line, &p.row)
	if reason == used && p.row.requests {
		reason = p.request(&p.row)
	} else if reason == used {
		reason = p.view(&p.row)
	}
	switch {
	case reason < Malformed || reason > BadNumber:
		return reason
	case line[0] == '#', len(bytes.TrimSpace(line)) == 0:
		return noData
	case unended:
		return CutOff
	}
	return reason
}

// trimLine takes off what editors, crashes and joined files leave around a
// line. Tabs stay, since they may part empty cells.
func trimLine(line []byte) []byte {
	padding := func(c byte) bool { return c <= ' ' && (c == ' ' || c == '\r' || c == 0 || c == 0x1a) }
	for len(line) > 0 && padding(line[len(line)-1]) {
		line = line[:len(line)-1]
	}
	for len(line) > 0 && padding(line[0]) {
		line = line[1:]
	}
	if len(line) > 0 && line[0] == 0xef {
		return bytes.TrimPrefix(line, []byte("\xef\xbb\xbf"))
	}
	return line
}
