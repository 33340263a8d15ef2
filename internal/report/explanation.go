package report

import (
	"fmt"
	"strings"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/units"
)

// explanation shows how a log was read, if that was asked for.
func explanation(e *accesslog.Explanation) []block {
	if e == nil {
		return nil
	}
	var fields []string
	for _, f := range e.Fields {
		fields = append(fields, f.Field+"="+f.Column)
	}
	var lines list
	for _, line := range e.Lines {
		lines = append(lines, lineInWords(line))
	}
	blocks := []block{heading("How it was read")}
	if len(fields) > 0 {
		blocks = append(blocks, say("Fields: %s.", strings.Join(fields, ", ")))
	}
	blocks = append(blocks, lines)
	if len(e.Patterns) > 0 {
		blocks = append(blocks, heading("URL patterns"))
	}
	for _, pattern := range e.Patterns {
		blocks = append(blocks, say("%s (%s in the sample)", pattern.URL, counted(pattern.Requests, "request")))
		if len(pattern.Reasons) > 0 {
			blocks = append(blocks, list(pattern.Reasons))
		}
	}
	return blocks
}

func lineInWords(line accesslog.ExplainedLine) string {
	var parts []string
	if line.Time != "" {
		parts = append(parts, line.Time)
	}
	if line.Viewer > 0 {
		parts = append(parts, fmt.Sprint("viewer ", line.Viewer))
	}
	switch {
	case line.Segment != nil:
		parts = append(parts, fmt.Sprintf("video %d, rendition %d, segment %d", line.Video, line.Rendition,
			*line.Segment))
	case line.Rendition > 0:
		parts = append(parts, fmt.Sprintf("video %d, rendition %d, a segment", line.Video, line.Rendition))
	case line.Video > 0:
		parts = append(parts, fmt.Sprint("video ", line.Video))
	default:
		parts = append(parts, line.Kind)
	}
	sent := units.ShowCount(line.Bytes) + " bytes"
	if line.From == nil {
		sent += " from an unknown offset"
	} else if *line.From > 0 {
		sent += " from byte " + units.ShowCount(*line.From)
	}
	if line.Size > 0 {
		sent += " of " + units.ShowCount(line.Size)
	}
	return fmt.Sprintf("Line %d: %s", line.Line, strings.Join(append(parts, sent), ", "))
}
