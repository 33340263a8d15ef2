package cachekey

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// A Pattern shows how a family of URLs is read, with all that varies masked.
type Pattern struct {
	// URL is such as /vod/{video}/{rendition}/seg{segment}.ts?sig={token}.
	URL string `json:"url"`
	// Requests are those in the sample.
	Requests int `json:"requests"`
	// Reasons say what showed the roles of its parts. The others go by convention.
	Reasons []string `json:"reasons"`
}

var roleNames = map[role]string{
	content: "video", rendition: "rendition", counter: "segment", major: "segment", alongside: "position",
	seek: "position", token: "token", guess: "left out",
}

// plainWord is too short and too simple to be a secret.
var plainWord = regexp.MustCompile(`^[A-Za-z][a-z]{0,11}$`)

func (f *family) pattern() Pattern {
	p := Pattern{Requests: len(f.rows), Reasons: []string{}}
	u, titles := &f.rows[len(f.rows)/2].url, f.titleColumns()
	show := func(at slot, value []byte) string {
		i := slices.IndexFunc(f.columns, func(c *column) bool { return c.slot == at })
		if i < 0 {
			return "*"
		}
		c := f.columns[i]
		mask := f.mask(c, value, slices.Contains(titles, c))
		if c.reason != "" {
			p.Reasons = append(p.Reasons, mask+" at "+c.flag()+": "+c.reason)
		}
		return mask
	}
	var text strings.Builder
	end := u.pathAt - 1
	for _, part := range appendParts(nil, u, &f.shape) {
		text.Write(u.text[end:part.from])
		text.WriteString(show(slot{area: part.area, index: part.index}, u.text[part.from:part.to]))
		end = part.to
	}
	if stemEnd := u.nameAt + len(u.stem()); end < stemEnd {
		text.Write(u.text[end:stemEnd])
	}
	if u.byExtension != Unknown {
		text.WriteString("." + string(u.extension))
	}
	mark := "?"
	for _, c := range f.columns {
		if c.area == inQuery {
			text.WriteString(mark + c.flag() + "=" + show(c.slot, nil))
			mark = "&"
		}
	}
	p.URL = text.String()
	return p
}

// mask stands for a column's value: the role if it varies, and else the value only if it is a plain word.
func (f *family) mask(c *column, value []byte, isTitle bool) string {
	letters := bytes.TrimRight(value, "0123456789")
	switch {
	case c == f.numbers && isTitle:
		return "{video}{segment}"
	case c == f.numbers && plainWord.Match(letters):
		return string(letters) + "{segment}"
	case c == f.numbers:
		return "{segment}"
	case c.role == content && c.distinct > 1 && !isTitle && f.segmented:
		return "{rendition}"
	case c.role != content || c.distinct > 1:
		return "{" + roleNames[c.role] + "}"
	case plainWord.Match(value):
		return string(value)
	}
	return "*"
}
