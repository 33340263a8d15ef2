package advisor

import (
	"slices"

	"cacheadvisor/internal/policy"
)

// decideWithProxies holds a second, smaller contest: among the real proxies if
// the main one is among all policies, and the other way round.
func (c *consultation) decideWithProxies(specs []policy.Spec) (err error) {
	rivals, spend := policy.Members(policy.All), sideEffort
	if c.Among == policy.All {
		rivals = slices.DeleteFunc(rivals, func(s policy.Spec) bool { return !policy.IsProxy(s.Name) })
	} else {
		spend.tuning = 0
	}
	side, err := c.decide(fieldOf(rivals...), spend)
	if err != nil {
		return err
	}
	entrants := fieldOf(specs...)
	if c.Among == policy.All && side.pick != nil && side.pick.parent != nil {
		entrants = append(entrants, &entrant{spec: side.pick.spec, parent: side.pick.parent})
	}
	if c.decision, err = c.decide(entrants, fullEffort); err != nil || c.pick == nil || side.pick == nil {
		return err
	}
	other, err := c.alongside(side.pick.spec)
	if err != nil {
		return err
	}
	other[0].parent = side.pick.parent
	best, overall := c.pick, c.pick
	switch {
	case c.Among == policy.All && !policy.IsProxy(c.pick.spec.Name):
		best = other[0]
	case c.Among != policy.All && c.metric.Better(other[0].scores.Get(c.metric), c.pick.scores.Get(c.metric)):
		overall = other[0]
	}
	plain, err := c.alongside(policy.MustParse(best.spec.Name))
	if len(plain) > 0 {
		c.advice.Deployment = &Deployment{Plain: c.result(plain[0]), Best: c.result(best), Overall: c.result(overall)}
	}
	return err
}

// addTree sets the best proxy tree beside the recommendation, which runs at each site alone.
func (c *consultation) addTree() error {
	if c.lab == nil || c.Traits.Sites < 2 && (c.Trace == nil || c.Trace.Site == nil) {
		return nil
	}
	d, err := c.decide(fieldOf(policy.MustParse("tree"), policy.MustParse("tree:cooperate=true")), sideEffort)
	if err != nil {
		return err
	}
	tree, err := c.alongside(d.pick.spec)
	if err == nil {
		c.advice.Tree = new(c.result(tree[0]))
	}
	return err
}
