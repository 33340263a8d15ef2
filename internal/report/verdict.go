package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// Verdict is the advice in a few sentences: what to do today, and the best strategy.
func (a Recommendation) Verdict() string { return strings.Join(a.VerdictParts(), " ") }

// VerdictParts are the verdict's paragraphs. Where the question is the study's, its answer leads.
func (a Recommendation) VerdictParts() []string {
	return slices.DeleteFunc([]string{a.studyAnswer(), a.Today(), a.strategy()}, isEmpty)
}

// studyResults are those of the study's five as published, best first, if the question is the study's.
func (a Recommendation) studyResults() (results []advisor.Result) {
	setup := a.Subject.Setup
	if setup.Among != policy.Study && trait.ScenarioNumber(setup.Traits) == 0 {
		return nil
	}
	for _, spec := range policy.Members(policy.Study) {
		result := a.Result(spec.Text)
		if result.Policy == "" {
			return nil
		}
		results = append(results, result)
	}
	m := a.askedMetric()
	slices.SortStableFunc(results, func(x, y advisor.Result) int { return cmp.Compare(m.Loss(x.Get(m), y.Get(m)), 0) })
	return results
}

func (a Recommendation) askedMetric() model.Metric { return cmp.Or(a.Subject.Setup.Metric, model.BHR) }

func (a Recommendation) studyAnswer() string {
	results, m := a.studyResults(), a.askedMetric()
	if results == nil {
		return ""
	}
	var suited []string
	for _, r := range results {
		if m.Suited(r.Get(m), results[0].Get(m)) {
			suited = append(suited, r.Policy)
		}
	}
	answer := fmt.Sprintf("Of the study's five as published, %s is best, with a cache of %s: %s.",
		results[0].Policy, a.size(a.CacheBytes), mainFigures(m, results[0]))
	if len(suited) > 1 {
		answer += " Within 98% of it: " + strings.Join(suited[1:], ", ") + "."
	}
	return answer
}

// strategy is the best of the candidates on the metric, with any harm that was avoided or accepted.
func (a Recommendation) strategy() string {
	pick := a.Result(a.Recommended)
	if a.isUseless(pick) {
		return fmt.Sprintf("With a cache of %s, no candidate beats having none. The nearest is %s: %s.",
			a.size(a.CacheBytes), pick.Policy, mainFigures(a.Metric, pick))
	}
	text := fmt.Sprintf("The best strategy on %s is %s: %s", a.Metric.Name(), pick.Policy,
		strings.TrimPrefix(mainFigures(a.Metric, pick), a.Metric.Name()+" "))
	switch {
	case a.Deployment == nil:
		text += ", with a cache of " + a.size(a.CacheBytes) + a.whyThatSize() + "." + a.bill(pick)
	case a.SizedBy != "" && a.whyThatSize() == "":
		text += ". The size was chosen for it."
	default:
		text += "."
	}
	return text + whoRuns(policy.MustParse(pick.Policy)) + a.harmNote(pick)
}

func whoRuns(spec policy.Spec) string {
	if policy.IsProxy(spec.Name) {
		return ""
	}
	if same, ok := proxyconfig.Equivalent(spec); ok {
		return fmt.Sprintf(" %s A stock proxy runs it: %s.", spec.Description, settingInWords(same))
	}
	return " " + spec.Description + " No stock proxy runs it."
}

func (a Recommendation) harmNote(pick advisor.Result) string {
	switch {
	case a.SetAside != "":
		passedOver := a.Result(a.SetAside)
		return fmt.Sprintf(" This is ranked by offload, because %s, with a byte hit ratio of %s, %s.",
			passedOver.Policy, score(model.BHR, passedOver), harmOf(passedOver.Offload))
	case pick.Offload < 0 && a.Harmless != "":
		return fmt.Sprintf(" It %s; the best that does no harm is %s: %s.",
			harmOf(pick.Offload), a.Harmless, mainFigures(a.Metric, a.Result(a.Harmless)))
	case pick.Offload < 0:
		return fmt.Sprintf(" It %s, and no candidate saves any traffic.", harmOf(pick.Offload))
	}
	return ""
}

// tokenCaveat says so if the configuration, which keeps tokens in its key, falls short of the figures.
func (a Recommendation) tokenCaveat() string {
	keepsTokens := func(w model.Warning) bool { return w.Code == proxyconfig.TokensInKey }
	if a.Config == nil || !slices.ContainsFunc(a.Config.Warnings, keepsTokens) {
		return ""
	}
	caveat := " That is with the URLs' tokens out of the cache key (config --drop-param)"
	if a.Config.Offload == nil {
		return caveat + "."
	}
	return fmt.Sprintf("%s; as the keys are now, it %s.", caveat, effectOf(*a.Config.Offload))
}

// RangeNote says what real audiences of the given level of recency would see. It is empty without a level.
func (a Recommendation) RangeNote() string {
	r, m := a.Range, a.Metric
	if r == nil {
		return ""
	}
	note := fmt.Sprintf("Across real audiences of %s recency, expect %s to %s", r.Level,
		units.ShowScore(m, r.Low.Get(m)), units.ShowScore(m, r.High.Get(m)))
	if r.WorstLoss > model.Tolerance {
		note += ", and at worst " + units.ShowShare(units.Round(r.WorstLoss, 2)) + " short of the best policy"
	}
	return note + "; a log would narrow that."
}

// isUseless reports whether the pick gains nothing of what was asked for, and nothing saves traffic.
func (a Recommendation) isUseless(pick advisor.Result) bool {
	return a.Leader(model.Offload).Offload <= 0 && (a.Metric == model.Offload || pick.BHR == 0)
}

func score(m model.Metric, r advisor.Result) string { return units.ShowScore(m, r.Get(m)) }

// mainFigures gives the metric, and beside it the offload or, failing that, the hit ratio.
func mainFigures(m model.Metric, r advisor.Result) string {
	second := model.Offload
	if m == model.Offload {
		second = model.BHR
	}
	return fmt.Sprintf("%s %s, %s %s", m.Name(), score(m, r), second.Name(), score(second, r))
}

func harmOf(offload float64) string {
	return "fetches " + units.ShowScore(model.Offload, -offload) + " more from the origin than no cache would"
}

// size writes a total, with each site's part of it.
func (a Recommendation) size(bytes int64) string {
	if a.Sites < 2 {
		return units.ShowBytes(bytes)
	}
	each := units.ShowBytes(bytes / int64(a.Sites))
	return fmt.Sprintf("%s (%s at each of %d sites)", units.ShowBytes(bytes), each, a.Sites)
}

// sizeAndShare also sets the size against the catalogue.
func (a Recommendation) sizeAndShare(bytes int64) string {
	return units.ShowBytes(bytes) + ", " + ofCatalogue(bytes, a.CatalogueBytes, a.Sites)
}

// Evidence says what the figures rest on, and what else is as good.
func (a Recommendation) Evidence() string {
	var sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	switch a.Basis {
	case advisor.Measured:
		say("Measured in a sweep, on %s.", counted(a.Seeds, "seed"))
	case advisor.Estimated:
		say("Estimated from the knowledge base, without simulation.")
	case advisor.Simulated:
		say("Simulated on %s.", counted(a.Seeds, "seed"))
	case advisor.Replayed:
		source := a.Subject.Name
		if a.Sample > 0 {
			source = units.ShowShare(a.Sample) + " of the videos in " + source
		}
		say("Replayed from %s, after a warm-up on its first %s.", source, units.ShowShare(a.Warmup))
	}
	switch {
	case a.FirstEstimate == "":
	case a.Overturned:
		say("That overturned the first estimate, %s.", a.FirstEstimate)
	case a.FirstEstimate == a.Recommended:
		say("That confirmed the first estimate, %s.", a.FirstEstimate)
	default:
		say("The first estimate was %s, which is within 98%% of the best too.", a.FirstEstimate)
	}
	others := slices.DeleteFunc(slices.Clone(a.Suited), func(name string) bool { return name == a.Recommended })
	if len(others) > 0 {
		say("Also within 98%% of the best: %s.", some(others, 4))
	}
	if a.Published != nil {
		say("Published verdict of Neves et al. on %s for this cell, among their five: %s.",
			a.askedMetric().Name(), strings.Join(a.Published, ", "))
	}
	return strings.Join(sentences, " ")
}

func some(names []string, most int) string {
	if len(names) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
