// Package units reads quantities the way people type them (250k, 1,000,000,
// 1.5 TB, 30 %, 0,8) and writes them back. Text with two readings is refused
// with a question that offers both, never guessed at.
package units

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"cacheadvisor/internal/badinput"
)

var (
	quantity = regexp.MustCompile(`^([-+]?[0-9.,]*[0-9][.]?(?:[eE][-+]?[0-9]+)?)(.*)$`)
	// 1,500 and 1.500 may each be a whole number or have decimals.
	oneComma = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2},[0-9]{3}$`)
	onePoint = regexp.MustCompile(`^[1-9][0-9]{0,2}\.[0-9]{3}$`)
	// 1,000,000 and 1.000.000 and 1 000 are grouped in thousands.
	byCommas = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2}(,[0-9]{2,3})*,[0-9]{3}(\.[0-9]+)?$`)
	byPoints = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2}((\.[0-9]{3}){2,}|(\.[0-9]{3})+,[0-9]+)$`)
	byBlanks = regexp.MustCompile(`[0-9][\s\pZ_'’][0-9]{3}($|[^0-9])`)
	// 1 5 is two numbers.
	twoGroups = regexp.MustCompile(`[0-9][\s\pZ]+[0-9]`)
)

// split parts text into its digits and its unit, without spaces.
func split(text string) (digits, unit string, ok bool) {
	if twoGroups.MatchString(text) && !byBlanks.MatchString(text) {
		return "", "", false
	}
	parts := quantity.FindStringSubmatch(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_'’", r) {
			return -1
		}
		return r
	}, text))
	if parts == nil {
		return "", "", false
	}
	return parts[1], parts[2], true
}

// parse reads a number and its unit. want describes valid input for the error.
func parse(text, want string) (value float64, unit string, err error) {
	digits, unit, ok := split(text)
	switch {
	case !ok:
		return 0, "", notA(text, want)
	case oneComma.MatchString(digits):
		asWhole := strings.ReplaceAll(digits, ",", "")
		asDecimal := strings.TrimRight(strings.TrimRight(strings.ReplaceAll(digits, ",", "."), "0"), ".")
		return 0, "", badinput.Errorf("%q could be %s%s or %s%s: which do you mean?",
			text, asWhole, unit, asDecimal, unit)
	case byCommas.MatchString(digits):
		digits = strings.ReplaceAll(digits, ",", "")
	case byPoints.MatchString(digits):
		digits = strings.ReplaceAll(digits, ".", "")
	}
	value, err = strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	if err != nil || math.IsInf(value, 0) {
		return 0, "", notA(text, want)
	}
	if value < 0 {
		return 0, "", badinput.Errorf("%q is negative; give %s", text, want)
	}
	return value, unit, nil
}

func notA(text, want string) error { return badinput.Errorf("%q is not %s", text, want) }

// Number reads a plain number that is not negative.
func Number(text string) (float64, error) {
	const want = "a number such as 0.8"
	value, unit, err := parse(text, want)
	if err == nil && unit != "" {
		err = notA(text, want)
	}
	return value, err
}

var countUnits = map[string]float64{
	"": 1, "k": 1e3, "thousand": 1e3, "m": 1e6, "million": 1e6, "g": 1e9, "b": 1e9, "bn": 1e9, "billion": 1e9,
}

// Count reads a whole number such as 4000, 250k or 1,000,000.
func Count(text string) (int64, error) {
	const want = "a whole number such as 4000, 250k or 1,000,000"
	digits, unit, _ := split(text)
	if unit == "" && oneComma.MatchString(digits) {
		text = strings.ReplaceAll(digits, ",", "") // a count has no decimals
	} else if unit == "" && onePoint.MatchString(digits) {
		return 0, badinput.Errorf("%q has a decimal point: do you mean %s?", text, strings.ReplaceAll(digits, ".", ""))
	}
	value, unit, err := parse(text, want)
	if err != nil {
		return 0, err
	}
	factor, ok := countUnits[strings.ToLower(unit)]
	value *= factor
	if !ok || math.Abs(value-math.Round(value)) > 1e-4 {
		return 0, notA(text, want)
	}
	return whole(text, value)
}

func checkRange(text string, value float64) error {
	if value > 4e18 {
		return badinput.Errorf("%q is too large; check the number and its unit", text)
	}
	return nil
}

func whole(text string, value float64) (int64, error) {
	if err := checkRange(text, value); err != nil {
		return 0, err
	}
	return int64(math.Round(value)), nil
}

// Share reads 30%, or a fraction such as 0.3. A bare number above 1 can only
// be a percentage.
func Share(text string) (float64, error) {
	const want = "a share such as 30% or 0.3"
	value, unit, err := parse(text, want)
	switch {
	case err != nil:
		return 0, err
	case unit == "%" || strings.EqualFold(unit, "percent") || unit == "" && value > 1:
		// Through text, so that 7% and 0.07 are the same float.
		return strconv.ParseFloat(strconv.FormatFloat(value/100, 'g', 12, 64), 64)
	case unit == "":
		return value, nil
	}
	return 0, notA(text, want)
}

// Fraction is Share for values that cannot exceed 100%.
func Fraction(text string) (float64, error) {
	share, err := Share(text)
	if err == nil && share > 1 {
		err = badinput.Errorf("%q is more than 100%%", text)
	}
	return share, err
}
