package selection

import (
	"context"
	"slices"

	"cacheadvisor/model"
)

const (
	fewestRuns = 3
	// hopeless is a loss that no seed's luck makes up for.
	hopeless = 0.25
)

// A race is a comparison part of the way through its seeds.
type race struct {
	Comparison
	candidates Candidates
	// runs is the number of traces that the leaders have been run on.
	runs int
	// budget is the reads that are left.
	budget int
}

// runRace adds seeds for the candidates that may still be within 98% of the leader,
// until none is in doubt or the budget of reads is spent. Some must have been run.
func (c Comparison) runRace(
	ctx context.Context, candidates Candidates, budget int, shown func(Decision) Candidates,
) (Decision, error) {
	r := race{Comparison: c, candidates: candidates, runs: 1, budget: budget}
	for {
		wasRun := candidates.Where(func(c *Candidate) bool { return c.Runs > 0 && c.Runnable() })
		decision := c.decision(candidates, wasRun)
		next := r.next(decision.Ranked[0])
		if len(next) == 0 && shown != nil {
			next = shown(decision).Where(func(c *Candidate) bool { return c != nil && c.Runs < r.runs })
		}
		if len(next) == 0 {
			return decision, nil
		}
		for _, candidate := range next {
			r.budget -= (r.runs - candidate.Runs) * c.Workload.reads()
		}
		if err := c.Run(ctx, next, r.runs); err != nil {
			return Decision{}, err
		}
	}
}

// next returns the candidates to run now, or none if the race is over.
func (r *race) next(leader *Candidate) Candidates {
	contending := r.candidates.Where((*Candidate).contends)
	looksSuited := func(c *Candidate) bool {
		return r.Metric.Suited(c.Scores.Get(r.Metric), leader.Scores.Get(r.Metric))
	}
	// Fewer seeds, or a mere estimate, must not put a candidate among the suited.
	late := contending.Where(func(c *Candidate) bool {
		isAffordable := r.budget > 0 && (!r.Workload.isLongLog() || !r.hasRunLike(c))
		return c.Runs < r.runs && looksSuited(c) && (c.Runs > 0 || isAffordable)
	})
	if len(late) > 0 {
		return late.Ranked(r.Metric).First(2)
	}

	inDoubt := false
	running := contending.Where(func(c *Candidate) bool {
		if c.Runs < r.runs {
			return false
		}
		loss, margin := c.Behind(leader, r.Metric)
		maySuit := loss < hopeless && loss-margin <= model.Tolerance
		mayNotSuit := c != leader && loss+margin > model.Tolerance
		inDoubt = inDoubt || maySuit && mayNotSuit
		return maySuit || looksSuited(c)
	})
	outOfSeeds := r.runs == len(r.Workload.Traces)
	outOfBudget := r.runs >= 2 && r.budget < len(running)*r.Workload.reads()
	settled := r.runs >= fewestRuns && !inDoubt
	if outOfSeeds || outOfBudget || settled {
		return nil
	}
	r.runs++
	return running
}

// hasRunLike reports whether some setting of the candidate's policy has been run.
func (r *race) hasRunLike(c *Candidate) bool {
	return slices.ContainsFunc(r.candidates, func(other *Candidate) bool {
		return other.Runs > 0 && other.Spec.Name == c.Spec.Name
	})
}
