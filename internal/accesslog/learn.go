package accesslog

import (
	"bytes"
	"context"
	"io"
	"math"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/accesslog/source"
)

// The sample from which URLs are learned: so many requests, from the starts of so many files.
const (
	sampleRequests = 4000
	sampleFiles    = 8
	// sampleSpan is long enough, in milliseconds, for a viewer to ask for several segments.
	sampleSpan = 60_000
	// sampleLines bounds the search for those in a busy log.
	sampleLines = 200_000
)

// An input is a file that is open and whose format is known. The format is nil if the file is empty.
type input struct {
	stream *source.Stream
	format *format.Format
	err    error
}

// learnURLs looks at the starts of some files, spread over the log, so that one
// set of rules names the files of all. It leaves pipes open, in r.opened.
func (r *reader) learnURLs(ctx context.Context, files []source.File) {
	var sample []cachekey.Request
	count := min(len(files), sampleFiles)
	for i := range count {
		file := files[i*len(files)/count]
		in := r.open(ctx, file)
		look := func(start io.Reader) {
			if in.err == nil && in.format != nil && in.format.Requests() {
				sample = append(sample, r.sampleOf(start, in.format, sampleRequests/min(count, 4))...)
			}
		}
		if file.Size > 0 { // no pipe, so it can be opened again
			look(in.stream)
			r.detected[file.Path] = in.format
			in.close()
			continue
		}
		if in.stream != nil {
			in.stream.Look(look)
		}
		r.opened[file.Path] = in
	}
	r.shapes = r.shapes.Learn(sample)
}

// sampleOf takes all the requests of some viewers: of fewer, the busier the log is.
func (r *reader) sampleOf(start io.Reader, f *format.Format, wanted int) (sample []cachekey.Request) {
	var lines int64
	first, last, limit := int64(math.MaxInt64), int64(0), uint32(math.MaxUint32)
	see := func(o format.Observation) {
		request := o.Request
		first, last, lines = min(first, request.Time), max(last, request.Time), o.Line
		if request.Viewer > limit || len(sample) >= 2*wanted || cachekey.NamedKind(request.URL) == cachekey.Other {
			return
		}
		request.Host, request.URL = bytes.Clone(request.Host), bytes.Clone(request.URL)
		request.Query = bytes.Clone(request.Query)
		sample = append(sample, request)
	}
	goOn := func() bool {
		if len(sample) < wanted {
			return lines < sampleLines
		}
		viewers := map[uint32]bool{}
		for _, request := range sample {
			viewers[request.Viewer] = true
		}
		const few = 100
		if last-first >= sampleSpan || len(viewers) < few || lines >= sampleLines {
			return false
		}
		limit /= 2
		sample = slices.DeleteFunc(sample, func(request cachekey.Request) bool { return request.Viewer > limit })
		return true
	}
	f.Observe(start, r.shapes, see, goOn)
	return sample
}

func (in input) close() {
	if in.stream != nil {
		in.stream.Close()
	}
}
