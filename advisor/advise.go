package advisor

import (
	"context"

	"golang.org/x/sync/errgroup"
)

// Advise recommends a policy. The same request always gets the same advice.
func Advise(ctx context.Context, request Request) (*Advice, error) {
	q, err := newQuestion(request)
	if err != nil {
		return nil, err
	}
	if !request.hasSize() {
		q, err = withChosenSize(ctx, q)
		if err != nil {
			return nil, err
		}
	}
	r, err := recommend(ctx, q)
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
	stages.Go(func() (err error) {
		advice.Sizing, err = otherSizes(ctx, q, r, advice.Ceiling)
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

	advice.Money = money(q, r)
	advice.Warnings = warnings(q, r)
	advice.Why = advice.why()
	return advice, nil
}
