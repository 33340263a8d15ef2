package policy

import (
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
)

// All and Study name two of the sets; the others are the Proxies.
const (
	All   = "all"
	Study = "study"
)

// Baseline is the policy that others are measured against. SlicedBaseline fetches little more than is watched.
const (
	Baseline       = "lru"
	SlicedBaseline = "lru:slice=1MiB"
)

// Proxies lists the real proxies. Each names a policy and a set of its settings.
func Proxies() []string { return []string{"nginx", "varnish", "trafficserver", "squid"} }

// Sets lists the named sets.
func Sets() []string { return append([]string{All, Study}, Proxies()...) }

// IsSet reports whether name is a set's.
func IsSet(name string) bool { return slices.Contains(Sets(), name) }

// IsProxy reports whether name is a real proxy's.
func IsProxy(name string) bool { return slices.Contains(Proxies(), name) }

// Names lists the policies.
func Names() []string {
	var names []string
	for _, entry := range Table() {
		names = append(names, entry.Name)
	}
	return names
}

// Sets lists the sets that hold the policy.
func (e *Entry) Sets() []string {
	switch {
	case e.Bound || e.Topology:
		return []string{}
	case e.Set == "":
		return []string{All}
	}
	return []string{All, e.Set}
}

// Members lists the settings in a set.
func Members(set string) []Spec {
	var specs []Spec
	for _, entry := range Table() {
		if !slices.Contains(entry.Sets(), set) {
			continue
		}
		specs = append(specs, MustParse(entry.Name))
		if set != Study { // the study ran its five as published
			for _, setting := range entry.Also {
				specs = append(specs, MustParse(entry.Name+":"+setting))
			}
		}
	}
	return specs
}

// List reads policies separated by commas, in which "all" and "study" stand for
// their members and a proxy's name for its plain set-up.
func List(text string) ([]Spec, error) {
	var specs []Spec
	for item := range strings.SplitSeq(text, ",") {
		name := strings.ToLower(strings.TrimSpace(item))
		switch name {
		case "":
		case All, Study:
			specs = append(specs, Members(name)...)
		default:
			spec, err := Parse(item)
			if err != nil {
				hint := badinput.DidYouMean(name, []string{All, Study})
				meansASet := hint != "" && badinput.DidYouMean(name, Names()) == ""
				if meansASet {
					err = badinput.Errorf("there is no policy or set %q%s", item, hint)
				}
				return nil, err
			}
			specs = append(specs, spec)
		}
	}
	if len(specs) == 0 {
		return nil, badinput.Errorf("no policy is named; `cacheadvisor policies` lists them")
	}
	return specs, nil
}

// Candidates reads a set's name or a list, and drops repeats.
func Candidates(among string) ([]Spec, error) {
	if IsSet(among) {
		return Members(among), nil
	}
	specs, err := List(among)
	return Distinct(specs), err
}

// Distinct keeps the first of equal specs.
func Distinct(specs []Spec) []Spec {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(specs), func(spec Spec) bool {
		repeat := seen[spec.Key()]
		seen[spec.Key()] = true
		return repeat
	})
}
