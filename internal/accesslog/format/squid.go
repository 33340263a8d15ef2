package format

import "bytes"

// squid splits the native format of Squid, which Traffic Server writes too:
// time, elapsed ms, client, result/status, bytes, method, URL, user,
// hierarchy/peer, content type.
type squid struct{}

func (squid) split(line []byte, r *row) Reason {
	var result []byte
	inOrder := [...]*[]byte{
		&r.cells[fTime], &r.cells[fElapsed], &r.cells[fClient], &result, &r.cells[fBytes],
		&r.cells[fMethod], &r.cells[fURL], &r.cells[fViewer], &r.cells[fNone], &r.cells[fContentType],
	}
	for _, cell := range &inOrder {
		*cell, line = nextToken(line)
		if len(*cell) == 0 {
			return Malformed
		}
	}
	r.cells[fCache], r.cells[fStatus], _ = bytes.Cut(result, []byte("/"))
	hasStatus := len(r.cells[fStatus]) == 3 && leadingDigits(r.cells[fStatus]) == 3
	if !hasStatus || !isDigit(r.cells[fTime][0]) || !isLetter(result[0]) {
		return Malformed
	}
	if bytes.HasPrefix(result, []byte("UDP_")) {
		return internal // another cache asking what this one has
	}
	r.cells[fRange], r.cells[fContentRange], r.cells[fAgent], r.cells[fForwarded] = nil, nil, nil, nil
	r.cells[fSlice] = nil
	readExtras(line, r, 0)
	return used
}

func detectSquid(lines [][]byte, options Options) (*Format, error) {
	if fitting(lines, squid{}) == 0 {
		return nil, errUnrecognised
	}
	// Squid logs when a response ends, Traffic Server when a request arrives.
	// Only Squid pads the elapsed time, and prefixes its hierarchy codes.
	text := bytes.Join(lines, nil)
	looksLikeSquid := bytes.Contains(text, []byte("  ")) || bytes.Contains(text, []byte(" HIER_"))
	isSquid := options.asksFor("squid") || options.Format == "" && looksLikeSquid
	l := requestLayout()
	l.timeIsEnd = isSquid
	l.units[fElapsed] = unitNames["ms"]
	f := &Format{Name: "trafficserver", layout: l, newSplitter: func() splitter { return squid{} }}
	f.assume(headersCounted)
	if isSquid {
		f.Name = "squid"
	}
	return f, nil
}

const headersCounted = "The log's byte counts include response headers, " +
	"so sizes taken from them are a few hundred bytes too large."
