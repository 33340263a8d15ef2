package units

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"

	"cacheadvisor/model"
)

// The Exact functions write text that reads back to the same value, for
// commands and files. The Show functions round, for people.

// ExactNumber writes a number without an exponent or float noise.
func ExactNumber(value float64) string { return digits(value, 12) }

func digits(value float64, significant int) string {
	return strconv.FormatFloat(Round(value, significant), 'f', -1, 64)
}

// Round keeps the given number of significant digits.
func Round(value float64, significant int) float64 {
	text := strconv.FormatFloat(value, 'g', significant, 64)
	rounded, _ := strconv.ParseFloat(text, 64) // it was just formatted
	return rounded
}

// ExactShare writes a fraction as a percentage.
func ExactShare(share float64) string { return ExactNumber(share*100) + "%" }

// ExactBytes writes a size in whichever unit makes it shortest.
func ExactBytes(bytes int64) string {
	best := strconv.FormatInt(bytes, 10) + "B"
	for _, unit := range []string{"kB", "MB", "GB", "TB", "PB", "KiB", "MiB", "GiB", "TiB"} {
		binary := len(unit) == 3
		size := int64(prefix(unit[:1], binary))
		exact := bytes%size == 0 || !binary && bytes%(size/1000) == 0 // a decimal unit may have three decimals
		text := ExactNumber(float64(bytes)/float64(size)) + unit
		if exact && bytes >= size && len(text) <= len(best) {
			best = text
		}
	}
	return best
}

// ExactBitrate writes bits a second.
func ExactBitrate(bits float64) string { return ExactNumber(bits/1e6) + "Mbps" }

// ExactSeconds writes a length of time in the largest unit that divides it.
func ExactSeconds(seconds float64) string {
	for _, unit := range []string{"d", "h", "min"} {
		if seconds > 0 && math.Mod(seconds, timeUnits[unit]) == 0 {
			return ExactNumber(seconds/timeUnits[unit]) + unit
		}
	}
	return ExactNumber(seconds) + "s"
}

// ShowCount writes a count with thousands separators.
func ShowCount[N int | int64](count N) string { return humanize.Comma(int64(count)) }

// ShowBytes writes a size to three significant digits.
func ShowBytes[N int64 | float64](bytes N) string {
	value, letter := humanize.ComputeSI(Round(float64(bytes), 3))
	return digits(value, 3) + " " + letter + "B"
}

// ShowShare writes a fraction as a percentage to three significant digits.
func ShowShare(share float64) string { return digits(share*100, 3) + "%" }

// ShowBitrate writes bits a second.
func ShowBitrate(bits float64) string {
	value, letter := humanize.ComputeSI(Round(bits, 3))
	return digits(value, 3) + " " + letter + "bit/s"
}

// ShowSeconds writes a length of time in a unit that suits it.
func ShowSeconds(seconds float64) string {
	for _, unit := range []string{"year", "day", "hour", "minute"} {
		if seconds >= 2*timeUnits[unit] {
			return fmt.Sprintf("%s %ss", digits(seconds/timeUnits[unit], 3), unit)
		}
	}
	return digits(seconds, 3) + " s"
}

// ShowScore writes a metric's value: a percentage, except for the balance factor.
func ShowScore(metric model.Metric, value float64) string {
	switch {
	case metric != model.BF && value > 0 && value < 0.01:
		return strconv.FormatFloat(100*value, 'f', 2, 64) + "%"
	case metric != model.BF:
		return strconv.FormatFloat(100*value, 'f', 1, 64) + "%"
	case value >= 100:
		return strconv.FormatFloat(value, 'f', 0, 64)
	case value >= 1:
		return strconv.FormatFloat(value, 'f', 2, 64)
	}
	return strconv.FormatFloat(value, 'f', 3, 64)
}
