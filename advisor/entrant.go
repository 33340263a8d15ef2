package advisor

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/stats"
	"cacheadvisor/model"
)

// An entrant is a candidate and what is known of it so far.
type entrant struct {
	spec policy.Spec
	// parent is the setting that a tuned one was found from.
	parent *entrant
	// basis is empty while nothing is known.
	basis    Basis
	scores   model.Scores
	interval *model.Interval
	missed   float64
	// samples pair up between entrants: one for each seed, or each part of the log.
	samples []model.Scores
	rounds  int
}

// A field is the entrants of one comparison.
type field []*entrant

func fieldOf(specs ...policy.Spec) (f field) {
	for _, spec := range specs {
		f = append(f, &entrant{spec: spec})
	}
	return f
}

func (f field) where(keep func(*entrant) bool) field {
	return slices.DeleteFunc(slices.Clone(f), func(e *entrant) bool { return !keep(e) })
}

func (f field) first(n int) field { return f[:min(n, len(f))] }

func (f field) find(spec policy.Spec) *entrant {
	for _, e := range f {
		if e.spec.Key() == spec.Key() {
			return e
		}
	}
	return nil
}

func (e *entrant) known() bool    { return e.basis != "" }
func (e *entrant) runnable() bool { return !e.spec.KnowsFuture() }

// ranked returns the field best first, with those that nothing is known of last.
func (f field) ranked(m model.Metric) field {
	f = slices.Clone(f)
	badness := func(e *entrant) float64 {
		switch {
		case !e.known():
			return math.Inf(1)
		case m == model.DS:
			return e.scores.DS
		}
		return -e.scores.Get(m)
	}
	slices.SortStableFunc(f, func(a, b *entrant) int { return cmp.Compare(badness(a), badness(b)) })
	return f
}

// families keeps the first setting of each policy.
func (f field) families() field {
	seen := map[string]bool{}
	return f.where(func(e *entrant) bool {
		repeat := seen[e.spec.Name]
		seen[e.spec.Name] = true
		return !repeat
	})
}

// behind is how far the entrant trails the leader on the samples that both
// have, with the margin of that figure. Pairing cancels the luck of each trace.
func (e *entrant) behind(leader *entrant, m model.Metric) (loss, margin float64) {
	n := min(len(e.samples), len(leader.samples))
	if n == 0 {
		return m.Loss(e.scores.Get(m), leader.scores.Get(m)), math.Inf(1)
	}
	own, best := stats.Column(e.samples[:n], m), stats.Column(leader.samples[:n], m)
	ownMean, bestMean := stat.Mean(own, nil), stat.Mean(best, nil)
	for i := range own {
		own[i] -= best[i]
	}
	return m.Loss(ownMean, bestMean), stats.Margin(own) / max(math.Abs(ownMean), math.Abs(bestMean), 1e-12)
}

// choose picks from a ranked field. Of those that are safely within 98% of the
// leader, it takes the one that gives up least on the other metrics.
func (f field) choose(m model.Metric) *entrant {
	const safe = 0.75 * model.Tolerance // leaves room for the error of scaling down
	leader := f[0]
	tied := f.where(func(e *entrant) bool {
		loss, margin := e.behind(leader, m)
		return e.scores.Get(m) == leader.scores.Get(m) || loss+margin <= safe && m.Suited(e.scores.Get(m), leader.scores.Get(m))
	})
	regret := map[*entrant]float64{leader: -model.Tolerance} // a gain too small to count does not unseat it
	for _, other := range model.Metrics() {
		best := tied.ranked(other)[0].scores.Get(other)
		for _, e := range tied {
			if loss := other.Loss(e.scores.Get(other), best); other != m {
				regret[e] += loss / (1 + loss)
			}
		}
	}
	return slices.MinFunc(tied, func(a, b *entrant) int { return cmp.Compare(regret[a], regret[b]) })
}
