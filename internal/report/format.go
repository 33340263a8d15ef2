package report

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/safefile"
)

// A Format is a way to write a report.
type Format string

// Text is the format for terminals.
const Text Format = "text"

var formats = []struct {
	name       Format
	extensions []string
	write      func(io.Writer, Report) error
}{
	{Text, []string{".txt", ".text"}, writeText},
	{"markdown", []string{".md", ".markdown"}, writeMarkdown},
	{"html", []string{".html", ".htm"}, writeHTML},
	{"json", []string{".json"}, writeJSON},
	{"toml", []string{".toml"}, writeTOML},
	{"csv", []string{".csv"}, writeCSV},
}

// Formats names the formats.
func Formats() []string {
	var names []string
	for _, format := range formats {
		names = append(names, string(format.name))
	}
	return names
}

// FormatFor picks the format that is named or, failing that, the one that the
// path's extension stands for.
func FormatFor(name, path string) (Format, error) {
	name, extension := strings.ToLower(name), strings.ToLower(filepath.Ext(path))
	var extensions []string
	for _, format := range formats {
		isNamed := name == string(format.name) || slices.Contains(format.extensions, "."+name)
		isImplied := name == "" && slices.Contains(format.extensions, extension)
		if isNamed || isImplied {
			return format.name, nil
		}
		extensions = append(extensions, format.extensions[0])
	}
	switch {
	case name != "":
		return "", badinput.Errorf("there is no format %q%s; choose %s",
			name, badinput.DidYouMean(name, Formats()), strings.Join(Formats(), ", "))
	case extension != "":
		return "", badinput.Errorf("no report format goes with %q; end the name in %s",
			extension, strings.Join(extensions, ", "))
	}
	return Text, nil
}

// Write writes the report. Text is styled only if w is a terminal.
func (r Report) Write(w io.Writer, format Format) error {
	for _, f := range formats {
		if f.name == format {
			return f.write(w, r)
		}
	}
	return fmt.Errorf("unknown format %q", format)
}

// Save writes the report to a file, whole or not at all.
func (r Report) Save(path string, format Format) error {
	return safefile.Write(path, func(w io.Writer) error { return r.Write(w, format) })
}
