package advisor

import (
	"context"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/stats"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A contest compares policies for one cache size and metric.
type contest struct {
	ctx    context.Context
	cache  model.CacheSize
	metric model.Metric
	// prediction is nil when the log itself is replayed; lab is nil for quick advice.
	prediction *knowledge.Prediction
	lab        *lab
}

// estimate fills in what the knowledge base knows.
func (c *contest) estimate(f field) {
	for _, e := range f {
		if known, ok := c.prediction.At(e.spec.Key(), c.cache); ok {
			*e = entrant{spec: e.spec, parent: e.parent, basis: Estimated, scores: known.Scores, interval: known.Interval, missed: known.Missed, samples: known.Seeds}
			if len(known.Seeds) > 0 {
				e.basis = Measured
			}
		}
	}
}

// sift gives every entrant a cheap first figure.
func (c *contest) sift(f field) error {
	if c.prediction != nil {
		c.estimate(f)
		return nil
	}
	return c.replay(f, []*bench{c.lab.sketch}, Sampled)
}

// judge gives the entrants their figures on the first few judges.
func (c *contest) judge(f field, rounds int) error {
	if c.lab == nil {
		c.estimate(f)
		return nil
	}
	return c.replay(f, c.lab.judges[:rounds], c.lab.basis)
}

func (c *contest) replay(f field, benches []*bench, basis Basis) error {
	type task struct {
		*entrant
		*bench
	}
	var tasks []task
	for _, e := range f {
		for _, b := range benches {
			tasks = append(tasks, task{e, b})
		}
	}
	outcomes, err := mapAll(tasks, func(t task) ([]model.Outcome, error) { return t.run(c.ctx, t.spec, c.cache) })
	if err != nil {
		return err
	}
	for i, e := range f {
		*e = entrant{spec: e.spec, parent: e.parent, basis: basis}
		var totals []model.Scores
		for _, parts := range outcomes[i*len(benches):][:len(benches)] {
			total := sim.Total(parts)
			totals = append(totals, total.Scores())
			e.missed += float64(total.Misses) / float64(max(total.Requests, 1)) / float64(len(benches))
			for _, part := range parts {
				e.samples = append(e.samples, part.Scores())
			}
		}
		e.scores = average(totals)
		if e.interval = stats.Interval(e.scores, e.samples); basis != Sampled {
			e.rounds = len(benches)
		}
	}
	return nil
}

// race adds seeds for the entrants that may still be within 98% of the leader,
// until none is in doubt or the budget is spent. It returns those that were
// judged, ranked, so that the first has had every round.
func (c *contest) race(f field, fewestRounds, budget int) (field, error) {
	const hopeless = 0.25 // no seed's luck makes up for this
	for rounds := 1; ; {
		judged := f.where(func(e *entrant) bool { return e.rounds > 0 && e.runnable() }).ranked(c.metric)
		leader, inDoubt := judged[0], false
		running := f.where(func(e *entrant) bool {
			if !e.known() || !e.runnable() {
				return false
			}
			// Fewer seeds, or a mere estimate, must not put a policy among the suited.
			if c.metric.Suited(e.scores.Get(c.metric), leader.scores.Get(c.metric)) && e.rounds < rounds {
				return e.rounds > 0 || budget > 0
			}
			loss, margin := e.behind(leader, c.metric)
			alive := e.rounds == rounds && loss < hopeless && loss-margin <= model.Tolerance
			inDoubt = inDoubt || alive && e != leader && loss+margin > model.Tolerance
			return alive || e.rounds == rounds && c.metric.Suited(e.scores.Get(c.metric), leader.scores.Get(c.metric))
		})
		if late := running.where(func(e *entrant) bool { return e.rounds < rounds }); len(late) > 0 {
			running = late.ranked(c.metric).first(2)
		} else if rounds == len(c.lab.judges) || rounds >= 2 && budget < len(running)*c.lab.reads || rounds >= fewestRounds && !inDoubt {
			return judged, nil
		} else {
			rounds++
		}
		for _, e := range running {
			budget -= (rounds - e.rounds) * c.lab.reads
		}
		if err := c.judge(running, rounds); err != nil {
			return nil, err
		}
	}
}
