package format

import (
	"bytes"

	"cacheadvisor/internal/accesslog/cachekey"
)

// A Parser turns blocks into batches.
type Parser struct {
	format   *Format
	splitter splitter
	namer    *cachekey.Namer
	clock    clock
	row      row
	batch    *Batch
	// observe, if set, is shown each line of use.
	observe func(Observation)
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
		if p.format.quick != nil && p.observe == nil && batch.Lines >= block.preamble {
			data = p.readQuickly(data)
			if len(data) == 0 {
				break
			}
		}
		batch.Lines++
		isData := batch.Lines > block.preamble
		length := bytes.IndexByte(data, '\n')
		inner := 0 // line ends within quoted cells
		if quoted && length >= 0 && isData {
			if whole, _ := quotedRecord(data, p.format.separator); whole > length {
				length, inner = whole, bytes.Count(data[:whole], []byte("\n"))
			}
		}
		unended := length < 0 || length == len(data)
		if unended {
			length = len(data)
		}
		line := trimLine(data[:length])
		if len(line) > 0 && isData {
			if reason := p.parseLine(line, unended, block.Cut); reason > noData {
				batch.skip(reason)
			}
		}
		batch.Lines += int64(inner)
		data = data[min(length+1, len(data)):]
	}
}

// parseLine adds a line's record to the batch, or says why not. An unreadable
// line is forgiven if it is a comment, or if it is the last and has no line end.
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
	case !reason.unreadable():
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
