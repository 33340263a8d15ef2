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

// An effort is the shares of the lab's budget that the stages of a decision may use.
type effort struct{ shortlist, tuning, race float64 }

var (
	fullEffort = effort{shortlist: 1, tuning: 0.6, race: 1}
	sideEffort = effort{shortlist: 0.15, tuning: 0.25, race: 0.1}
)

// A decision is the outcome of a contest.
type decision struct {
	// all holds every entrant. ranked holds those that can run and have the best
	// evidence, and pick is one of them.
	all, ranked field
	pick        *entrant
}

// decide compares the field. It returns no pick if nothing is known of any entrant.
func (c *contest) decide(f field, spend effort) (d decision, err error) {
	if err := c.sift(f); err != nil {
		return d, err
	}
	d.all, d.ranked = f, f.where(func(e *entrant) bool { return e.known() && e.runnable() }).ranked(c.metric)
	if c.lab != nil {
		if d.all, d.ranked, err = c.confirm(f, spend); err != nil {
			return d, err
		}
	}
	if len(d.ranked) > 0 {
		d.pick = d.ranked.choose(c.metric)
	}
	return d, nil
}

func (c *contest) confirm(f field, spend effort) (all, ranked field, err error) {
	reads := func(share float64) int { return int(share * float64(c.lab.budget)) }
	places := max(3, reads(spend.shortlist)/c.lab.reads)
	shortlist := append(f.where(func(e *entrant) bool { return e.known() && e.runnable() }).ranked(c.metric).first(places),
		f.where(func(e *entrant) bool { return !e.known() || !e.runnable() })...)
	if err := c.judge(shortlist, 1); err != nil {
		return nil, nil, err
	}
	tuned, err := c.tune(shortlist.where((*entrant).runnable).ranked(c.metric).families(), f, reads(spend.tuning))
	if err != nil {
		return nil, nil, err
	}
	all = append(f, tuned...)
	left := reads(spend.race)
	if c.lab.basis == Replayed {
		left -= (len(shortlist) + len(tuned)) * c.lab.reads
	}
	ranked, err = c.race(all, 3, left)
	return all, ranked, err
}
