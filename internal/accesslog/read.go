// Package accesslog reads access logs and viewing histories into a trace.
//
// The work is a pipeline. Package source opens and decodes the files; format
// finds the fields of each by their values and parses its blocks on all cores,
// with cachekey to read the URLs by what a first look has shown; assemble sorts
// the records and folds requests into views. This package joins them, checks the
// result, and accounts for every line: it is used, or counted under a reason.
package accesslog

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"strings"

	"golang.org/x/text/encoding"

	"cacheadvisor/internal/accesslog/assemble"
	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/accesslog/source"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

const (
	// DefaultBitrate, in bits a second, is assumed where nothing gives one.
	DefaultBitrate = 1.5e6
	// DefaultMaxReads keeps reading within about 2 GB.
	DefaultMaxReads = 20_000_000
	maxMaxReads     = 2_000_000_000
)

// Options are what the user may say about a log. None is needed for most.
type Options struct {
	// Format is a format's name or an nginx log_format string; "" detects.
	Format string
	// Columns names columns, as in "time=ts,video=id,watched=seen:ms".
	Columns string
	// Bitrate is in bits a second; 0 assumes DefaultBitrate and says so.
	Bitrate float64
	// VideoSize holds for videos whose size the log does not give.
	VideoSize int64
	// DateOrder is "dmy" or "mdy"; "" finds it from the dates.
	DateOrder string
	// Encoding is for text without a byte-order mark.
	Encoding string
	// KeepParams and DropParams override which query parameters are part of the
	// cache key. They may hold * as a wildcard, or be a folder's place, as /2 is.
	KeepParams, DropParams []string
	// MaxReads is the most reads to hold; 0 means DefaultMaxReads. A larger log
	// is sampled by video, and Trace.Sample is set.
	MaxReads int
	// OrderOnly lets the trace go without its Time column, to save memory.
	OrderOnly bool
	// Explain asks for the Summary's Explanation.
	Explain bool
	// Stdin is read for the path "-"; nil means os.Stdin.
	Stdin io.Reader
}

// A Log is a trace with at least one read, and an account of how it was made.
type Log struct {
	Trace *model.Trace
	Summary
	// Unfit is an error of bad input if advice on the trace would be wrong. One of the Warnings says the same.
	Unfit error
	// PathTokens is set if some URLs have tokens in their path.
	PathTokens bool
	// variants tells apart the queries of reads that are of one file in recorded, the Trace as it was read.
	recorded *model.Trace
	variants []int32
}

// reader is the state of one Read.
type reader struct {
	options  Options
	parsing  format.Options
	encoding encoding.Encoding
	store    *assemble.Store
	tally    tally
	shapes   *cachekey.Shapes
	// opened holds the pipes whose start has been looked at, by path.
	opened map[string]input
	// detected holds the formats of the files that have been looked at, by path.
	detected map[string]*format.Format
	// first is the first file's format, which the others must agree with in kind.
	first     *format.Format
	firstName string
	// doneBytes of totalBytes were in earlier files; the total is 0 with a pipe.
	doneBytes, totalBytes int64
}

// Read reads files, folders and, for "-", standard input as one log.
func Read(ctx context.Context, paths []string, options Options) (*Log, error) {
	r, err := newReader(options)
	if err != nil {
		return nil, err
	}
	files, err := source.List(paths)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		r.totalBytes += file.Size
		if file.Size == 0 && !file.InFolder {
			r.totalBytes = 0
			break
		}
	}
	ctx, end := progress.Stage(ctx, "Reading the log")
	defer end()
	r.learnURLs(ctx, files)
	defer func() {
		for _, in := range r.opened {
			in.close()
		}
	}()
	for _, file := range files {
		err := r.readFile(ctx, file)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		r.doneBytes += file.Size
	}
	log, err := r.finish(files)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return log, err
}

func newReader(options Options) (*reader, error) {
	switch {
	case options.MaxReads < 0 || options.MaxReads > maxMaxReads:
		return nil, badinput.Errorf("--max-reads must be from 1 to %s", units.ShowCount(maxMaxReads))
	case options.Bitrate != 0 && options.Bitrate < 1 || math.IsNaN(options.Bitrate) || options.Bitrate > 1e13:
		return nil, badinput.Errorf("--bitrate must be a video's bit rate, such as 2Mbps")
	case options.VideoSize < 0 || options.VideoSize > 1e13:
		return nil, badinput.Errorf("--video-size must be a size of at most 10 TB, such as 600MB")
	}
	if options.Stdin == nil {
		options.Stdin = os.Stdin
	}
	store := assemble.NewStore(cmp.Or(options.MaxReads, DefaultMaxReads), options.OrderOnly)
	r := &reader{options: options, store: store, tally: newTally()}
	r.opened, r.detected = map[string]input{}, map[string]*format.Format{}
	columns, err := format.ParseColumns(options.Columns)
	if err != nil {
		return nil, err
	}
	r.parsing = format.Options{
		Format: options.Format, Columns: columns, DateOrder: strings.ToLower(options.DateOrder),
		Bitrate: cmp.Or(options.Bitrate, DefaultBitrate), VideoSize: options.VideoSize,
	}
	r.shapes, err = cachekey.NewShapes(options.KeepParams, options.DropParams)
	if err != nil {
		return nil, err
	}
	r.encoding, err = source.Encoding(options.Encoding)
	if err != nil {
		return nil, err
	}
	return r, r.parsing.Check()
}

// open opens a file and finds its format. The stream is nil if it cannot be opened.
func (r *reader) open(ctx context.Context, file source.File) (in input) {
	in.stream, in.err = source.Open(ctx, file, r.options.Stdin)
	if in.err == nil {
		in.format, in.err = r.detect(in.stream)
	}
	return in
}

func (r *reader) readFile(ctx context.Context, file source.File) error {
	in, isOpen := r.opened[file.Path]
	if !isOpen {
		in = r.open(ctx, file)
	}
	delete(r.opened, file.Path)
	defer in.close()
	stream, f, err := in.stream, in.format, in.err
	if stream == nil {
		return err
	}
	if f != nil && file.InFolder {
		// Once a file has been read it cannot be taken back, so a stray one is judged by its start.
		err = readabilityOf(stream.Head, f, r.shapes).refusal(file.Name(), f)
	}
	switch {
	case err != nil && file.InFolder && badinput.Is(err):
		r.tally.passedOver = append(r.tally.passedOver, err)
		return nil
	case err != nil:
		return err
	case f != nil:
		if r.first == nil {
			r.first, r.firstName = f, file.Name()
		}
		if r.options.Explain && r.tally.Explanation == nil {
			r.tally.Explanation = r.explain(in)
		}
		if f.Requests() != r.first.Requests() || f.Timeless() != r.first.Timeless() {
			return badinput.Errorf("%s and %s cannot be joined: one lists requests and the other views, or only one "+
				"has times; read them one at a time",
				r.firstName, file.Name())
		}
		r.tally.startFile(file.Name(), f)
		r.store.StartInput()
		err = r.parse(ctx, stream, f)
		d := r.tally.readability
		if err == nil && d.unreadable < d.lines { // if none can be read, the summary says why
			err = d.refusal(file.Name(), f)
		}
	}
	if errors.Is(err, format.ErrLongLine) {
		return badinput.Errorf("%s:%d: the line is longer than %d MiB, which no log's is; check that it is the "+
			"right file",
			file.Name(), r.tally.line+1, format.MaxLine>>20)
	}
	if stream.Cut {
		r.tally.cutFiles = append(r.tally.cutFiles, file.Name())
	}
	return err
}

// detect returns the stream's format, or nil if the stream is empty.
func (r *reader) detect(stream *source.Stream) (*format.Format, error) {
	if f := format.DetectBinary(stream.Head, r.parsing); f != nil {
		return f, nil
	}
	isParquet := stream.IsParquet()
	if isParquet {
		if err := stream.ParquetAsCSV(); err != nil {
			return nil, err
		}
	}
	if err := stream.Foreign(); err != nil {
		return nil, err
	}
	if err := stream.Decode(r.encoding); err != nil {
		return nil, err
	}
	if err := stream.Binary(); err != nil {
		return nil, err
	}
	if err := stream.JSONAsLines(); err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(stream.Head)) == 0 && len(stream.Head) < 4096 {
		return nil, nil
	}
	if f := r.detected[stream.Path]; f != nil {
		return f, nil
	}
	f, err := format.Detect(stream.Head, r.parsing)
	if err != nil {
		return nil, badinput.Errorf("%s: %w", stream.Name(), err)
	}
	if isParquet {
		f.Name = "parquet"
	}
	return f, nil
}
