package trait

import (
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

// A codec reads a field into a Setup, writes it back exactly, and shows it.
type codec struct {
	parse       func(*Setup, string) error
	exact, show func(*Setup) string
}

// bounded is the codec of a number from low to high, which at finds in a Setup.
func bounded[T int64 | float64](
	at func(*Setup) *T, parse func(string) (T, error), exact, show func(T) string, low, high T,
) codec {
	return codec{
		parse: func(s *Setup, text string) (err error) {
			*at(s), err = parse(text)
			if err == nil && (*at(s) < low || *at(s) > high) {
				err = badinput.Errorf("%q is out of range; give a value from %s to %s", text, exact(low), show(high))
			}
			return err
		},
		exact: func(s *Setup) string { return exact(*at(s)) },
		show:  func(s *Setup) string { return show(*at(s)) },
	}
}

func count(at func(*Setup) *int64, low, high int64) codec {
	exact := func(n int64) string { return strconv.FormatInt(n, 10) }
	return bounded(at, units.Count, exact, units.ShowCount[int64], low, high)
}

func share(at func(*Setup) *float64, high float64) codec {
	return bounded(at, units.Share, units.ExactShare, showShare, 0, high)
}

// showShare does not round a share up to 100%.
func showShare(share float64) string {
	if share > 0.999 && share < 1 {
		return units.ExactShare(share)
	}
	return units.ShowShare(share)
}

func seconds(at func(*Setup) *float64, low, high float64) codec {
	return bounded(at, units.Seconds, units.ExactSeconds, units.ShowSeconds, low, high)
}

func bitrate(at func(*Setup) *float64, low float64) codec {
	return bounded(at, units.Bitrate, units.ExactBitrate, units.ShowBitrate, low, 1e15)
}

func choice[T ~string](at func(*Setup) *T, choices ...T) codec {
	names := make([]string, len(choices))
	for i, name := range choices {
		names[i] = string(name)
	}
	text := func(s *Setup) string { return string(*at(s)) }
	return codec{func(s *Setup, text string) error {
		*at(s) = T(strings.ToLower(strings.TrimSpace(text)))
		if !slices.Contains(choices, *at(s)) {
			hint := badinput.DidYouMean(text, names)
			return badinput.Errorf("%q is not one of %s%s", text, strings.Join(names, ", "), hint)
		}
		return nil
	}, text, text}
}
