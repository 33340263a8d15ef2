package advisor

import (
	"context"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/sizing"
	"cacheadvisor/model"
)

func otherSizes(ctx context.Context, q question, r recommendation, ceiling model.Scores) (s Sizing, err error) {
	sizer := q.sizer(r.Metric, ceiling)
	needed := r.pickAndProxy()
	drawn := append(needed, r.Ranked...).Families().Where(sizer.CanResize).First(max(len(needed), 1+sizer.Rivals()))
	var work errgroup.Group
	if len(drawn) > 0 && r.baseline != nil && sizer.CanResize(r.baseline) {
		if drawn.Find(r.baseline.Spec) == nil {
			drawn = append(drawn, r.baseline)
		}
		work.Go(func() (err error) {
			s.LRUBytes, err = sizer.Matching(ctx, r.baseline, r.Pick.Scores.Get(r.Metric))
			return err
		})
	}
	work.Go(func() (err error) {
		s.Curves, err = progress.Map(ctx, drawn, func(ctx context.Context, c *selection.Candidate) (Curve, error) {
			curve := Curve{Policy: c.Spec.Text}
			points, err := sizer.Curve(ctx, c)
			for _, point := range points {
				curve.Points = append(curve.Points, Point(point))
			}
			return curve, err
		})
		return err
	})
	err = work.Wait()
	if err != nil || q.Target == nil {
		return s, err
	}
	// The value was given for the metric that was asked, even if the ranking left it.
	sizer.Comparison.Metric = q.Metric
	s.Target, err = target(ctx, q, r, sizer)
	return s, err
}

func target(ctx context.Context, q question, r recommendation, sizer sizing.Sizer) (*Target, error) {
	t := &Target{Metric: q.Metric, Value: *q.Target}
	t.BeyondCeiling = q.Metric.Better(t.Value, sizer.Ceiling.Get(q.Metric))
	if t.BeyondCeiling {
		return t, nil
	}
	// The search is not made twice, which could name a size a hair from the one that it chose.
	fit := sizing.Fit{Spec: r.Pick.Spec, Point: sizing.Point{CacheBytes: q.cacheBytes, Scores: r.Pick.Scores}}
	var err error
	if q.sizeChoice == nil || q.sizeChoice.by != ByTarget {
		fit, err = sizer.Target(ctx, r.lineup.search(selection.SizeEffort), r.Ranked.Ranked(q.Metric)[0], t.Value)
	}
	if err != nil || fit.CacheBytes == 0 {
		return t, err
	}
	t.Reachable, t.Policy, t.CacheBytes, t.Offload = true, fit.Spec.Text, fit.CacheBytes, fit.Offload
	if r.proxies == nil || policy.IsProxy(fit.Spec.Name) {
		return t, nil
	}
	ofProxy, err := sizer.Fit(ctx, r.proxies.best.Spec, t.Value, fit.CacheBytes)
	t.ProxyBytes = &ofProxy.CacheBytes
	return t, err
}
