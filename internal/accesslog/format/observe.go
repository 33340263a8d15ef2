package format

import (
	"bytes"
	"io"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/accesslog/cachekey"
)

// An Observation is a line that was read into a record, or that is a playlist or a header.
type Observation struct {
	Line   int64
	Record Record
	// The rest is for requests. The request's texts are valid only during the call.
	Request cachekey.Request
	Name    cachekey.Name
}

// Observe parses the start of a stream and shows each line of use to a function.
// After each block it asks whether to go on. An error ends it, to be met again when the stream is read in earnest.
func (f *Format) Observe(stream io.Reader, shapes *cachekey.Shapes, see func(Observation), goOn func() bool) {
	var block Block
	var batch Batch
	var linesBefore int64
	cutter, parser := f.NewCutter(stream), f.NewParser(shapes)
	parser.observe = func(o Observation) {
		o.Line = linesBefore + batch.Lines
		see(o)
	}
	for cutter.Next(&block) == nil {
		parser.Parse(&block, &batch)
		linesBefore += batch.Lines
		if block.Last || !goOn() {
			return
		}
	}
}

// Fields lists the fields in use by their names for --columns, each with the log's own name or number for it, masked
// if that could be data. It is empty for a format whose fields are fixed.
func (f *Format) Fields() (pairs [][2]string) {
	for field := range fields {
		if f.layout.named && f.layout.has(field) {
			pairs = append(pairs, [2]string{roles[field], showName(f.layout.columns[field])})
		}
	}
	return pairs
}

// player tells viewers apart without the help of the URL.
func (r *row) player() uint32 {
	return uint32(xxhash.Sum64(bytes.Join([][]byte{r.client(), r.get(fViewer), r.get(fAgent)}, []byte{0})))
}
