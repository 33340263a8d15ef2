package app

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// Trace is the log's trace, or one generated from the traits with this seed.
func (w *Workload) Trace(seed uint64) (*model.Trace, error) {
	if w.Log != nil {
		return w.Log.Trace, nil
	}
	if err := workload.CheckSize(w.Setup.Traits); err != nil {
		return nil, err
	}
	return workload.Generate(w.Setup.Traits, seed), nil
}

// A Simulation asks for every policy at every size on one trace.
type Simulation struct {
	Policies []policy.Spec
	Caches   []model.CacheSize
	Seed     uint64
	Warmup   float64
	// Ceiling adds what a cache of infinite size would reach.
	Ceiling bool
}

// Simulate loads the workload and replays it on all cores.
func (s Source) Simulate(ctx context.Context, request Simulation) (*report.Simulation, error) {
	setup, err := s.Setup()
	if err != nil {
		return nil, err
	}
	timed := func(spec policy.Spec) bool { return !spec.Factory().Clockless }
	s.Reading.OrderOnly = setup.DiskBandwidth == 0 && !slices.ContainsFunc(request.Policies, timed)
	w, err := s.Load(ctx)
	if err != nil {
		return nil, err
	}
	return w.simulate(ctx, request)
}

func (w *Workload) simulate(ctx context.Context, s Simulation) (*report.Simulation, error) {
	trace, err := w.Trace(s.Seed)
	if err != nil {
		return nil, err
	}
	options := sim.Options{Warmup: s.Warmup, Startup: w.Setup.Startup, DiskBandwidth: w.Setup.DiskBandwidth}
	plan, err := sim.NewPlan(trace, options)
	if err != nil {
		return nil, err
	}
	catalogue := float64(trace.CatalogueBytes()) / trace.Kept()
	out := &report.Simulation{
		Workload:       w.name(),
		Warmup:         s.Warmup,
		CatalogueBytes: int64(catalogue),
		Sample:         trace.Sample,
		Results:        make([]report.Simulated, len(s.Caches)*len(s.Policies)),
		Warnings:       w.Warnings(),
	}
	if plan.Sites() > 1 {
		out.Sites = plan.Sites()
	}
	if w.Log == nil {
		out.Seed = &s.Seed
	} else {
		out.Assumptions = w.Log.Assumptions
	}
	var capacities []int64
	for _, cache := range s.Caches {
		capacities = append(capacities, plan.Capacity(cache))
		out.Warnings = append(out.Warnings, w.sizeWarnings(trace, cache.Of(catalogue))...)
	}
	ctx, end := progress.Stage(ctx, "Replaying")
	defer end()
	work := progress.Split(ctx, len(out.Results))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for p, spec := range s.Policies {
		together := 1
		if plan.InOnePass(spec.Factory()) {
			together = len(capacities)
		}
		for first := 0; first < len(capacities); first += together {
			group.Go(func() error {
				watched := plan
				watched.Progress = func(share float64) { progress.Report(work[first*len(s.Policies)+p], share) }
				runs, err := watched.RunSizes(ctx, spec.Factory(), capacities[first:][:together])
				for i, parts := range runs {
					size := first + i
					progress.Report(work[size*len(s.Policies)+p], 1)
					cacheBytes := s.Caches[size].Of(catalogue)
					out.Results[size*len(s.Policies)+p] = report.NewSimulated(spec, cacheBytes, sim.Total(parts))
				}
				return err
			})
		}
	}
	if s.Ceiling {
		group.Go(func() error {
			ceiling, err := plan.Ceiling(ctx)
			out.Ceiling = &ceiling
			return err
		})
	}
	return out, group.Wait()
}

// sizeWarnings say if a log is too short for a cache, or its sample too small.
func (w *Workload) sizeWarnings(trace *model.Trace, cacheBytes int64) []model.Warning {
	const fewestCached = 30
	siteBytes := float64(cacheBytes) / float64(w.sites())
	catalogue := float64(trace.CatalogueBytes()) / trace.Kept()
	cached := siteBytes / catalogue * float64(len(trace.Size))
	switch {
	case w.Log != nil && siteBytes >= catalogue:
		return []model.Warning{{Code: "short-log", Message: fmt.Sprintf(
			"The log's videos (%s) cannot fill a cache of %s; use a longer log.",
			units.ShowBytes(catalogue), units.ShowBytes(siteBytes))}}
	case trace.Sample > 0 && cached < fewestCached:
		return []model.Warning{{Code: "coarse", Message: fmt.Sprintf(
			"Shrunk in step with the sample, a cache of %s holds only %.2g videos, so its figures are rough; "+
				"raise --max-reads.", units.ShowBytes(siteBytes), cached)}}
	}
	return nil
}

// Profile measures the workload of a log.
func (w *Workload) Profile(ctx context.Context) (report.Report, error) {
	log, options := w.Log.Trace, sim.Options{Startup: w.Setup.Startup}
	plan, err := sim.NewPlan(log, options)
	if err != nil {
		return report.Report{}, err
	}
	var findings report.Findings
	var group errgroup.Group
	group.Go(func() (err error) {
		findings.Ceiling, err = plan.Ceiling(ctx)
		return err
	})
	group.Go(func() (err error) {
		lru := policy.MustParse(policy.Baseline)
		findings.Likeness, err = selection.CompareWithTraits(ctx, log, w.Traits(), lru, options)
		return err
	})
	if err := group.Wait(); err != nil {
		return report.Report{}, err
	}
	return report.Profile(w.Subject(), log, findings, w.command("profile")), nil
}
