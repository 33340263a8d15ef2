package app

import (
	"context"
	"fmt"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// Config writes the configuration for a policy. If no proxy runs it, the
// nearest setting that one does run takes its place, and the first note says
// so. The source need not describe a workload.
func (s Source) Config(ctx context.Context, spec policy.Spec, q Question) (config proxyconfig.Config, substituted bool, err error) {
	setup, err := s.Setup()
	if err != nil {
		return config, false, err
	}
	w, described := &Workload{Source: s, Setup: setup}, len(s.Logs) > 0 || setup.Objects > 0
	if w.Setup.Cache.Bytes == 0 && (!described || w.Setup.Cache.Share == 0) {
		return config, false, badinput.Errorf("give the cache's size with --cache, such as 500GB; a share such as 5%% needs a workload too")
	}
	if described {
		if w, err = s.Load(ctx); err != nil {
			return config, false, err
		}
	}
	bytes := w.Setup.Cache.Of(w.Traits().CatalogueBytes())
	if policy.IsProxy(spec.Name) {
		config, err = w.configure(spec, bytes, q.Origin)
		return config, false, err
	}
	judged, on := w, w.name()
	if !described {
		// The study's films and short sessions, in a catalogue that makes the cache a tenth of it.
		judged, on = &Workload{Source: Source{Answers: s.Answers.With(trait.Answers{"objects": "4000", "session": "short", "cache": "10%"})}},
			"an illustrative workload (describe yours, or give --log, for your own figures)"
		if judged, err = judged.Load(ctx); err != nil {
			return config, false, err
		}
	}
	nearest, note, err := judged.nearest(ctx, spec, q)
	if err != nil {
		return config, false, err
	}
	config, err = w.configure(nearest, bytes, q.Origin)
	config.Notes = slices.Insert(config.Notes, 0, note+", on "+on+".")
	return config, true, err
}

// nearest is the setting that runs the same algorithm or, failing that, the best of any proxy.
func (w *Workload) nearest(ctx context.Context, spec policy.Spec, q Question) (policy.Spec, string, error) {
	nearest, same := proxyconfig.Equivalent(spec)
	note := fmt.Sprintf("%s runs the same algorithm as %s", nearest.Text, spec.Text)
	if !same {
		advice, err := w.advice(ctx, q, policy.All)
		if err != nil {
			return nearest, "", err
		}
		nearest = policy.MustParse(advice.Deployment.Best.Policy)
		note = fmt.Sprintf("No stock proxy runs %s. The nearest in results is %s", spec.Text, nearest.Text)
	}
	advice, err := w.advice(ctx, q, spec.Text+","+nearest.Text)
	if err != nil {
		return nearest, "", err
	}
	m, asked, given := w.Setup.Metric, advice.Result(spec.Text), advice.Result(nearest.Text)
	loss := m.Loss(given.Get(m), asked.Get(m))
	change := "a loss of " + units.ShowShare(units.Round(loss, 2))
	if loss <= 0 {
		change = "no loss"
	}
	note += fmt.Sprintf(": %s %s against %s, %s", m.Name(), units.ShowScore(m, given.Get(m)), units.ShowScore(m, asked.Get(m)), change)
	if m != model.Offload {
		note += fmt.Sprintf(" (origin offload %s against %s)", units.ShowScore(model.Offload, given.Offload), units.ShowScore(model.Offload, asked.Offload))
	}
	return nearest, note, nil
}
