package sweep

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/tomlfile"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
)

var numberRange = regexp.MustCompile(`^[Ss]?([0-9]{1,18})(?:\s*(?:-|–|\.\.)\s*[Ss]?([0-9]{1,18}))?$`)

// span reads "3", "1-5" or "S1-S64".
func span(text string) (numbers []uint64, ok bool) {
	ends := numberRange.FindStringSubmatch(text)
	if ends == nil {
		return nil, false
	}
	first, _ := strconv.ParseUint(ends[1], 10, 64) // 18 digits fit
	last, err := strconv.ParseUint(ends[2], 10, 64)
	if err != nil {
		last = first
	}
	for number := first; number <= last && len(numbers) <= maxJobs; number++ {
		numbers = append(numbers, number)
	}
	return numbers, numbers != nil
}

// scenarioNames spells out "all" or a range. Other text is taken for one name.
func scenarioNames(text string) []string {
	if strings.EqualFold(text, "all") {
		text = "1-" + strconv.Itoa(trait.Scenarios)
	}
	numbers, ok := span(text)
	if !ok {
		return []string{strings.ToUpper(text)}
	}
	names := make([]string, len(numbers))
	for i, number := range numbers {
		names[i] = "S" + strconv.FormatUint(number, 10)
	}
	return names
}

func (s section) seeds() ([]uint64, error) {
	table := s.from("seeds")
	if !table.Has("seeds") {
		return []uint64{1}, nil
	}
	lists, err := tomlfile.List(table, "seeds", func(text string) ([]uint64, error) {
		seeds, ok := span(text)
		if !ok {
			return nil, badinput.Errorf(`%q is not a seed; `+
				`give whole numbers such as [1, 2, 3], or a range such as "1-10"`, text)
		}
		return seeds, nil
	})
	seeds := slices.Concat(lists...)
	mayBeCount := len(seeds) == 1 && seeds[0] > 1 && !table.IsList("seeds")
	if mayBeCount {
		return nil, table.Errorf("seeds", `do you mean "1-%d", or the one seed [%[1]d]?`, seeds[0])
	}
	return seeds, err
}

// cells crosses the section's caches with its policies.
func (s section) cells() ([]cell, error) {
	needed := []struct{ key, example string }{{"policies", `["study", "lru"]`}, {"caches", `["5%", "500GB"]`}}
	for _, need := range needed {
		if !s.from(need.key).Has(need.key) {
			return nil, s.own.Errorf("", "no %s are given; add a line such as %[1]s = %s", need.key, need.example)
		}
	}
	lists, err := tomlfile.List(s.from("policies"), "policies", policy.List)
	if err != nil {
		return nil, err
	}
	caches, err := tomlfile.List(s.from("caches"), "caches", trait.ParseCache)
	if err != nil {
		return nil, err
	}
	specs := slices.Concat(lists...)
	if len(caches)*len(specs) > maxCells {
		return nil, s.own.Errorf("", "caches times policies is more than %s; split the grid", units.ShowCount(maxCells))
	}
	var cells []cell
	for _, cache := range caches {
		for _, spec := range specs {
			cells = append(cells, cell{cellKey{spec.Key(), cache}, spec})
		}
	}
	return distinct(cells), nil
}

// combinations crosses the values of the section's crossed keys.
func (s section) combinations() ([]trait.Answers, error) {
	combinations := []trait.Answers{{}}
	for _, key := range s.crossed {
		values, err := s.from(key).Texts(key)
		if err != nil {
			return nil, err
		}
		if values == nil {
			continue
		}
		if len(combinations)*len(values) > maxJobs {
			return nil, s.tooLarge()
		}
		var longer []trait.Answers
		for _, answers := range combinations {
			for _, value := range values {
				longer = append(longer, answers.With(trait.Answers{key: value}))
			}
		}
		combinations = longer
	}
	return combinations, nil
}

func (s section) tooLarge() error {
	return s.own.Errorf("", "the grid has more than %s jobs (workloads times seeds); "+
		"list fewer values, or cover the ranges with a [sample]", units.ShowCount(maxJobs))
}
