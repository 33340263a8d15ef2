package app

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// Config writes the configuration for a policy. If no proxy runs it, the nearest
// setting that one does run is substituted, and the first note says so. The source
// need not describe a workload.
func (s Source) Config(
	ctx context.Context, spec policy.Spec, q Question,
) (config proxyconfig.Config, substituted bool, err error) {
	setup, err := s.Setup()
	if err != nil {
		return config, false, err
	}
	w, isDescribed := &Workload{Source: s, Setup: setup}, len(s.Logs) > 0 || setup.Objects > 0
	hasSize := setup.Cache.Bytes > 0 || isDescribed && setup.Cache.Share > 0
	if !hasSize {
		return config, false, badinput.Errorf("give the cache's size with --cache, such as 500GB; " +
			"a share such as 5%% needs a workload too")
	}
	if isDescribed {
		w, err = s.Load(ctx)
		if err != nil {
			return config, false, err
		}
	}
	bytes := w.Setup.Cache.Of(w.catalogueBytes())
	if policy.IsProxy(spec.Name) {
		config, err = w.configureAndReplay(ctx, spec, bytes, q)
		return config, false, err
	}
	judged, on := w, w.name()
	if !isDescribed {
		// The study's films and short sessions, in a catalogue that makes the cache a tenth of it.
		illustrative := s.Answers.With(trait.Answers{"objects": "4000", "session": "short", "cache": "10%"})
		on = "an illustrative workload (describe yours, or give --log, for your own figures)"
		judged, err = Source{Answers: illustrative}.Load(ctx)
		if err != nil {
			return config, false, err
		}
	}
	nearest, note, err := judged.nearest(ctx, spec, q)
	if err != nil {
		return config, false, err
	}
	config, err = w.configureAndReplay(ctx, nearest, bytes, q)
	config.Notes = slices.Insert(config.Notes, 0, note+", on "+on+".")
	return config, true, err
}

// configureAndReplay also gives the configuration's figure, if there is a log.
func (w *Workload) configureAndReplay(
	ctx context.Context, spec policy.Spec, bytes int64, q Question,
) (proxyconfig.Config, error) {
	config, err := w.configure(spec, bytes, q)
	if err != nil || w.Log == nil {
		return config, err
	}
	err = w.predict(ctx, &config, bytes, nil)
	return config, err
}

// nearest is the setting that runs the same algorithm or, failing that, the best of any proxy.
func (w *Workload) nearest(ctx context.Context, spec policy.Spec, q Question) (policy.Spec, string, error) {
	nearest, isSame := proxyconfig.Equivalent(spec)
	note := fmt.Sprintf("%s runs the same algorithm as %s", nearest.Text, spec.Text)
	if !isSame {
		advice, err := w.advice(ctx, q, policy.All, w.Setup.Metric)
		if err != nil {
			return nearest, "", err
		}
		if advice.Deployment == nil {
			return nearest, "", badinput.Errorf("the knowledge base has no results for any proxy; leave out --quick")
		}
		nearest = policy.MustParse(advice.Deployment.Best.Policy)
		note = fmt.Sprintf("No stock proxy runs %s. The nearest in results is %s", spec.Text, nearest.Text)
	}
	metric := cmp.Or(w.Setup.Metric, model.BHR)
	advice, err := w.advice(ctx, q, spec.Text+","+nearest.Text, metric)
	if err != nil {
		return nearest, "", err
	}
	given := advice.Result(nearest.Text).Scores
	asked := advice.Result(spec.Text).Scores
	return nearest, note + ": " + shortfall(metric, given, asked), nil
}

// shortfall compares what is given with what was asked for, on the metric and on offload.
func shortfall(metric model.Metric, given, asked model.Scores) string {
	var figures, losses []string
	for _, m := range slices.Compact([]model.Metric{metric, model.Offload}) {
		got := units.ShowScore(m, given.Get(m))
		wanted := units.ShowScore(m, asked.Get(m))
		figures = append(figures, fmt.Sprintf("%s %s against %s", m.Name(), got, wanted))
		loss := m.Loss(given.Get(m), asked.Get(m))
		isHarm := m == model.Offload && given.Offload < 0
		if loss > 0 && !isHarm {
			losses = append(losses, fmt.Sprintf("a loss of %s in %s", units.ShowShare(units.Round(loss, 2)), m.Name()))
		}
	}
	if given.Offload < 0 {
		losses = append(losses, "more traffic from the origin than with no cache")
	}
	return strings.Join(figures, " and ") + ", which is " + cmp.Or(strings.Join(losses, " and "), "no loss")
}
