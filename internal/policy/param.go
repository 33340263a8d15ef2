package policy

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

// A Param is one parameter of a policy.
type Param struct {
	Name, Default, Help string
	// Try lists the values that tuning compares.
	Try   []string
	parse func(string) (value, error)
}

// A value is a parsed parameter, with its standard spelling.
type value struct {
	text   string
	number float64
	length length
}

// A length is a number of bytes or a share of a video; zero means none.
type length struct {
	bytes int64
	share float64
}

// of resolves the length for a video, to all of it if there is none.
func (l length) of(size int64) int64 {
	switch {
	case l.bytes > 0:
		return min(l.bytes, size)
	case l.share > 0:
		return min(size, max(1, int64(math.Ceil(l.share*float64(size)))))
	}
	return size
}

func (p Param) fallback() value {
	parsed, _ := p.parse(p.Default) // a test parses every default
	return parsed
}

func (p Param) try(values ...string) Param {
	p.Try = values
	return p
}

func oneOf(name, help string, choices ...string) Param {
	return Param{Name: name, Default: choices[0], Help: help + ": " + strings.Join(choices, ", "), parse: func(text string) (value, error) {
		if text = strings.ToLower(text); !slices.Contains(choices, text) {
			return value{}, badinput.Errorf("%q is not one of %s", text, strings.Join(choices, ", "))
		}
		return value{text: text}, nil
	}}
}

func numeric(name, fallback, help string, low, high float64, parse func(string) (float64, error), exact func(float64) string) Param {
	return Param{Name: name, Default: fallback, Help: help, parse: func(text string) (value, error) {
		number, err := parse(text)
		if err == nil && (number < low || number > high) {
			err = badinput.Errorf("%q is out of range; give %s to %s", text, exact(low), exact(high))
		}
		return value{text: exact(number), number: number}, err
	}}
}

func whole(name string, fallback, low, high int, help string) Param {
	return numeric(name, strconv.Itoa(fallback), help, float64(low), float64(high), func(text string) (float64, error) {
		count, err := units.Count(text)
		return float64(count), err
	}, units.ExactNumber)
}

func number(name, fallback string, high float64, help string) Param {
	return numeric(name, fallback, help, 0, high, units.Number, units.ExactNumber)
}

func share(name, fallback, help string) Param {
	return numeric(name, fallback, help, 0, 1, units.Share, units.ExactShare)
}

// size is a parameter in bytes, of at least minimum. It may be "0" if that is
// its default, and a share of the video if shares is set.
func size(name, fallback string, minimum int64, shares bool, help string) Param {
	return Param{Name: name, Default: fallback, Help: help, parse: func(text string) (value, error) {
		bytes, part, err := units.BytesOrShare(text)
		switch {
		case err != nil:
			return value{}, err
		case part >= 0.001 && part <= 1 && shares:
			return value{text: units.ExactShare(part), length: length{share: part}}, nil
		case part == 0 && bytes == 0 && fallback == "0":
			return value{text: "0"}, nil
		case bytes >= minimum && bytes <= 1<<40:
			return value{text: units.ExactBytes(bytes), length: length{bytes: bytes}}, nil
		case shares:
			return value{}, badinput.Errorf("%q is out of range; give %s to 1TiB, or 0.1%% to 100%% of a video", text, units.ExactBytes(minimum))
		}
		return value{}, badinput.Errorf("%q is out of range; give a size from %s to 1TiB", text, units.ExactBytes(minimum))
	}}
}
