package policy

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/sim"
)

// An Entry describes one policy.
type Entry struct {
	Name, Description, Source string
	Params                    []Param
	// Set is the named set that holds the policy, besides "all".
	Set string
	// Also lists settings that compete beside the default one, as "key=value:…".
	Also []string
	// Bound marks a policy that knows the future; Topology, one that lays out
	// several sites. Neither is in any set.
	Bound, Topology bool

	build func(Spec) sim.Factory
	check func(Spec) error
	// fitStart names the parameter, and its value, with which the policy keeps a
	// prefix of so many bytes.
	fitStart func(s Spec, bytes int64) (key string, value int64)
}

// A Spec is a policy with a value for each of its parameters.
type Spec struct {
	*Entry
	// Text is the spec as it was asked for.
	Text   string
	values map[string]value
}

// Parse reads "name" or "name:key=value:key=value".
func Parse(text string) (Spec, error) {
	text = strings.TrimSpace(text)
	parts := strings.Split(text, ":")
	name := strings.ToLower(strings.TrimSpace(parts[0]))
	at := slices.IndexFunc(Table(), func(e *Entry) bool { return e.Name == name })
	if at < 0 {
		return Spec{}, badinput.Errorf("there is no policy %q%s; `cacheadvisor policies` lists them",
			parts[0], badinput.DidYouMean(name, Names()))
	}
	spec := Spec{Entry: Table()[at], Text: text, values: map[string]value{}}
	for _, part := range parts[1:] {
		key, setting, _ := strings.Cut(part, "=")
		if err := spec.set(strings.ToLower(strings.TrimSpace(key)), setting); err != nil {
			return Spec{}, err
		}
	}
	for _, param := range spec.Params {
		if _, given := spec.values[param.Name]; !given {
			spec.values[param.Name] = param.fallback()
		}
	}
	if spec.check != nil {
		if err := spec.check(spec); err != nil {
			return Spec{}, badinput.Errorf("%s: %w", text, err)
		}
	}
	return spec, nil
}

func (s Spec) set(key, text string) error {
	at := slices.IndexFunc(s.Params, func(param Param) bool { return param.Name == key })
	if at < 0 {
		return s.noSuchParam(key)
	}
	if _, given := s.values[key]; given {
		return badinput.Errorf("%q sets %s twice; keep one", s.Text, key)
	}
	parsed, err := s.Params[at].parse(strings.TrimSpace(text))
	if err != nil {
		return badinput.Errorf("%s, %s: %w", s.Name, key, err)
	}
	s.values[key] = parsed
	return nil
}

func (e *Entry) noSuchParam(key string) error {
	if len(e.Params) == 0 {
		return badinput.Errorf("%s takes no parameters; leave out %q", e.Name, key)
	}
	var names []string
	for _, param := range e.Params {
		names = append(names, param.Name)
	}
	return badinput.Errorf("%s has no parameter %q%s; it takes %s",
		e.Name, key, badinput.DidYouMean(key, names), strings.Join(names, ", "))
}

// MustParse is Parse for text that is part of the program.
func MustParse(text string) Spec {
	spec, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return spec
}

// Key is the one spelling that all equal specs share.
func (s Spec) Key() string {
	key := s.Name
	for _, param := range s.Params {
		text := s.values[param.Name].text
		if text != param.Default {
			key += ":" + param.Name + "=" + text
		}
	}
	return key
}

// With returns the spec with one parameter changed, if that is a valid setting.
func (s Spec) With(key, text string) (Spec, error) {
	s.values = maps.Clone(s.values)
	delete(s.values, key)
	if err := s.set(key, text); err != nil {
		return Spec{}, err
	}
	return Parse(s.Key())
}

// KeepingStart returns the spec with a prefix that just covers a prompt start of
// so many bytes, if the policy has such a setting. The engine tells retention
// that length, and this is how the search tells its rivals.
func (s Spec) KeepingStart(bytes int64) (Spec, bool) {
	if s.fitStart == nil {
		return Spec{}, false
	}
	key, value := s.fitStart(s, bytes)
	fitted, err := s.With(key, strconv.FormatInt(value, 10))
	return fitted, err == nil
}

// Factory builds the policy for the engine.
func (s Spec) Factory() sim.Factory { return s.build(s) }

// KnowsFuture reports whether this setting is shown only for comparison.
func (s Spec) KnowsFuture() bool { return s.Bound || s.isTrue("known") }

// Word, Number and Bytes return a parameter's value, or zero if there is no such parameter.
func (s Spec) Word(key string) string    { return s.values[key].text }
func (s Spec) Number(key string) float64 { return s.values[key].number }
func (s Spec) Bytes(key string) int64    { return s.values[key].length.Bytes }

func (s Spec) length(key string) sim.Length { return s.values[key].length }

func (s Spec) isTrue(key string) bool { return s.Word(key) == "true" }
