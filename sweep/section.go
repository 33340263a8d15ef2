package sweep

import (
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/tomlfile"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
)

// A section is a part of a grid that makes workloads: its scenarios, a
// [[workload]] or a [sample]. It takes from the top of the file each key that
// it does not give itself.
type section struct {
	own, top *tomlfile.Table
	// bases are the workloads to start from; each is crossed with every
	// combination of the values of the crossed keys.
	bases   []base
	crossed []string
}

// A base is a workload before the crossed keys change it.
type base struct {
	name    string
	answers trait.Answers
}

// crossable lists the keys that change a workload or the way it is replayed.
func crossable() []string {
	return append(trait.Names(func(f trait.Field) bool { return !f.OfCache }), "startup", "disk-bandwidth", "warmup")
}

// keys lists what a section may give: more keys of its own, those of every section, and the crossed ones.
func keys(crossed []string, more ...string) []string {
	return slices.Concat(more, []string{"policies", "caches", "seeds", "max-views"}, crossed)
}

// from returns the table that decides a key.
func (s section) from(key string) *tomlfile.Table {
	if !s.own.Has(key) && s.top.Has(key) {
		return s.top
	}
	return s.own
}

func readSections(top *tomlfile.Table) ([]section, error) {
	if err := top.Allow(keys(crossable(), "scenarios", "workload", "sample")...); err != nil {
		return nil, err
	}
	var sections []section
	if top.Has("scenarios") {
		bases, err := readScenarios(top, "scenarios")
		if err != nil {
			return nil, err
		}
		sections = append(sections, section{top, top, bases, crossable()})
	}
	kinds := []struct {
		key  string
		read func(*section) error
	}{
		{"workload", (*section).readWorkload},
		{"sample", (*section).readSample},
	}
	for _, kind := range kinds {
		tables, err := top.Tables(kind.key)
		if err != nil {
			return nil, err
		}
		for _, table := range tables {
			s := section{own: table, top: top, crossed: crossable()}
			if err := kind.read(&s); err != nil {
				return nil, err
			}
			sections = append(sections, s)
		}
	}
	return sections, nil
}

func (s *section) readWorkload() error {
	if err := s.own.Allow(keys(s.crossed, "name", "scenario")...); err != nil {
		return err
	}
	bases, err := readScenarios(s.own, "scenario")
	if err != nil {
		return err
	}
	if bases == nil {
		bases = []base{{}} // the section's own keys are the whole workload
	}
	name, err := tomlfile.One(s.own, "name", tomlfile.Text)
	if err != nil {
		return err
	}
	if name != "" {
		for i := range bases {
			bases[i].name = name
		}
	}
	s.bases = bases
	return nil
}

func (s *section) readSample() error {
	space := trait.Today()
	// A trait that the sample draws cannot be crossed as well. One draw shows which those are.
	drawn := space.Sample(1, 0)[0]
	s.crossed = slices.DeleteFunc(s.crossed, func(key string) bool { return drawn[key] != "" })
	own := []string{"workloads", "seed"}
	for _, axis := range space {
		own = append(own, axis.Name)
	}
	if err := s.own.Allow(keys(s.crossed, own...)...); err != nil {
		return err
	}
	for i, axis := range space {
		ends, err := tomlfile.List(s.own, axis.Name, axis.Parse)
		switch {
		case err != nil:
			return err
		case len(ends) > 2 || !slices.IsSorted(ends):
			return s.own.Errorf(axis.Name, "give a range as [low, high], or one value")
		case len(ends) > 0:
			space[i].Low, space[i].High = ends[0], ends[len(ends)-1]
		}
	}
	workloads, err := tomlfile.One(s.own, "workloads", units.Count)
	if err != nil {
		return err
	}
	if workloads < 1 || workloads > maxJobs {
		return s.own.Errorf("workloads", "give the number of workloads to draw, from 1 to %s",
			units.ShowCount(maxJobs))
	}
	seed := int64(1)
	if s.own.Has("seed") {
		seed, err = tomlfile.One(s.own, "seed", units.Count)
		if err != nil {
			return err
		}
	}
	for _, answers := range space.Sample(int(workloads), uint64(seed)) {
		s.bases = append(s.bases, base{"sample", answers})
	}
	return nil
}

func readScenarios(table *tomlfile.Table, key string) ([]base, error) {
	lists, err := tomlfile.List(table, key, func(text string) ([]base, error) {
		var bases []base
		for _, name := range scenarioNames(text) {
			answers, err := trait.Scenario(name)
			if err != nil {
				return nil, badinput.Errorf(`%w, or a range such as "S1-S32"`, err)
			}
			bases = append(bases, base{name, answers})
		}
		return bases, nil
	})
	return slices.Concat(lists...), err
}
