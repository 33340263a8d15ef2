package selection

import (
	"context"

	"cacheadvisor/internal/policy"
	"cacheadvisor/model"
)

// Gap returns the offloads of sliced LRU and of the off-line optimum. To be quick they come from one seed, or a
// sample of a long log, and are moved by as much as a candidate's byte hit ratio there differs from its reported one.
// Its offload would not do: what a policy fetches in vain varies widely between samples, and these two waste little.
func (w *Workload) Gap(ctx context.Context, anchor *Candidate, cache model.CacheSize) (lru, best float64, err error) {
	t := w.Traces[0]
	if w.sifting != nil {
		t = w.sifting
	}
	plan, err := t.plan()
	if err != nil {
		return 0, 0, err
	}
	here, err := t.Scores(ctx, anchor.Spec, cache)
	if err != nil {
		return 0, 0, err
	}
	sliced, err := t.Scores(ctx, policy.MustParse(policy.SlicedBaseline), cache)
	shift := anchor.Scores.BHR - here.BHR
	return sliced.Offload + shift, plan.Optimum(plan.Capacity(cache)) + shift, err
}
