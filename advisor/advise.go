package advisor

import (
	"context"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/progress"
)

// Advise recommends a policy. The same request always gets the same advice.
func Advise(ctx context.Context, request Request) (*Advice, error) {
	q, err := newQuestion(request)
	if err != nil {
		return nil, err
	}
	if !request.hasSize() {
		q, err = withChosenSize(progress.Span(ctx, 0, 0.6), q)
		if err != nil {
			return nil, err
		}
		ctx = progress.Span(ctx, 0.6, 1)
	}
	r, err := recommend(progress.Span(ctx, 0, 0.55), q)
	if err != nil {
		return nil, err
	}
	advice := tabulate(q, r)
	advice.Ceiling, advice.UpperBound, err = limits(ctx, q, r)
	if err != nil {
		return nil, err
	}

	// These stages only read the question and the recommendation.
	var stages errgroup.Group
	longest, ctx := progress.Span(ctx, 0.55, 0.9), progress.Aside(ctx)
	stages.Go(func() (err error) {
		advice.Sizing, err = otherSizes(longest, q, r, advice.Ceiling)
		return err
	})
	stages.Go(func() (err error) {
		advice.Optimum, err = optimum(ctx, q, r, advice.Ceiling)
		return err
	})
	stages.Go(func() (err error) {
		advice.Tree, err = proxyTree(ctx, q, r)
		return err
	})
	stages.Go(func() (err error) {
		advice.Robustness, err = robustness(ctx, q, r)
		return err
	})
	stages.Go(func() (err error) {
		advice.Costs, err = costs(ctx, q, r, advice.Ceiling)
		return err
	})
	stages.Go(func() (err error) {
		advice.Hardware, err = hardwareOf(ctx, q, r.toDeploy())
		return err
	})
	stages.Go(func() (err error) {
		advice.Shield, err = shieldOf(ctx, q, r.toDeploy())
		return err
	})
	if err := stages.Wait(); err != nil {
		return nil, err
	}

	advice.shareTheGap()
	advice.Money = money(q, r)
	advice.Warnings = warnings(q, r)
	advice.Why = advice.why()
	return advice, nil
}
