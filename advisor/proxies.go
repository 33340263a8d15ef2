package advisor

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/selection"
	"cacheadvisor/model"
)

// A proxyChoice is the best that a real proxy can do. Its fields are those of a Deployment.
type proxyChoice struct {
	metric                         model.Metric
	plain, best, harmless, overall *selection.Candidate
}

func isProxy(c *selection.Candidate) bool { return policy.IsProxy(c.Spec.Name) }

// withBestProxy adds the best settings of the real proxies. They seldom lead among
// all policies, and so would not be tuned there.
func withBestProxy(ctx context.Context, q question, all selection.Candidates) (selection.Candidates, error) {
	var ahead errgroup.Group
	if q.prediction == nil {
		ahead.Go(func() error { return q.comparison(q.Metric).SiftAhead(ctx, all) })
	}
	search := selection.Search{Candidates: all.Where(isProxy), Effort: selection.SideEffort}
	decision, err := q.comparison(q.Metric).Recommend(ctx, search, q.metricChosen)
	if err := ahead.Wait(); err != nil {
		return nil, err
	}
	if err != nil || decision.Pick == nil {
		return all, err
	}
	all = all.With(decision.Pick)
	if other := harmless(decision); other != nil {
		all = all.With(other)
	}
	return all, nil
}

// chooseProxy picks among a decision's proxies by the same rules as among all its candidates.
func chooseProxy(q question, d selection.Decision) (choice proxyChoice) {
	proxies := d.Ranked.Where(isProxy)
	if len(proxies) == 0 {
		// None was on the shortlist; once shown, the likeliest will be run.
		proxies = d.All.Where(isProxy).Where((*selection.Candidate).Known).Ranked(d.Metric).First(1)
	}
	choice.metric, choice.best = d.Metric, d.Pick
	if !isProxy(d.Pick) {
		choice.best = proxies.Choose(d.Metric)
	}
	if choice.best == nil {
		return choice
	}
	plain := d.All.Find(policy.MustParse(choice.best.Spec.Name))
	isWorseThanPlain := plain != nil && !model.Offload.Suited(choice.best.Scores.Offload, plain.Scores.Offload)
	if (choice.best.Harms() || isWorseThanPlain) && !q.metricChosen && choice.best != d.Pick {
		choice.metric, choice.best = model.Offload, proxies.Choose(model.Offload)
	}
	if choice.best.Harms() {
		choice.harmless = proxies.Harmless(d.Metric)
	}
	choice.plain = d.All.Find(policy.MustParse(choice.best.Spec.Name))
	return choice
}

func (p proxyChoice) shown() selection.Candidates {
	return selection.Candidates{p.plain, p.best, p.harmless}
}

// compareProxies sets the best proxy beside the best of all policies, which takes a
// second, smaller decision if only proxies were candidates.
func compareProxies(ctx context.Context, q question, r recommendation) (*proxyChoice, error) {
	choice := chooseProxy(q, r.Decision)
	if choice.best == nil || !choice.plain.Known() {
		return nil, nil
	}
	choice.overall = r.Pick
	if !r.lineup.proxiesOnly {
		return &choice, nil
	}
	all := selection.Of(policy.Members(policy.All)...)
	search := selection.Search{Candidates: all, Effort: selection.SideEffort.Untuned()}
	decision, err := q.comparison(r.Metric).Decide(ctx, search)
	if err != nil {
		return nil, err
	}
	rival, err := r.beside(ctx, q, decision.Pick)
	if err != nil {
		return nil, err
	}
	isAhead := r.Metric.Better(rival.Scores.Get(r.Metric), r.Pick.Scores.Get(r.Metric))
	if isAhead && !slices.Contains(r.Ranked, r.All.Find(rival.Spec)) {
		choice.overall = rival
	}
	return &choice, nil
}

// proxyTree is the best tree of proxies, to set beside the pick, which runs at each site alone.
func proxyTree(ctx context.Context, q question, r recommendation) (*Result, error) {
	if q.workload == nil || q.sites < 2 {
		return nil, nil
	}
	trees := selection.Of(policy.MustParse("tree"), policy.MustParse("tree:cooperate=true"))
	search := selection.Search{Candidates: trees, Effort: selection.SideEffort}
	decision, err := q.comparison(r.Metric).Decide(ctx, search)
	if err != nil {
		return nil, err
	}
	tree, err := r.beside(ctx, q, decision.Pick)
	if err != nil {
		return nil, err
	}
	return new(resultOf(q, r, tree)), nil
}
