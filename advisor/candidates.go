package advisor

import (
	"slices"

	"cacheadvisor/internal/policy"
	"cacheadvisor/knowledge"
)

// candidates resolves Among, and reports whether it names real proxies alone. A
// list of nothing but proxies' names stands for all their settings.
func (c *consultation) candidates() (specs []policy.Spec, proxies bool, err error) {
	if specs, err = policy.Candidates(c.Among); err != nil {
		return nil, false, err
	}
	if !policy.IsSet(c.Among) {
		if slices.ContainsFunc(specs, func(s policy.Spec) bool { return !policy.IsProxy(s.Text) }) {
			return specs, false, nil
		}
		var settings []policy.Spec
		for _, proxy := range specs {
			settings = append(settings, policy.Members(proxy.Name)...)
		}
		specs = settings
	} else if c.Among == policy.Study {
		return specs, false, nil
	}
	own, err := c.ownSettings(specs)
	return policy.Distinct(append(specs, own...)), c.Among != policy.All, err
}

// ownSettings are those of the members' policies that the user's own sweeps
// added. They may have been swept in one corner only, so they count only where
// they were measured or can be simulated.
func (c *consultation) ownSettings(members []policy.Spec) (own []policy.Spec, err error) {
	if c.advice.Knowledge.Name == knowledge.BuiltinName {
		return nil, nil
	}
	builtin, err := knowledge.Open(knowledge.BuiltinName)
	if err != nil {
		return nil, err
	}
	for _, text := range c.Knowledge.Policies() {
		spec, unknown := policy.Parse(text)
		if unknown != nil || slices.Contains(builtin.Policies(), text) || !slices.ContainsFunc(members, func(m policy.Spec) bool { return m.Entry == spec.Entry }) {
			continue
		}
		if c.lab == nil {
			if known, _ := c.prediction.At(text, c.cache); len(known.Seeds) == 0 {
				continue
			}
		}
		own = append(own, spec)
	}
	return own, nil
}
