package trait

import (
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// Complete gives traits from a program the defaults of the command line. Zero is a
// real value of several traits, so traits that are valid as they stand are kept.
func Complete(t model.Traits) (model.Traits, error) {
	if Check(t) == nil {
		_, t.Recency, _ = workload.ParseRecency(t.Recency)
		_, t.Popularity, _ = workload.ParseShape(t.Popularity)
		return t, nil
	}
	if t.Objects < 1 {
		return t, Check(t)
	}
	given, zero := Setup{Traits: t}, Setup{}
	answers := Answers{}
	for _, field := range Fields {
		if text := field.exact(&given); text != field.exact(&zero) {
			answers[field.Name] = text
		}
	}
	setup, err := answers.Resolve()
	if err != nil {
		return t, badinput.Errorf("%w", err)
	}
	return setup.Traits, nil
}
