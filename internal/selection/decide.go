package selection

import (
	"context"
	"slices"

	"cacheadvisor/internal/progress"
	"cacheadvisor/model"
)

// An Effort is the shares of the workload's budget that the steps of a decision may use.
type Effort struct {
	shortlist, tuning, race float64
	// fewestOnLog is the length of the shortlist however long a log is.
	fewestOnLog int
}

// The efforts: for the advice itself, for a comparison beside it, and for a step of a search over sizes.
var (
	FullEffort = Effort{shortlist: 1, tuning: 0.5, race: 0.75, fewestOnLog: 3}
	SideEffort = Effort{shortlist: 0.15, tuning: 0.25, race: 0.1, fewestOnLog: 1}
	SizeEffort = Effort{shortlist: 0.25, tuning: 0.4, race: 0.1, fewestOnLog: 2}
)

// Untuned is the same effort with the candidates taken as they are written.
func (e Effort) Untuned() Effort {
	e.tuning = 0
	return e
}

// A Search is what there is to decide among.
type Search struct {
	Candidates Candidates
	Effort     Effort
	// Shown, if set, names the candidates that a report will set beside the pick. They
	// are run on as many traces as it is, wherever they rank.
	Shown func(Decision) Candidates
}

// A Decision is the outcome of a search.
type Decision struct {
	Metric model.Metric
	// All holds every candidate, tuned ones too. Ranked holds those that can run and
	// have the best evidence, and Pick is one of them, or nil if nothing is known of any.
	All, Ranked Candidates
	Pick        *Candidate
}

// Suits reports whether a candidate is within 98% of the leader.
func (d Decision) Suits(c *Candidate) bool {
	return d.Metric.Suited(c.Scores.Get(d.Metric), d.Ranked[0].Scores.Get(d.Metric))
}

func (c Comparison) decision(all, contending Candidates) Decision {
	ranked := contending.Ranked(c.Metric)
	return Decision{Metric: c.Metric, All: all, Ranked: ranked, Pick: ranked.Choose(c.Metric)}
}

// Decide compares copies of the search's candidates.
func (c Comparison) Decide(ctx context.Context, search Search) (Decision, error) {
	candidates := c.fitting(search.Candidates)
	if err := c.sift(progress.Span(ctx, 0, 0.1), candidates); err != nil {
		return Decision{}, err
	}
	if c.Workload == nil {
		return c.decision(candidates, candidates.Where((*Candidate).contends)), nil
	}
	w, effort := c.Workload, search.Effort
	reads := func(share float64) int { return int(share * float64(w.budget)) }

	// A long log is tuned on its sample first, so that only the better of two settings need be replayed in full.
	shortlist := c.shortlist(candidates, effort)
	if !w.isLongLog() {
		if err := c.Run(progress.Span(ctx, 0.1, 0.4), shortlist, 1); err != nil {
			return Decision{}, err
		}
	}
	leaders := shortlist.Where((*Candidate).Runnable).Ranked(c.Metric).Families()
	tuned, err := c.tune(progress.Aside(ctx), leaders, candidates, reads(effort.tuning))
	if err != nil {
		return Decision{}, err
	}
	candidates, shortlist = slices.Concat(candidates, tuned), slices.Concat(shortlist, tuned)
	if w.isLongLog() {
		shortlist = c.shortlist(candidates, effort)
		if err := c.Run(progress.Span(ctx, 0.3, 0.8), shortlist, 1); err != nil {
			return Decision{}, err
		}
	}
	budget := reads(effort.race)
	if w.basis == Replayed {
		budget -= len(shortlist) * w.reads()
	}
	return c.runRace(progress.Span(ctx, 0.8, 0.9), candidates, budget, search.Shown)
}

// shortlist takes the best by their first figures, and all that those cannot speak for.
func (c Comparison) shortlist(candidates Candidates, effort Effort) Candidates {
	w, fewest := c.Workload, 3
	if w.replaysAll {
		return candidates
	}
	if w.basis == Replayed {
		fewest = effort.fewestOnLog
	}
	places := max(fewest, int(effort.shortlist*float64(w.budget))/w.reads())
	best := candidates.Where((*Candidate).contends).Ranked(c.Metric)
	if w.isLongLog() {
		best = c.hopeful(best, fewest)
	}
	return append(best.First(places), candidates.Where(func(c *Candidate) bool { return !c.contends() })...)
}

// hopeful takes candidates ranked on a sample of a log. It keeps the first few, the best setting of each
// policy that may yet be within 98% of the best, and the leaders on the other metrics. A sample's luck is much
// the same for all settings of one policy.
func (c Comparison) hopeful(ranked Candidates, fewest int) Candidates {
	const sampleError = 0.03 // in one candidate's figure against another's
	families := ranked.Families()
	ranked = ranked.Where(func(other *Candidate) bool {
		// The setting that the leader was tuned from may be as good, and give up less on the other metrics.
		return !other.isCostly() || slices.Contains(families, other) || other == families[0].TunedFrom
	})
	kept := ranked.Where(func(other *Candidate) bool {
		loss, _ := other.Behind(ranked[0], c.Metric)
		isNear := slices.Contains(families, other) && loss <= model.Tolerance+sampleError
		return slices.Index(ranked, other) < fewest || isNear
	})
	for _, m := range model.Metrics() {
		for _, leader := range ranked.Ranked(m).First(1) {
			if !slices.Contains(kept, leader) {
				kept = append(kept, leader)
			}
		}
	}
	return kept
}
