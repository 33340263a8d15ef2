// Package format recognises log formats and parses their lines into records.
//
// A format only splits a line into named fields. What the fields mean is worked
// out in one place for viewing histories (view.go) and in one for HTTP requests
// (request.go), so all formats treat times, ranges and statuses alike.
//
// Detect shows the start of a file to each of the detectors, and the first that
// knows it returns a Format. The Format's Cutter cuts the file into Blocks of
// whole lines, so that several Parsers can work at once, each turning a Block
// into a Batch of Records.
//
// Most logs need no code of their own. Their first lines are cut into a sheet of
// columns, by JSON's keys, a table's header or a line's words, and each field
// is found there by what its values do (evidence.go, sent.go, videoid.go).
// Names, which package convention declares, only break ties. A new syntax takes
// a splitter and a detector, listed in detectors; squid.go is a short example.
package format

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/convention"
	"cacheadvisor/internal/badinput"
)

// Options are what the user said about the log.
type Options struct {
	// Format is a format's name or an nginx log_format string; "" detects.
	Format  string
	Columns Columns
	// Bitrate, in bits a second, turns seconds into bytes.
	Bitrate   float64
	VideoSize int64
	// DateOrder is "dmy", "mdy" or "".
	DateOrder string

	// depth counts the envelopes that have been opened.
	depth int
}

// A Format is how one file is to be read.
type Format struct {
	Name string
	// Assumptions are what had to be guessed, as sentences. Doubts are guesses that may well be wrong.
	Assumptions, Doubts []string

	options     Options
	layout      *layout
	newSplitter func() splitter // nil for the binary format
	quick       *quick
	// preamble is the number of lines before the data.
	preamble int64
	// separator is set if a quoted cell may hold line ends.
	separator byte
	// directive starts the lines that change how later ones are read.
	directive []byte
}

// A splitter finds the fields of a line, which is never empty. It points the row's
// cells at them and returns used, or says why it cannot. The row still holds the
// line before, so a splitter must clear any cell that it does not always set.
type splitter interface {
	split(line []byte, r *row) Reason
}

// errUnrecognised is a detector's answer to another format.
var errUnrecognised = errors.New("unrecognised")

// detectors are tried in order, the most particular first. Each is shown the first
// lines of a file, some perhaps empty. names are its words for --log-format.
func detectors() []detector {
	headerless := "combined common nginx apache varnish custom"
	for _, layout := range convention.Layouts {
		headerless += " " + layout.Name
	}
	return []detector{
		{"w3c cloudfront iis", detectW3C},
		{"json jsonl cloudflare caddy akamai google", detectJSON},
		{"squid trafficserver", detectSquid},
		{headerless, detectHeaderless},
		{"webcachesim csv tsv", detectTriples},
		{"csv tsv parquet", detectTable},
	}
}

type detector struct {
	names  string
	detect func(lines [][]byte, options Options) (*Format, error)
}

func names() []string {
	all := []string{strings.ToLower(oracleName)}
	for _, detector := range detectors() {
		all = append(all, strings.Fields(detector.names)...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Check refuses options that no file could satisfy.
func (o Options) Check() error {
	if o.DateOrder != "" && o.DateOrder != "dmy" && o.DateOrder != "mdy" {
		return badinput.Errorf("--date-order %q is not known; give dmy (day first) or mdy (month first)", o.DateOrder)
	}
	if strings.Contains(o.Format, "$") {
		_, err := fromLogFormat(o)
		return err
	}
	if o.Format != "" && !o.asksFor(strings.Join(names(), " ")) {
		return badinput.Errorf("--log-format %q is not known%s; "+
			"give an nginx log_format string in single quotes, or one of %s",
			o.Format, badinput.DidYouMean(o.Format, names()), strings.Join(names(), ", "))
	}
	return nil
}

// asksFor reports whether --log-format is one of the names, which spaces part.
func (o Options) asksFor(names string) bool {
	return strings.Contains(" "+names+" ", " "+strings.ToLower(o.Format)+" ") && !strings.Contains(o.Format, " ")
}

// Detect finds the format of the text that starts with head.
func Detect(head []byte, options Options) (*Format, error) {
	const enough = 2000
	lines := bytes.SplitN(head, []byte("\n"), enough+1)
	if len(lines) > enough || len(lines) > 1 && len(head) > 64<<10 {
		lines = lines[:len(lines)-1] // it may be cut
	}
	for i := range lines {
		lines[i] = trimLine(lines[i])
	}
	format, err := detectLines(lines, options)
	switch {
	case err == nil:
		format.options = options
		return format, nil
	case !errors.Is(err, errUnrecognised):
		return nil, err
	case options.Format != "":
		return nil, badinput.Errorf("it is not in the format %s; "+
			"leave --log-format out to have the format detected", options.Format)
	}
	lack := "its first lines hold neither a URL nor a header that names a video"
	if slices.ContainsFunc(lines, func(line []byte) bool { return bytes.Contains(line, []byte("GET ")) }) {
		lack = "its first lines speak of requests, but no field holds their status or bytes sent, as in an error log"
	}
	return nil, badinput.Errorf("its format is not recognised: %s; give its nginx log_format string with "+
		"--log-format, or name the columns of a table with --columns, such as time=1,video=2,size=3", lack)
}

func detectLines(lines [][]byte, options Options) (*Format, error) {
	if strings.Contains(options.Format, "$") {
		return detectGiven(lines, options)
	}
	if p, name := findPrefix(lines); name != "" {
		f, err := detectWithin(lines, func() opener { return p }, name, options)
		if !errors.Is(err, errUnrecognised) {
			return f, err
		}
	}
	for _, detector := range detectors() {
		if options.Format != "" && !options.asksFor(detector.names) {
			continue
		}
		if format, err := detector.detect(lines, options); !errors.Is(err, errUnrecognised) {
			return format, err
		}
	}
	return nil, errUnrecognised
}

// detectGiven follows a log_format string, which does not describe an envelope around the lines.
func detectGiven(lines [][]byte, options Options) (*Format, error) {
	f, err := fromLogFormat(options)
	if err != nil {
		return nil, err
	}
	readable := f.readable(lines)
	var within *Format
	if p, name := findPrefix(lines); name != "" {
		within, _ = detectWithin(lines, func() opener { return p }, name, options)
	} else if readable == 0 {
		within, _ = detectInJSON(lines, jsonSheet(lines), options)
	}
	if within != nil && within.readable(lines) >= readable {
		return within, nil
	}
	return f, nil
}

// readable counts the lines whose time can be read.
func (f *Format) readable(lines [][]byte) (count int) {
	p := &Parser{batch: new(Batch), splitter: f.newSplitter(), row: row{layout: f.layout}}
	for _, line := range lines {
		if len(line) > 0 && p.splitter.split(line, &p.row) == used && p.time(&p.row, new(Record)) {
			count++
		}
	}
	return count
}

// fitting counts the lines that a splitter accepts.
func fitting(lines [][]byte, s splitter) (count int) {
	for _, line := range lines {
		if len(line) > 0 && s.split(line, new(row)) == used {
			count++
		}
	}
	return count
}

// Requests reports whether the records are HTTP requests rather than views.
func (f *Format) Requests() bool { return f.layout.requests }

// Timeless reports whether the records have no time, only an order.
func (f *Format) Timeless() bool { return !f.layout.has(fTime) }

// SizesFromSeconds reports whether the bit rate decides how large views are.
func (f *Format) SizesFromSeconds() bool {
	return !f.layout.requests && (f.layout.has(fLength) || f.layout.units[fWatched].of == seconds)
}

// NewParser returns a parser for one goroutine.
func (f *Format) NewParser(shapes *cachekey.Shapes) *Parser {
	p := &Parser{format: f, namer: shapes.NewNamer()}
	p.clock.order, p.row.layout = f.options.DateOrder, f.layout
	if f.newSplitter != nil {
		p.splitter = f.newSplitter()
	}
	return p
}
