package sim

import "cacheadvisor/model"

// A Shadow runs a policy on the side, for a policy that compares others.
type Shadow struct {
	Outcome model.Outcome
	policy  Policy
	env     Env
}

// NewShadow builds a policy with a ledger of its own.
func NewShadow(factory Factory, env Env, observer Observer) (shadow *Shadow, err error) {
	shadow = &Shadow{env: env}
	shadow.env.Ledger = &Ledger{
		sizes: env.Trace.Size, Observer: observer,
		outcomeOf: func(int32) *model.Outcome { return &shadow.Outcome },
	}
	own := env.Ledger.prefetches
	if own != nil {
		shadow.env.Ledger.prefetches = newPrefetches(own.unfinished, len(env.Trace.Size))
	}
	shadow.policy, err = factory.New(shadow.env)
	return shadow, err
}

// Serve passes a read on and counts it, judging a start by its first read.
func (s *Shadow) Serve(r *Read) {
	l := s.env.Ledger
	l.begin(r, &s.Outcome)
	s.policy.Serve(r)
	l.settle()
	if r.Opens {
		s.Outcome.Requests++
		if s.env.startsLate(r) {
			s.Outcome.Delayed++
		}
	}
}
