package trait

import (
	"strings"
	"unicode/utf8"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

// price is the codec of an amount, which is 0 if it was not given.
func price(at func(*Setup) *float64) codec {
	text := func(s *Setup) string {
		if *at(s) == 0 {
			return ""
		}
		return units.ExactNumber(*at(s))
	}
	return codec{func(s *Setup, text string) (err error) {
		*at(s), err = units.Number(strings.Trim(text, "$€£ "))
		return err
	}, text, text}
}

func parseCurrency(s *Setup, text string) error {
	const longest = 12
	s.Currency = strings.TrimSpace(text)
	if utf8.RuneCountInString(s.Currency) > longest {
		return badinput.Errorf("%q is too long for a currency; give a label such as EUR", text)
	}
	return nil
}

func currencyText(s *Setup) string { return s.Currency }

func parseTarget(s *Setup, text string) error {
	parse := units.Number
	if strings.Contains(text, "%") {
		parse = units.Share
	}
	value, err := parse(text)
	s.Target = &value
	return err
}

func targetText(s *Setup) string {
	if s.Target == nil {
		return ""
	}
	return units.ExactNumber(*s.Target)
}
