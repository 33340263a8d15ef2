package policy

import (
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/units"
)

// A Param is one parameter of a policy.
type Param struct {
	Name, Default, Help string
	// Try lists the values that tuning compares.
	Try   []string
	parse parser
}

type parser func(text string) (value, error)

// A value is a parsed parameter, with its standard spelling.
type value struct {
	text   string
	number float64
	length sim.Length
}

func (p Param) fallback() value {
	parsed, _ := p.parse(p.Default) // a test parses every default
	return parsed
}

// try sets the values that tuning compares.
func (p Param) try(values ...string) Param {
	p.Try = values
	return p
}

// oneOf is a parameter whose default is its first choice.
func oneOf(name, help string, choices ...string) Param {
	list := strings.Join(choices, ", ")
	return Param{Name: name, Default: choices[0], Help: help + ": " + list, parse: func(text string) (value, error) {
		text = strings.ToLower(text)
		if !slices.Contains(choices, text) {
			return value{}, badinput.Errorf("%q is not one of %s", text, list)
		}
		return value{text: text}, nil
	}}
}

// between reads a number from low to high, which exact gives its standard spelling.
func between(low, high float64, parse func(string) (float64, error), exact func(float64) string) parser {
	return func(text string) (value, error) {
		number, err := parse(text)
		if err != nil {
			return value{}, err
		}
		if number < low || number > high {
			return value{}, badinput.Errorf("%q is out of range; give %s to %s", text, exact(low), exact(high))
		}
		return value{text: exact(number), number: number}, nil
	}
}

func whole(name string, fallback, low, high int, help string) Param {
	count := func(text string) (float64, error) {
		count, err := units.Count(text)
		return float64(count), err
	}
	parse := between(float64(low), float64(high), count, units.ExactNumber)
	return Param{Name: name, Default: strconv.Itoa(fallback), Help: help, parse: parse}
}

func number(name, fallback string, high float64, help string) Param {
	return Param{Name: name, Default: fallback, Help: help, parse: between(0, high, units.Number, units.ExactNumber)}
}

func share(name, fallback, help string) Param {
	return Param{Name: name, Default: fallback, Help: help, parse: between(0, 1, units.Share, units.ExactShare)}
}

// size is a parameter in bytes, of at least minimum. It may be "0" if that is its default.
func size(name, fallback string, minimum int64, help string) Param {
	return Param{Name: name, Default: fallback, Help: help, parse: lengths(minimum, fallback == "0", false)}
}

// sizeOrShare is a size that may also be a share of the video.
func sizeOrShare(name, fallback string, minimum int64, help string) Param {
	return Param{Name: name, Default: fallback, Help: help, parse: lengths(minimum, fallback == "0", true)}
}

func lengths(minimum int64, allowZero, allowShare bool) parser {
	return func(text string) (value, error) {
		bytes, part, err := units.BytesOrShare(text)
		switch {
		case err != nil:
			return value{}, err
		case allowShare && part >= 0.001 && part <= 1:
			return value{text: units.ExactShare(part), length: sim.Length{Share: part}}, nil
		case allowZero && part == 0 && bytes == 0:
			return value{text: "0"}, nil
		case bytes >= minimum && bytes <= 1<<40:
			return value{text: units.ExactBytes(bytes), length: sim.Length{Bytes: bytes}}, nil
		}
		least := units.ExactBytes(minimum)
		if allowShare {
			return value{}, badinput.Errorf("%q is out of range; give %s to 1TiB, or 0.1%% to 100%% of a video",
				text, least)
		}
		return value{}, badinput.Errorf("%q is out of range; give a size from %s to 1TiB", text, least)
	}
}
