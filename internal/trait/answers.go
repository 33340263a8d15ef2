package trait

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// Answers holds the text that a user gave for each field, by name.
type Answers map[string]string

// A FieldError says which answer is wrong.
type FieldError struct {
	Field string
	Err   error
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Err.Error() }
func (e *FieldError) Unwrap() error { return e.Err }

// With returns the answers with others laid over them.
func (a Answers) With(others Answers) Answers {
	merged := Answers{}
	maps.Copy(merged, a)
	maps.Copy(merged, others)
	return merged
}

// Resolve parses the answers and fills in defaults. With no "objects", the
// workload is not checked as a whole. On an error, which is a *FieldError, the
// fields before the wrong one are set.
func (a Answers) Resolve() (s Setup, err error) {
	a, err = a.withoutTimes()
	if err != nil {
		return s, err
	}
	for _, field := range Fields {
		text, given := a[field.Name]
		if !given {
			text = field.Default
		}
		var err error
		if given || text != "" {
			err = field.parse(&s, text)
		}
		if err == nil && s.Objects > 0 {
			err = s.settle(field.Name, given)
		}
		if err != nil {
			return s, &FieldError{field.Name, err}
		}
	}
	s.Traits = normal(s.Traits)
	err = s.settleDelivery(a)
	return s, err
}

// settle derives or checks a field that depends on those before it.
func (s *Setup) settle(name string, given bool) error {
	switch name {
	case "requests":
		if !given {
			s.Requests = 10 * s.Objects
		}
		if s.Requests < s.Objects {
			return badinput.Errorf("%s views cannot cover %s videos; "+
				"count only videos that were viewed, or give more requests",
				units.ShowCount(s.Requests), units.ShowCount(s.Objects))
		}
	case "period":
		if !given {
			s.Period = 4 * float64(s.Requests)
		}
	case "cacheable":
		repeated := int64(math.Round(float64(s.Objects) * s.Cacheable))
		if s.Requests < s.Objects+repeated {
			most := math.Floor(1000*float64(s.Requests-s.Objects)/float64(s.Objects)) / 1000
			return badinput.Errorf("viewing %s of %s videos twice takes %s requests, not %s; "+
				"give more requests, or cacheable of at most %s",
				units.ShowShare(s.Cacheable), units.ShowCount(s.Objects),
				units.ShowCount(s.Objects+repeated), units.ShowCount(s.Requests),
				units.ExactShare(most))
		}
		if repeated == 0 && s.Requests > s.Objects {
			return badinput.Errorf("with more requests than videos, some video is viewed twice; " +
				"raise cacheable, or make requests equal objects")
		}
	case "video-size":
		if s.CatalogueBytes() > 1e18 {
			return badinput.Errorf("the catalogue would exceed an exabyte; check the size's unit")
		}
	}
	return nil
}

// normal zeroes traits that have no effect, so that equal workloads compare equal.
func normal(t model.Traits) model.Traits {
	if t.Drift < 2 {
		t.Drift, t.DriftEvery = 0, 0
	}
	if t.Sites < 2 {
		t.Sites, t.SiteShift, t.SiteSkew = 0, 0, 0
	}
	return t
}

// Answers writes the setup back as text, leaving out what is unset and the
// minor fields that have their defaults.
func (s Setup) Answers() Answers {
	s.Sites = max(s.Sites, 1)
	answers := Answers{}
	for _, field := range Fields {
		text := field.exact(&s)
		var unset bool
		switch {
		case text == "", !field.OfCache && s.Objects == 0:
			unset = true
		case field.Name == "drift-every":
			unset = s.Drift == 0
		case field.Name == "startup":
			unset = s.Startup == 0
		case field.Name == "segment":
			unset = s.Segment == 0
		case field.Name == "bitrate":
			unset = s.Ladder != ""
		case field.Name == "ram":
			unset = s.RAM == 0
		case field.Name == "shield":
			unset = s.Shield == 0
		}
		goesWithoutSaying := field.Minor && text == field.Default
		if !unset && !goesWithoutSaying {
			answers[field.Name] = text
		}
	}
	return answers
}

// Check refuses traits that no workload can have.
func Check(t model.Traits) error {
	if t.Objects < 1 {
		return badinput.Errorf("objects: give the number of distinct videos, at least 1")
	}
	_, err := Setup{Traits: t}.Answers().Resolve()
	return err
}

// Flags writes the answers as command-line arguments.
func (a Answers) Flags() []string {
	var flags []string
	for _, field := range Fields {
		if text, ok := a[field.Name]; ok {
			flags = append(flags, "--"+field.Name, text)
		}
	}
	return flags
}

// Names lists the fields for which keep is true.
func Names(keep func(Field) bool) []string {
	var names []string
	for _, field := range Fields {
		if keep(field) {
			names = append(names, field.Name)
		}
	}
	return names
}

// Defaulted describes the main traits that were not given, with their defaults.
func (a Answers) Defaulted(s Setup) []string {
	var assumed []string
	for _, field := range Fields {
		_, given := a[field.Name]
		if !given && !field.OfCache && !field.Minor {
			assumed = append(assumed, fmt.Sprintf("%s %s", field.Name, field.Show(s)))
		}
	}
	return slices.Clip(assumed)
}
