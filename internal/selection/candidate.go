package selection

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/stats"
	"cacheadvisor/model"
)

// A Candidate is a policy with its settings, and what is known of it so far.
type Candidate struct {
	Spec policy.Spec
	// TunedFrom is the setting that the search began with, if it found this one.
	TunedFrom *Candidate
	tunedFor  model.Metric
	Figures
}

// Figures are what is known of a candidate with one cache.
type Figures struct {
	Basis    Basis
	Scores   model.Scores
	Interval *model.Interval
	// Missed is the share of views that were not served wholly from the cache.
	Missed float64
	// ProxyBHR is the byte hit ratio as a proxy would log it. Only runs give it.
	ProxyBHR *float64
	// Samples pair up between candidates: one for each seed, or each part of the log.
	Samples []model.Scores
	// Runs is the number of the workload's traces that it was run on, from the first.
	Runs int
}

// Listed is the setting that the candidate was first tuned from, or itself.
func (c *Candidate) Listed() *Candidate {
	if c.TunedFrom == nil {
		return c
	}
	return c.TunedFrom.Listed()
}

// Known reports whether the candidate has any figures.
func (c *Candidate) Known() bool { return c.Basis != "" }

// Runnable reports whether a cache could run the candidate: it does not know the future.
func (c *Candidate) Runnable() bool { return !c.Spec.KnowsFuture() }

// Harms reports whether the candidate fetches more from the origin than having no cache would.
func (c *Candidate) Harms() bool { return c.Scores.Offload < 0 }

// Saves reports whether the candidate lowers the traffic from the origin.
func (c *Candidate) Saves() bool { return c.Scores.Offload > 0 }

// isCostly reports whether the policy takes each read in many steps, which makes a run as many times slower.
func (c *Candidate) isCostly() bool { return c.Spec.Factory().Chunks > 1 }

func (c *Candidate) contends() bool { return c.Known() && c.Runnable() }

// Behind is how far the candidate trails the leader on the samples that both have,
// with the margin of that figure. Pairing cancels the luck of each trace.
func (c *Candidate) Behind(leader *Candidate, m model.Metric) (loss, margin float64) {
	shared := min(len(c.Samples), len(leader.Samples))
	if shared == 0 {
		return m.Loss(c.Scores.Get(m), leader.Scores.Get(m)), math.Inf(1)
	}
	own, best := stats.Column(c.Samples[:shared], m), stats.Column(leader.Samples[:shared], m)
	ownMean, bestMean := stat.Mean(own, nil), stat.Mean(best, nil)
	differences := make([]float64, shared)
	for i := range differences {
		differences[i] = own[i] - best[i]
	}
	return m.Loss(ownMean, bestMean), stats.Margin(differences) / max(math.Abs(ownMean), math.Abs(bestMean), 1e-12)
}

// Candidates are those of one comparison.
type Candidates []*Candidate

// Of makes candidates of which nothing is known yet.
func Of(specs ...policy.Spec) (candidates Candidates) {
	for _, spec := range specs {
		candidates = append(candidates, &Candidate{Spec: spec})
	}
	return candidates
}

// With returns the candidates and those of the others that are new, without their figures.
func (cs Candidates) With(others ...*Candidate) (all Candidates) {
	for _, c := range slices.Concat(cs, others) {
		if all.Find(c.Spec) == nil {
			all = append(all, &Candidate{Spec: c.Spec, TunedFrom: c.TunedFrom, tunedFor: c.tunedFor})
		}
	}
	return all
}

// Where returns the candidates that keep accepts.
func (cs Candidates) Where(keep func(*Candidate) bool) Candidates {
	return slices.DeleteFunc(slices.Clone(cs), func(c *Candidate) bool { return !keep(c) })
}

// First returns at most the first n.
func (cs Candidates) First(n int) Candidates { return slices.Clip(cs[:min(n, len(cs))]) }

// Find returns the candidate with this spec, or nil.
func (cs Candidates) Find(spec policy.Spec) *Candidate {
	key := spec.Key()
	for _, c := range cs {
		if c.Spec.Name == spec.Name && c.Spec.Key() == key {
			return c
		}
	}
	return nil
}

// Ranked returns the candidates best first, with those that nothing is known of last.
func (cs Candidates) Ranked(m model.Metric) Candidates {
	badness := func(c *Candidate) float64 {
		switch {
		case !c.Known():
			return math.Inf(1)
		case m == model.DS:
			return c.Scores.DS
		}
		return -c.Scores.Get(m)
	}
	ranked := slices.Clone(cs)
	slices.SortStableFunc(ranked, func(a, b *Candidate) int { return cmp.Compare(badness(a), badness(b)) })
	return ranked
}

// Families keeps the first setting of each policy.
func (cs Candidates) Families() Candidates {
	seen := map[string]bool{}
	return cs.Where(func(c *Candidate) bool {
		isRepeat := seen[c.Spec.Name]
		seen[c.Spec.Name] = true
		return !isRepeat
	})
}

// Choose takes, of the candidates that are safely within 98% of the best, the one
// that gives up least on the other metrics. It returns nil if there are no candidates.
func (cs Candidates) Choose(m model.Metric) *Candidate {
	if len(cs) == 0 {
		return nil
	}
	const safe = 0.75 * model.Tolerance // leaves room for the error of scaling down
	ranked := cs.Ranked(m)
	leader := ranked[0]
	tied := ranked.Where(func(c *Candidate) bool {
		own, best := c.Scores.Get(m), leader.Scores.Get(m)
		loss, margin := c.Behind(leader, m)
		return own == best || loss+margin <= safe && m.Suited(own, best)
	})
	regret := map[*Candidate]float64{leader: -model.Tolerance} // a gain too small to count does not unseat it
	for _, other := range model.Metrics() {
		if other == m {
			continue
		}
		best := tied.Ranked(other)[0].Scores.Get(other)
		for _, c := range tied {
			loss := other.Loss(c.Scores.Get(other), best)
			regret[c] += loss / (1 + loss)
		}
	}
	return slices.MinFunc(tied, func(a, b *Candidate) int { return cmp.Compare(regret[a], regret[b]) })
}
