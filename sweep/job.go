package sweep

import (
	"errors"
	"slices"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/tomlfile"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

const (
	// maxJobs and maxCells, of one job, keep a grid within memory.
	maxJobs  = 200_000
	maxCells = 100_000
	// fewestVideos is the smallest catalogue that a workload is scaled down to.
	fewestVideos = 500
)

// A job is one trace, and the cells that replay it.
type job struct {
	recipe
	name  string
	cells []cell
}

// A recipe is all that decides a trace and the way it is replayed.
type recipe struct {
	Traits                         model.Traits
	Startup, DiskBandwidth, Warmup float64
	Seed                           uint64
	// Videos is less than the traits' objects if the workload is scaled down.
	Videos int64
}

// A cell is one policy at one cache size.
type cell struct {
	cellKey
	spec policy.Spec
}

// A cellKey is equal for cells that would give the same result.
type cellKey struct {
	Policy string
	Cache  model.CacheSize
}

// distinct keeps the first of each cell.
func distinct(cells []cell) []cell {
	seen := map[cellKey]bool{}
	return slices.DeleteFunc(cells, func(c cell) bool {
		repeat := seen[c.cellKey]
		seen[c.cellKey] = true
		return repeat
	})
}

// views is about the length of the trace.
func (r recipe) views() int64 {
	return int64(float64(r.Traits.Requests) * float64(r.Videos) / float64(r.Traits.Objects))
}

// within scales the recipe down to about the given number of views.
func (r recipe) within(views int64) recipe {
	videos := float64(r.Traits.Objects) * float64(views) / float64(r.Traits.Requests)
	r.Videos = int64(min(float64(r.Videos), max(fewestVideos, videos)))
	return r
}

// work is the number of views that the job replays in all.
func (j job) work() int64 { return j.views() * int64(len(j.cells)) }

// jobsOf expands the sections. Those that share a recipe share its job, so
// that no cell is run or counted twice.
func jobsOf(sections []section) ([]job, error) {
	var jobs []job
	index := map[recipe]int{}
	for _, s := range sections {
		more, err := s.jobs(maxJobs - len(jobs))
		if err != nil {
			return nil, err
		}
		for _, j := range more {
			if at, known := index[j.recipe]; known {
				jobs[at].cells = distinct(slices.Concat(jobs[at].cells, j.cells))
				continue
			}
			index[j.recipe] = len(jobs)
			jobs = append(jobs, j)
		}
	}
	return jobs, nil
}

// jobs crosses the section's workloads with its seeds, unless that gives more than limit.
func (s section) jobs(limit int) ([]job, error) {
	cells, err := s.cells()
	if err != nil {
		return nil, err
	}
	seeds, err := s.seeds()
	if err != nil {
		return nil, err
	}
	combinations, err := s.combinations()
	if err != nil {
		return nil, err
	}
	maxViews, err := tomlfile.One(s.from("max-views"), "max-views", units.Count)
	if err != nil {
		return nil, err
	}
	if len(s.bases)*len(combinations)*len(seeds) > limit {
		return nil, s.tooLarge()
	}
	var jobs []job
	for _, base := range s.bases {
		for _, combination := range combinations {
			r, err := s.recipe(base.answers.With(combination), maxViews)
			if err != nil {
				return nil, err
			}
			for _, seed := range seeds {
				r.Seed = seed
				jobs = append(jobs, job{r, base.name, cells})
			}
		}
	}
	return jobs, nil
}

func (s section) recipe(answers trait.Answers, maxViews int64) (recipe, error) {
	setup, err := answers.Resolve()
	if wrong, ok := errors.AsType[*trait.FieldError](err); ok {
		return recipe{}, s.from(wrong.Field).Errorf(wrong.Field, "%w", wrong.Err)
	}
	if setup.Objects == 0 {
		return recipe{}, s.own.Errorf("", "the workload has no size; give objects or a scenario")
	}
	r := recipe{Traits: setup.Traits, Startup: setup.Startup, DiskBandwidth: setup.DiskBandwidth, Videos: setup.Objects}
	r.Warmup = workload.WarmupOf(r.Traits)
	if text, given := answers["warmup"]; given {
		r.Warmup, err = units.Share(text)
		if err != nil || r.Warmup >= 1 {
			return r, s.from("warmup").Errorf("warmup", "%q is not a share below 100%%, such as 20%%", text)
		}
	}
	if maxViews > 0 {
		r = r.within(maxViews)
	}
	made := r.Traits
	made.Objects, made.Requests = r.Videos, r.views()
	if err := workload.CheckSize(made); err != nil {
		return r, s.own.Errorf("", "%w (in a grid, max-views scales a workload down)", err)
	}
	return r, nil
}
