package report

import (
	"cmp"
	"fmt"
	"slices"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// The front page of the HTML report is for the person who pays, and has none of the trade's shorthand.

// risksInWords retells the warnings that bear on a decision. The evidence has all of them in full.
var risksInWords = map[string]string{
	"steady-popularity": "The figures assume that the same videos stay popular. Real audiences change, " +
		"which usually helps a cache, and can change the best setting.",
	"short-log":     "The log is too short for a cache of this size, so the saving is uncertain.",
	"tokens":        "Each viewer gets their own link to a video. The cache must be told to ignore that part.",
	"outside-sweep": "This is a quick estimate for a service unlike those that were studied, and may be far off.",
	"coarse":        "The cache is tiny beside the catalogue, which makes the figures rough.",
	"tiny-cache":    "The cache is smaller than one video; its size may have been mistyped.",
	"holds-all":     "The cache is larger than the whole catalogue, so a smaller one would save as much.",
	"live":          "Some of the traffic is live video, which needs very little disk.",
}

func (a Recommendation) frontPage() frontPage {
	decided := a.Result(a.Recommended)
	decision := fmt.Sprintf("The strategy %s, with a cache of %s%s, %s. No stock proxy was compared.",
		decided.Policy, a.size(a.CacheBytes), a.whyThatSize(), effectOf(decided.Offload))
	if a.Deployment != nil {
		decided, decision = a.Deployment.Best, a.Today()
	}
	page := frontPage{paragraph(a.Date.Format("2 January 2006")), lead(decision), a.savings(decided)}
	if cost := a.costToDeploy(); cost != nil {
		page = append(page, charts{a.costChart(cost)},
			say("The cheapest size is %s, and %s", units.ShowBytes(cost.Cheapest.CacheBytes), flatness(*cost)))
	} else {
		page = append(page, a.savingChart(decided))
	}
	return append(page, heading("Risks"), a.risks(decided), heading("Next steps"), a.nextSteps())
}

func (a Recommendation) savings(r advisor.Result) facts {
	shown := facts{
		{"Disk", a.size(a.CacheBytes)},
		{"Origin traffic saved", units.ShowScore(model.Offload, r.Offload)},
	}
	if a.Money != nil {
		shown = append(shown, [2]string{"Money saved in 30 days", a.amount(a.Money.NoCache - a.totalOf(r))})
	}
	return append(shown, a.hardwareInWords()...)
}

func (a Recommendation) savingChart(r advisor.Result) charts {
	at := slices.IndexFunc(a.Sizing.Curves, func(c advisor.Curve) bool { return c.Policy == r.Policy })
	if at < 0 {
		return nil
	}
	line := series{name: "with the advised setting"}
	for _, point := range a.Sizing.Curves[at].Points {
		line.points = append(line.points, [2]float64{float64(point.CacheBytes), point.Offload})
	}
	return charts{{
		title: "What each size saves", guide: float64(a.CacheBytes), series: []series{line},
		x: axis{"cache size", true, showBytes}, y: axis{label: "origin traffic saved", show: units.ShowShare},
	}}
}

func (a Recommendation) risks(r advisor.Result) (risks list) {
	basis := "The figures come from a description of the service, and not from its logs."
	if a.Subject.Log != nil {
		basis = "The figures come from one log, and the audience may change."
	}
	if r.Interval != nil {
		basis += fmt.Sprintf(" The saving could be from %s to %s.",
			units.ShowScore(model.Offload, r.Interval.Low.Offload),
			units.ShowScore(model.Offload, r.Interval.High.Offload))
	}
	risks = list{basis}
	untold := 0
	for _, warning := range a.Warnings {
		risk, isTold := risksInWords[warning.Code]
		switch {
		case !isTold:
			untold++
		case !slices.Contains(risks, risk):
			risks = append(risks, risk)
		}
	}
	if untold > 0 {
		risks = append(risks, "An engineer should read the warnings on the next page.")
	}
	return risks
}

func (a Recommendation) nextSteps() list {
	if a.Config == nil {
		return list{"Ask for advice among the stock proxies, to get a configuration: add --among all."}
	}
	proxy := cmp.Or(proxyNames[a.Config.Proxy], a.Config.Proxy)
	return list{
		"Have an engineer deploy the " + proxy + " configuration in the appendix; cacheadvisor config prints it.",
		"Once the cache has filled, run cacheadvisor verify on its log, to set the real saving beside this one.",
	}
}
