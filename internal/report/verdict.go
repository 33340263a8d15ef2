package report

import (
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// Verdict is the advice in a sentence, and in a second any harm that was avoided or accepted.
func (a Recommendation) Verdict() string {
	pick := a.Result(a.Recommended)
	if a.isUseless(pick) {
		return fmt.Sprintf("With a cache of %s, no candidate beats having none. The nearest is %s: %s.",
			a.size(a.CacheBytes), pick.Policy, mainFigures(a.Metric, pick))
	}
	verdict := fmt.Sprintf("Use %s: %s with a cache of %s.",
		pick.Policy, mainFigures(a.Metric, pick), a.size(a.CacheBytes))
	switch {
	case a.SetAside != "":
		passedOver := a.Result(a.SetAside)
		verdict += fmt.Sprintf(" This is ranked by offload, because %s, with a byte hit ratio of %s, %s.",
			passedOver.Policy, score(model.BHR, passedOver), harmOf(passedOver.Offload))
	case pick.Offload < 0 && a.Harmless != "":
		verdict += fmt.Sprintf(" It %s; the best that does no harm is %s: %s.",
			harmOf(pick.Offload), a.Harmless, mainFigures(a.Metric, a.Result(a.Harmless)))
	case pick.Offload < 0:
		verdict += fmt.Sprintf(" It %s, and no candidate saves any traffic.", harmOf(pick.Offload))
	}
	return verdict + a.tokenCaveat()
}

// tokenCaveat says so if the configuration, which keeps tokens in its key, falls short of the figures.
func (a Recommendation) tokenCaveat() string {
	keepsTokens := func(w model.Warning) bool { return w.Code == proxyconfig.TokensInKey }
	if a.Config == nil || !slices.ContainsFunc(a.Config.Warnings, keepsTokens) {
		return ""
	}
	caveat := " That is with the URLs' tokens out of the cache key"
	if a.Config.Offload == nil {
		return caveat + "."
	}
	return fmt.Sprintf("%s; as the keys are now, %s reaches an offload of %s.",
		caveat, a.Config.Policy, units.ShowScore(model.Offload, *a.Config.Offload))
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
		say("Replayed from %s, after a warm-up on its first %s.", a.Subject.Name, units.ShowShare(a.Warmup))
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
		metric := a.Metric
		if a.SetAside != "" {
			metric = model.BHR
		}
		say("Published verdict of Neves et al. on %s for this cell, among their five: %s.",
			metric.Name(), strings.Join(a.Published, ", "))
	}
	return strings.Join(sentences, " ")
}

func some(names []string, most int) string {
	if len(names) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
