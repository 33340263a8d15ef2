package advisor

import (
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/selection"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A lineup is the candidates that a question names.
type lineup struct {
	selection.Candidates
	// proxiesOnly is set if it is all the settings of one or more real proxies.
	proxiesOnly bool
	// asWritten is set for a list of the user's own, which is not tuned.
	asWritten bool
}

// lineupOf resolves Among. A list of nothing but proxies' names stands for all their settings.
func lineupOf(q question) (lineup, error) {
	specs, err := policy.Candidates(q.Among)
	if err != nil {
		return lineup{}, err
	}
	if !slices.ContainsFunc(specs, func(s policy.Spec) bool { return !s.KnowsFuture() }) {
		return lineup{}, badinput.Errorf("every policy in %q knows the future, so none can be recommended; "+
			"add one that can run, such as lru", q.Among)
	}
	switch {
	case q.isOwnList():
		return lineup{Candidates: selection.Of(specs...), asWritten: true}, nil
	case q.Among == policy.Study:
		return lineup{Candidates: selection.Of(specs...)}, nil
	case !policy.IsSet(q.Among):
		var settings []policy.Spec
		for _, proxy := range specs {
			settings = append(settings, policy.Members(proxy.Name)...)
		}
		specs = settings
	}
	own, err := ownSettings(q, specs)
	specs = policy.Distinct(append(specs, own...))
	return lineup{Candidates: selection.Of(specs...), proxiesOnly: q.Among != policy.All}, err
}

// isOwnList reports whether Among lists settings, and not a set or the bare names of proxies.
func (q question) isOwnList() bool {
	specs, _ := policy.Candidates(q.Among) // lineupOf reports the error
	namesOthers := slices.ContainsFunc(specs, func(s policy.Spec) bool { return !policy.IsProxy(s.Text) })
	return !policy.IsSet(q.Among) && namesOthers
}

func (l lineup) search(effort selection.Effort) selection.Search {
	if l.asWritten {
		effort = effort.Untuned()
	}
	return selection.Search{Candidates: l.Candidates, Effort: effort}
}

// ownSettings are those of the members' policies that the user's own sweeps
// added. They may have been swept in one corner only, so they count only where
// they were measured or can be simulated.
func ownSettings(q question, members []policy.Spec) (own []policy.Spec, err error) {
	if q.Knowledge.Info().Name == knowledge.BuiltinName {
		return nil, nil
	}
	builtin, err := knowledge.Open(knowledge.BuiltinName)
	if err != nil {
		return nil, err
	}
	for _, text := range q.Knowledge.Policies() {
		spec, unknown := policy.Parse(text)
		if unknown != nil || slices.Contains(builtin.Policies(), text) {
			continue
		}
		if !slices.ContainsFunc(members, func(m policy.Spec) bool { return m.Name == spec.Name }) {
			continue
		}
		if q.Quick {
			estimate, _ := q.prediction.At(text, q.Cache)
			if len(estimate.Seeds) == 0 {
				continue
			}
		}
		own = append(own, spec)
	}
	return own, nil
}

// mayTry reports whether a search may take a setting. Segments are small files already,
// so slices are not offered for them, unless Traffic Server needs them to count requests.
func (q question) mayTry(spec policy.Spec, cache model.CacheSize) bool {
	isSliced := spec.Word("slice") != "" && spec.Word("slice") != "0"
	isListed := strings.Contains(strings.ToLower(q.Among), "slice")
	isNeedless := q.Traits.Delivery != "" && isSliced && spec.Number("promote") <= 1 && !isListed
	return !isNeedless && q.fits(spec, cache)
}
