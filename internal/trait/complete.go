package trait

import (
	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

// Complete gives traits from a program the defaults of the command line. Zero is a
// real value of several traits, so traits that are valid as they stand are kept.
func Complete(t model.Traits) (model.Traits, error) {
	if Check(t) == nil {
		return standard(t), nil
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

// standard gives valid traits the spellings and derived values that Resolve would.
func standard(t model.Traits) model.Traits {
	setup, _ := Setup{Traits: t}.Answers().Resolve() // they were checked
	t.Recency, t.Popularity = setup.Recency, setup.Popularity
	t.Delivery, t.Segment, t.Ladder = setup.Delivery, setup.Segment, setup.Ladder
	if t.Ladder != "" {
		t.Bitrate = setup.Bitrate
	}
	return t
}
