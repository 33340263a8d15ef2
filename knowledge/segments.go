package knowledge

import (
	"slices"

	"cacheadvisor/internal/policy"
)

// fitFor is the regression that estimates a policy, or nil. It is fitted on whole
// files alone. A policy that stores segments behaves as it does with slices, so the
// fit of a sliced setting stands in for it, or for a proxy's plain set-up, of sliced LRU.
func (p *Prediction) fitFor(name string) *policyFit {
	fits := p.base.head.Regression.Fits
	if p.Delivery == "" {
		return fits[name]
	}
	spec, err := policy.Parse(name)
	if err != nil {
		return nil
	}
	isSlice := func(param policy.Param) bool { return param.Name == "slice" }
	if !policy.IsProxy(spec.Name) && !slices.ContainsFunc(spec.Params, isSlice) {
		return fits[name]
	}
	for _, size := range []string{"1MiB", "10%"} {
		sliced, err := spec.With("slice", size)
		if err == nil && fits[sliced.Key()] != nil {
			return fits[sliced.Key()]
		}
	}
	if name == spec.Name && (name == policy.Baseline || policy.IsProxy(name)) {
		return fits["nginx:slice=1MiB"]
	}
	return nil
}
