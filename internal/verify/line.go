package verify

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A line is one in the format of proxyconfig:
//
//	ADDRESS - USER [TIME] "GET URL" STATUS BYTES "REFERER" "AGENT" "RANGE" "CONTENT-RANGE" CACHE-STATUS
//
// It may go on with "CACHE-CONTROL" "VARY", and then the word set-cookie or origin(BYTES).
// If its method is FETCH, it stands for a response from the origin and not for a viewer's.
type line struct {
	flow
	second        int64
	url           []byte
	recordsOrigin bool
	// rest is the text after BYTES.
	rest []byte
}

// A lineParser remembers the last time that it read, which most lines repeat.
type lineParser struct {
	stamp  string
	second int64
}

func (p *lineParser) parse(text []byte) (l line, ok bool) {
	const layout = "02/Jan/2006:15:04:05 -0700"
	before, text, _ := bytes.Cut(text, []byte(`] "`))
	stamp := before[bytes.LastIndexByte(before, '[')+1:]
	if p.stamp == "" || string(stamp) != p.stamp {
		at, err := time.Parse(layout, string(stamp))
		if err != nil {
			return l, false
		}
		p.stamp, p.second = string(stamp), at.Unix()
	}
	request, text, _ := bytes.Cut(text, []byte(`" `))
	method, request := cutWord(request)
	status, text := cutWord(text)
	size, text := cutWord(text)
	l = line{second: p.second, rest: text}
	l.url, _ = cutWord(request)

	lastWord := bytes.TrimSpace(text[bytes.LastIndexByte(text, ' ')+1:])
	fromOrigin, hasField := bytes.CutPrefix(lastWord, []byte("origin("))
	switch {
	case string(method) == "FETCH":
		l.fetched, l.recordsOrigin = number(size), true
	case hasField:
		l.fetched, l.recordsOrigin = number(bytes.TrimSuffix(fromOrigin, []byte(")"))), true
	}
	if string(method) == "GET" && (string(status) == "200" || string(status) == "206") {
		l.served = number(size)
	}
	return l, true
}

func cutWord(text []byte) (word, rest []byte) {
	word, rest, _ = bytes.Cut(text, []byte(" "))
	return word, rest
}

// number takes "-" for 0, as logs mean it.
func number(text []byte) float64 {
	n, err := strconv.ParseUint(string(text), 10, 50)
	if err != nil {
		return 0
	}
	return float64(n)
}

const withPassword = "a password"

var (
	headersOfLine = regexp.MustCompile(`" (\S+) "([^"]*)" "([^"]*)"(?: (\S+))?\s*$`)
	forbidding    = regexp.MustCompile(`no-store|private|no-cache`)
	lifetimes     = []*regexp.Regexp{regexp.MustCompile(`s-maxage=(\d+)`), regexp.MustCompile(`max-age=(\d+)`)}
	varyingByUser = regexp.MustCompile(`cookie|user-agent|authorization|referer|\*`)
)

// refusal says why what was fetched could not be kept for other viewers, if the line
// shows that. It is in our own words, never the log's.
func (l line) refusal() string {
	if l.fetched == 0 {
		return ""
	}
	// The last fields are short, and the user agent before them is not.
	const tail = 256
	fields := headersOfLine.FindStringSubmatch(strings.ToLower(string(l.rest[max(0, len(l.rest)-tail):])))
	if fields == nil {
		return ""
	}
	cacheStatus, control, vary, last := fields[1], fields[2], fields[3], fields[4]
	switch {
	case cacheStatus == "bypass":
		return withPassword
	case forbidding.MatchString(control):
		return "Cache-Control: " + forbidding.FindString(control)
	case last == "set-cookie":
		return "Set-Cookie"
	case varyingByUser.MatchString(vary):
		return "Vary: " + varyingByUser.FindString(vary)
	case isShortLived(control):
		return "a lifetime of under ten minutes"
	}
	return ""
}

func isShortLived(control string) bool {
	const short = 600
	for _, lifetime := range lifetimes {
		if found := lifetime.FindStringSubmatch(control); found != nil {
			seconds, err := strconv.Atoi(found[1])
			return err == nil && seconds < short
		}
	}
	return false
}
