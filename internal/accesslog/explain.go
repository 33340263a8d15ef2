package accesslog

import (
	"bytes"
	"time"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
)

// An Explanation shows how a log was read. It is made of what was parsed and
// never of a line's text, so it can hold no address or token.
type Explanation struct {
	// Fields give the first file's column for each field, in the words of --columns.
	Fields []ExplainedField `json:"fields"`
	// Lines are its first few of use.
	Lines    []ExplainedLine    `json:"lines"`
	Patterns []cachekey.Pattern `json:"url_patterns"`
}

// An ExplainedField is a field, and the name or number of the column that holds it.
type ExplainedField struct {
	Field  string `json:"field"`
	Column string `json:"column"`
}

// An ExplainedLine is what one line came to. Viewers, videos and renditions are numbered as they appear, from 1.
type ExplainedLine struct {
	Line int64  `json:"line"`
	Time string `json:"time,omitempty"`
	// Kind is view, file, segment, playlist, header or other.
	Kind      string `json:"kind"`
	Viewer    int    `json:"viewer,omitempty"`
	Video     int    `json:"video,omitempty"`
	Rendition int    `json:"rendition,omitempty"`
	Segment   *int64 `json:"segment,omitempty"`
	// From is nil if the offset is not logged, and Size 0 if the file's size is not.
	From  *int64 `json:"from,omitempty"`
	Bytes int64  `json:"bytes"`
	Size  int64  `json:"size,omitempty"`
}

var kindNames = map[cachekey.Kind]string{
	cachekey.Unknown: "file", cachekey.Whole: "file", cachekey.Segment: "segment", cachekey.Playlist: "playlist",
	cachekey.Init: "header", cachekey.Other: "other",
}

// A numbering gives each key the next number.
type numbering map[uint64]int

func (n numbering) of(key uint64) int {
	if n[key] == 0 {
		n[key] = len(n) + 1
	}
	return n[key]
}

func (r *reader) explain(in input) *Explanation {
	const shown = 8
	e := &Explanation{Fields: []ExplainedField{}, Lines: []ExplainedLine{}}
	e.Patterns = append([]cachekey.Pattern{}, r.shapes.Patterns...)
	for _, pair := range in.format.Fields() {
		e.Fields = append(e.Fields, ExplainedField{pair[0], pair[1]})
	}
	viewers, videos, renditions := numbering{}, numbering{}, numbering{}
	see := func(o format.Observation) {
		if len(e.Lines) == shown {
			return
		}
		record := o.Record
		line := ExplainedLine{Line: o.Line, Bytes: record.Bytes, Size: record.Size}
		if !in.format.Timeless() {
			line.Time = time.UnixMilli(record.Time).UTC().Format(time.DateTime)
		}
		if record.Flags&format.Unplaced == 0 {
			line.From = &record.From
		}
		if !in.format.Requests() {
			line.Kind, line.Video = "view", videos.of(record.Key)
			e.Lines = append(e.Lines, line)
			return
		}
		line.Kind, line.Viewer = kindNames[o.Name.Kind], viewers.of(uint64(o.Request.Viewer))
		if line.Kind == "file" || line.Kind == "segment" {
			line.Video = videos.of(o.Name.Track.Title)
		}
		if line.Kind == "segment" {
			line.Rendition = renditions.of(o.Name.Track.Key)
		}
		const mayBeToken = 100_000
		if line.Kind == "segment" && o.Name.Number < mayBeToken {
			line.Segment = &o.Name.Number
		}
		e.Lines = append(e.Lines, line)
	}
	in.format.Observe(bytes.NewReader(in.stream.Head), r.shapes, see, func() bool { return false })
	return e
}
