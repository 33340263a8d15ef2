package advisor

import "slices"

// An effort is the shares of the lab's budget that the stages of a decision may use.
type effort struct{ shortlist, tuning, race float64 }

var (
	fullEffort = effort{shortlist: 1, tuning: 0.5, race: 0.75}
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
	// A short list of the user's own is replayed whatever it costs.
	costly := f.where(func(e *entrant) bool { return len(f) > 3 && !c.lab.affords(e.spec) })
	if len(costly) == len(f.where((*entrant).runnable)) {
		costly = nil
	}
	f = f.where(func(e *entrant) bool { return !slices.Contains(costly, e) })
	reads := func(share float64) int { return int(share * float64(c.lab.budget)) }
	places := max(3, reads(spend.shortlist)/c.lab.reads)
	if c.lab.basis == Replayed && spend == sideEffort {
		places = max(1, reads(spend.shortlist)/c.lab.reads)
	}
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
	return append(all, costly...), ranked, err
}
