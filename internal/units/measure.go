package units

import (
	"math"
	"regexp"
	"strings"
	"time"

	"cacheadvisor/internal/badinput"
)

var byteUnit = regexp.MustCompile(`^(?:([kmgtpe])(i?))?(?:b|bytes?)?$`)

// prefix returns the factor of k, M, G and so on, in powers of 1024 if binary.
func prefix(letter string, binary bool) float64 {
	if letter == "" {
		return 1
	}
	base := 1000.0
	if binary {
		base = 1024
	}
	return math.Pow(base, float64(strings.Index("kmgtpe", strings.ToLower(letter))+1))
}

// Bytes reads a size such as 600MB (600·10⁶), 1.5 TiB or a bare whole number.
func Bytes(text string) (int64, error) {
	const want = "a size such as 600MB or 1.5 TiB"
	_, unit, ok := split(text)
	if ok && unit == "" {
		bytes, err := Count(text)
		if err != nil {
			return 0, notA(text, want)
		}
		return bytes, nil
	}
	value, unit, err := parse(text, want)
	if err != nil {
		return 0, err
	}
	parts := byteUnit.FindStringSubmatch(strings.ToLower(unit))
	if parts == nil {
		return 0, notA(text, want)
	}
	return whole(text, value*prefix(parts[1], parts[2] != ""))
}

// BytesOrShare reads a size, or a share if the text ends in a percent sign.
func BytesOrShare(text string) (bytes int64, share float64, err error) {
	if strings.HasSuffix(strings.TrimSpace(text), "%") {
		share, err = Share(text)
		return 0, share, err
	}
	value, err := Number(text)
	if err == nil && value > 0 && value < 1 {
		return 0, 0, badinput.Errorf("%q has no unit: do you mean %s?", text, ExactShare(value))
	}
	bytes, err = Bytes(text)
	return bytes, 0, err
}

var rateUnit = regexp.MustCompile(`^(?i:([kmgt])(i?))?((?i:bits?|bytes?|b))?(?i:(ps|/s|/sec))?$`)

// Bitrate reads 2Mbps, 1.5 Mbit/s or 200MB/s, and returns bits a second.
func Bitrate(text string) (float64, error) {
	const want = "a rate such as 2Mbps or 200MB/s"
	value, unit, err := parse(text, want)
	if err != nil {
		return 0, err
	}
	parts := rateUnit.FindStringSubmatch(unit)
	if parts == nil {
		return 0, notA(text, want)
	}
	letter, binary, noun, perSecond := parts[1], parts[2] != "", parts[3], parts[4]
	switch {
	case unit == "" && value > 0 && value < 1000:
		return 0, badinput.Errorf("%q has no unit: do you mean %gMbps or %gkbps?", text, value, value)
	case noun == "b" && perSecond == "/s" && strings.ContainsAny(letter, "mgt"): // mb/s, typed with no care for case
		letter = strings.ToUpper(letter)
		return 0, badinput.Errorf("%q could be %g%sbps (bits) or %g%sB/s (bytes): which do you mean?",
			text, value, letter, value, letter)
	}
	value *= prefix(letter, binary)
	// MBPS is Mbps in capitals, and so bits.
	inBytes := noun == "B" && perSecond != "PS" || strings.HasPrefix(strings.ToLower(noun), "byte")
	if inBytes {
		value *= 8
	}
	return value, checkRange(text, value)
}

const day = 86400

var timeUnits = map[string]float64{
	"ms": 0.001,
	"s":  1, "sec": 1, "second": 1,
	"m": 60, "min": 60, "minute": 60,
	"h": 3600, "hr": 3600, "hour": 3600,
	"d": day, "day": day,
	"w": 7 * day, "week": 7 * day,
	"mo": 30 * day, "month": 30 * day,
	"y": 365 * day, "year": 365 * day,
}

// Seconds reads a length of time such as 2s, 36h, 7d, 1h30m or 3 months.
func Seconds(text string) (float64, error) {
	const want = "a length of time such as 90s, 24h or 7d"
	duration, err := time.ParseDuration(strings.TrimSpace(text))
	if err == nil && duration >= 0 {
		return duration.Seconds(), nil
	}
	value, unit, err := parse(text, want)
	if err != nil {
		return 0, err
	}
	if unit == "" {
		return 0, badinput.Errorf("%q has no unit: do you mean %gs, %gh or %gd?", text, value, value, value)
	}
	unit = strings.ToLower(unit)
	for _, name := range []string{unit, strings.TrimSuffix(unit, "s")} {
		if factor, ok := timeUnits[name]; ok {
			return value * factor, checkRange(text, value*factor)
		}
	}
	return 0, notA(text, want)
}
