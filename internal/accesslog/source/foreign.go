package source

import (
	"bytes"
	"strings"

	"cacheadvisor/internal/badinput"
)

const saveAsCSV = "save the sheet as CSV and give that file"

// foreign lists files that people may take for a log, by the mark at an offset
// and, where that is not enough, by a word further in.
var foreign = []struct {
	offset           int
	mark, word       string
	what, conversion string
}{
	{0, "PK\x03\x04", "xl/", "an Excel spreadsheet", saveAsCSV},
	{0, "PK\x03\x04", "opendocument.spreadsheet", "an OpenDocument spreadsheet", saveAsCSV},
	{0, "PK\x03\x04", "", "a zip archive or a spreadsheet", "unzip it and give the folder, or " + saveAsCSV},
	{0, "\xd0\xcf\x11\xe0", "", "an Excel spreadsheet", saveAsCSV},
	{0, "\xce\xfa\xeb\x0a", "", "a binary Traffic Server log", "convert it with traffic_logcat"},
	{0, "VSL", "\x00", "a binary Varnish log", "convert it with varnishncsa -r"},
	{0, "LPKSHHRH", "", "a binary systemd journal", "convert it with journalctl -o cat --file"},
	{0, "SQLite format 3", "", "an SQLite database", "export the table with sqlite3 -csv -header"},
	{0, "BZh", "1AY&SY", "packed with bzip2", "pipe bzcat into --log -"},
	{0, "\xfd7zXZ\x00", "", "packed with xz", "pipe xzcat into --log -"},
	{0, "\x04\x22\x4d\x18", "", "packed with lz4", "pipe lz4cat into --log -"},
	{0, "7z\xbc\xaf", "", "a 7-Zip archive", "unpack it and give the folder"},
	{257, "ustar", "\x00", "a tar archive", "unpack it and give the folder"},
	{0, "%PDF-", "", "a PDF document", "export the data as CSV"},
	{4, "ftyp", "\x00", "a video", "give the access log of the server that delivers it"},
}

// Foreign returns an error that names the kind of file, if it is a known kind
// that cannot be read.
func (s *Stream) Foreign() error {
	for _, kind := range foreign {
		marked := len(s.Head) > kind.offset && bytes.HasPrefix(s.Head[kind.offset:], []byte(kind.mark))
		if marked && bytes.Contains(s.Head, []byte(kind.word)) {
			return badinput.Errorf("%s is %s; %s", s.Name(), kind.what, kind.conversion)
		}
	}
	return nil
}

// Binary returns an error if the decoded stream is not text.
func (s *Stream) Binary() error {
	text, controls := bytes.Trim(s.Head, "\x00"), 0 // a crash or a rotation can leave zeros around lines
	for _, c := range text {
		if c < ' ' && strings.IndexByte("\t\n\r\x1b", c) < 0 {
			controls++
		}
	}
	onlyZeros := len(text) == 0 && len(s.Head) > 0
	if controls > 1+len(text)/20 || onlyZeros {
		return badinput.Errorf("%s is binary, and not an oracleGeneral trace; "+
			"convert it to text (traffic_logcat for Traffic Server, varnishncsa -r for Varnish), "+
			"or name its encoding with --encoding", s.Name())
	}
	return nil
}
