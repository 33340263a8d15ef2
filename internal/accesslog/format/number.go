package format

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"cacheadvisor/internal/units"
)

// A dimension is what a number measures.
type dimension uint8

const (
	unitless dimension = iota
	seconds
	bytesUnit
	share
	rate
)

// A unit is a multiple of a second, a byte, a whole video or a bit a second.
type unit struct {
	of     dimension
	factor float64
}

var unitNames = func() map[string]unit {
	all := map[string]unit{}
	for names, u := range map[string]unit{
		"ns nanos nanoseconds": {seconds, 1e-9}, "us µs micros microseconds": {seconds, 1e-6},
		"ms msec millis milliseconds": {seconds, 1e-3}, "s sec secs second seconds": {seconds, 1},
		"min mins minutes": {seconds, 60}, "h hours": {seconds, 3600},
		"b byte bytes": {bytesUnit, 1}, "kb": {bytesUnit, 1e3}, "mb": {bytesUnit, 1e6}, "gb": {bytesUnit, 1e9},
		"kib": {bytesUnit, 1 << 10}, "mib": {bytesUnit, 1 << 20}, "gib": {bytesUnit, 1 << 30},
		"% pct percent percentage": {share, 0.01}, "ratio fraction frac": {share, 1}, "share": {share, 0},
		"bps": {rate, 1}, "kbps": {rate, 1e3}, "mbps": {rate, 1e6},
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = u
		}
	}
	return all
}()

// scale is the factor, or 1 where none is known.
func (u unit) scale() float64 {
	if u.factor == 0 {
		return 1
	}
	return u.factor
}

func (u unit) suits(f field) bool {
	switch f {
	case fTime, fLength, fElapsed:
		return u.of == seconds
	case fSize, fBytes:
		return u.of == bytesUnit
	case fWatched, fOffset:
		return u.of != rate
	}
	return f == fBitrate && u.of == rate
}

// maxBytes is far above any video, and low enough for sums not to overflow.
const maxBytes = 1e13

// integer reads up to 18 digits and nothing else.
func integer(text []byte) (value int64, ok bool) {
	for _, c := range text {
		c -= '0'
		if c > 9 {
			return 0, false
		}
		value = value*10 + int64(c)
	}
	return value, len(text) > 0 && len(text) <= 18
}

// amount reads a field in its dimension's base unit. A unit in the cell, as in
// 45%, 600 MB or 01:02:03, overrides the column's. An empty cell is 0.
func (r *row) amount(f field) (value float64, of dimension, ok bool) {
	text, u := r.get(f), r.units[f]
	u.factor = u.scale()
	whole, ok := integer(text)
	if ok || len(text) == 0 {
		return float64(whole) * u.factor, u.of, true
	}
	if value, ok := decimal(text, r.decimalComma); ok {
		return value * u.factor, u.of, true
	}
	if isMissing(text) {
		return 0, u.of, true
	}
	value, own := withUnit(text, r.decimalComma)
	return value * own.factor, own.of, own.of != unitless && own.suits(f)
}

func isMissing(text []byte) bool {
	switch strings.ToLower(string(text)) {
	case "null", "na", "n/a", "#n/a", "nan", "none", `\n`:
		return true
	}
	return false
}

// decimal reads a number that is not negative, with any thousands separators.
func decimal(text []byte, decimalComma bool) (float64, bool) {
	point, group := byte('.'), byte(',')
	if decimalComma {
		point, group = group, point
	}
	digits := make([]byte, 0, 32)
	for i := 0; i < len(text); i++ {
		c, rest := text[i], text[i+1:]
		switch {
		case isDigit(c), c|0x20 == 'e', c == '+', c == '-' && i > 0:
			digits = append(digits, c)
		case c == point:
			digits = append(digits, '.')
		case c >= 0x80 && len(rest) > 0 && rest[0] >= 0x80: // the start of a no-break space
		case i > 0 && partsThousands(c, group) && startsGroup(rest):
		default:
			return 0, false
		}
	}
	value, err := strconv.ParseFloat(string(digits), 64)
	return value, err == nil
}

// partsThousands knows the marks that may stand between groups of digits.
func partsThousands(c, group byte) bool {
	return c == group || c == ' ' || c == '\'' || c == '_' || c >= 0x80
}

// startsGroup accepts three digits, or the two of Indian grouping.
func startsGroup(text []byte) bool {
	n := leadingDigits(text)
	return n == 3 || n == 2 && len(text) > 2 && text[2] == ','
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func leadingDigits(text []byte) (n int) {
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

// withUnit reads a number that brings its unit. The unit is zero on failure.
func withUnit(text []byte, decimalComma bool) (value float64, u unit) {
	parts := bytes.Split(text, []byte(":"))
	if len(parts) == 2 || len(parts) == 3 { // 02:03 or 01:02:03
		for _, part := range parts {
			number, ok := decimal(part, bytes.IndexByte(part, ',') >= 0)
			if !ok {
				return 0, unit{}
			}
			value = value*60 + number
		}
		return value, unitNames["s"]
	}
	end := bytes.LastIndexAny(text, "0123456789") + 1
	if value, ok := decimal(text[:end], decimalComma); ok {
		if u, ok := unitNames[plain(string(text[end:]))]; ok {
			return value, u
		}
	}
	spelled := strings.TrimPrefix(strings.ToLower(strings.ReplaceAll(string(text), " ", "")), "pt")
	if value, err := units.Seconds(spelled); err == nil {
		return value, unitNames["s"]
	}
	return 0, unit{}
}

// These sort numbers by their decimal mark: it can only be a comma, only a point, or either, as in 1,234.
var (
	onlyComma = regexp.MustCompile(`^(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+|` +
		`[\d.]+\.\d{3},\d+|\d+(\.\d{3}){2,})(\D*|[eE].*)$`)
	onlyPoint = regexp.MustCompile(`^(\d+\.(\d{1,2}|\d{4,})|(0|\d{4,})\.\d+|` +
		`[\d,]+,\d{3}\.\d+|\d+(,\d{2,3})+,\d{3})(\D*|[eE].*)$`)
	eitherWay = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}\D*$`)
)
