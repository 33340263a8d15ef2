package advisor

import (
	"context"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/selection"
	"cacheadvisor/model"
)

// A recommendation is the decision among the candidates, with those that are set beside the pick.
type recommendation struct {
	selection.Decision
	lineup lineup
	// firstEstimate is what the knowledge base alone would advise, if it was not left at that.
	firstEstimate string
	// baseline is nil if nothing is known of it, and proxies if none was compared.
	baseline *selection.Candidate
	proxies  *proxyChoice
	// spread is nil unless the recency is a level. hedged is set if that changed the pick.
	spread *levelSpread
	hedged bool
}

func recommend(ctx context.Context, q question) (r recommendation, err error) {
	r.lineup, err = lineupOf(q)
	if err != nil {
		return r, err
	}
	search := r.lineup.search(selection.FullEffort)
	if q.sizeChoice != nil {
		search.Candidates = search.Candidates.With(q.sizeChoice.candidate)
	}
	r.firstEstimate, err = firstEstimate(ctx, q, search)
	if err != nil {
		return r, err
	}
	if q.Among == policy.All {
		search.Candidates, err = withBestProxy(progress.Span(ctx, 0, 0.35), q, search.Candidates)
		if err != nil {
			return r, err
		}
	}
	comparesProxies := q.Among == policy.All || r.lineup.proxiesOnly
	search.Shown = func(d selection.Decision) selection.Candidates {
		shown := selection.Candidates{d.All.Find(policy.MustParse(policy.Baseline)), setAside(q, d), harmless(d)}
		if comparesProxies {
			shown = append(shown, chooseProxy(q, d).shown()...)
		}
		return shown
	}

	r.Decision, err = q.comparison(q.Metric).Recommend(progress.Span(ctx, 0.35, 0.9), search, q.metricChosen)
	if err != nil {
		return r, err
	}
	if r.Pick == nil {
		return r, errNotSwept(q)
	}
	r.spread, err = spreadOverLevel(ctx, q, r.Decision, search.Shown(r.Decision))
	if err != nil {
		return r, err
	}
	safest := r.spread.safest(r.Decision)
	switch {
	case q.sizeChoice != nil:
		r.Pick = r.Ranked[0] // the size has no slack for one that is only within 98%
	case safest != r.Pick:
		r.Pick, r.hedged = safest, true
	}
	r.baseline, err = r.beside(ctx, q, selection.Of(policy.MustParse(policy.Baseline))[0])
	if err != nil || !comparesProxies {
		return r, err
	}
	r.proxies, err = compareProxies(ctx, q, r)
	return r, err
}

func errNotSwept(q question) error {
	return badinput.Errorf("the knowledge base has no results for %s; "+
		"leave out --quick to simulate them, or sweep them first", q.Among)
}

// pickAndProxy is the pick and, if that is another, the best proxy setting.
func (r recommendation) pickAndProxy() selection.Candidates {
	if r.proxies == nil || r.proxies.best == r.Pick {
		return selection.Candidates{r.Pick}
	}
	return selection.Candidates{r.Pick, r.proxies.best}
}

// toDeploy is the best proxy setting, or the pick if no proxy was compared.
func (r recommendation) toDeploy() *selection.Candidate {
	if r.proxies == nil {
		return r.Pick
	}
	return r.proxies.best
}

func firstEstimate(ctx context.Context, q question, search selection.Search) (string, error) {
	if q.prediction == nil || q.workload == nil {
		return "", nil
	}
	quick := q.comparison(q.Metric)
	quick.Workload = nil
	decision, err := quick.Recommend(ctx, search, q.metricChosen)
	if decision.Pick == nil {
		return "", err
	}
	return decision.Pick.Spec.Text, err
}

// beside returns a copy of a candidate with figures as thorough as the pick's, or nil if none can be had.
func (r recommendation) beside(
	ctx context.Context, q question, other *selection.Candidate,
) (*selection.Candidate, error) {
	copies := selection.Candidates{other}.With()
	err := q.comparison(r.Metric).Run(ctx, copies, r.Pick.Runs)
	if err != nil || !copies[0].Known() {
		return nil, err
	}
	return copies[0], nil
}

// setAside is the best on bhr of those that do harm, if that is why the decision is by another metric.
func setAside(q question, d selection.Decision) *selection.Candidate {
	harmful := d.Ranked.Where((*selection.Candidate).Harms)
	if d.Metric == q.Metric || len(harmful) == 0 {
		return nil
	}
	return harmful.Ranked(model.BHR)[0]
}

// harmless is the best candidate that does no harm, if the pick does some.
func harmless(d selection.Decision) *selection.Candidate {
	if !d.Pick.Harms() {
		return nil
	}
	return d.Ranked.Harmless(d.Metric)
}
