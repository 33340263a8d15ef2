package report

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// Today is what an operator can do now: a proxy's setting in plain words, the size,
// and what that saves. It is empty if no proxy was among the candidates.
func (a Recommendation) Today() string {
	d := a.Deployment
	if d == nil {
		return ""
	}
	best, size := d.Best, a.size(a.CacheBytes)+a.whyThatSize()
	setting := settingInWords(policy.MustParse(best.Policy))
	switch {
	case best.Offload <= 0 && d.Harmless == nil:
		return fmt.Sprintf("With a cache of %s, no proxy setting beats having none. The nearest is %s, which %s.",
			size, setting, effectOf(best.Offload))
	case best.Offload < 0:
		return fmt.Sprintf("Run %s, with a cache of %s. It %s; %s %s instead.", setting, size,
			effectOf(best.Offload), settingInWords(policy.MustParse(d.Harmless.Policy)), effectOf(d.Harmless.Offload))
	}
	today := fmt.Sprintf("Run %s, with a cache of %s. That %s", setting, size, effectOf(best.Offload))
	if best.Policy != d.Plain.Policy {
		today += ", where its plain set-up " + strings.TrimSuffix(effectOf(d.Plain.Offload), ofTheTraffic)
	}
	if best.Offload < d.Plain.Offload && d.Metric != model.Offload {
		today += fmt.Sprintf(", but does worse on %s (%s against %s)",
			d.Metric.Name(), score(d.Metric, d.Plain), score(d.Metric, best))
	}
	return today + "." + a.againstTheLog(best) + a.bill(best) + a.withShield() + a.tokenCaveat()
}

const ofTheTraffic = " of the origin's traffic"

func effectOf(offload float64) string {
	if offload < 0 {
		return harmOf(offload)
	}
	return "saves " + units.ShowScore(model.Offload, offload) + ofTheTraffic
}

// whyThatSize is empty unless the size was chosen, and for the very policy that is to run.
func (a Recommendation) whyThatSize() string {
	switch {
	case a.Deployment != nil && a.Deployment.Best.Policy != a.Recommended:
		return ""
	case a.SizedBy == advisor.ByCost && len(a.Costs) > 0 && a.Costs[0].Cheapest.CacheBytes != a.CacheBytes:
		return ", close to the cheapest size"
	case a.SizedBy == advisor.ByCost:
		return ", the cheapest size"
	case a.SizedBy == advisor.ByTarget:
		return ", the smallest that meets the target"
	}
	return ""
}

// againstTheLog compares with the hits that the log itself records, counted in a proxy's way.
func (a Recommendation) againstTheLog(r advisor.Result) string {
	log := a.Subject.Log
	if log == nil || log.ClaimedByteHitRatio == nil || r.ProxyBHR == nil {
		return ""
	}
	return fmt.Sprintf(" Your log shows %s of bytes as hits now, and would show %s.",
		units.ShowScore(model.BHR, *log.ClaimedByteHitRatio), units.ShowScore(model.BHR, *r.ProxyBHR))
}

func (a Recommendation) withShield() string {
	if a.Shield == nil {
		return ""
	}
	return fmt.Sprintf(" With your shield of %s behind, the saving is %s.",
		units.ShowBytes(a.Shield.CacheBytes), units.ShowScore(model.Offload, a.Shield.Offload))
}

// totalOf is what 30 days cost with a result: the origin, and the disk if that has a price.
func (a Recommendation) totalOf(r advisor.Result) float64 {
	return a.Money.NoCache*(1-r.Offload) + a.Money.Disk
}

func (a Recommendation) bill(r advisor.Result) string {
	if a.Money == nil {
		return ""
	}
	what := "The origin's traffic then costs"
	if a.Money.Disk > 0 {
		what = "Disk and origin then cost"
	}
	bill := fmt.Sprintf(" %s %s in 30 days, against %s with no cache",
		what, a.amount(a.totalOf(r)), a.amount(a.Money.NoCache))
	if a.totalOf(r) > a.Money.NoCache {
		bill += ", so at these prices the cache does not pay"
	}
	return bill + "."
}

// amount writes money with its currency.
func (a Recommendation) amount(value float64) string {
	return strings.TrimSpace(money(value) + " " + a.Money.Currency)
}

// settingInWords names a proxy and says what its setting does.
func settingInWords(spec policy.Spec) string {
	var parts []string
	if bytes := spec.Bytes("slice"); bytes > 0 {
		parts = append(parts, "in slices of "+binaryBytes(bytes))
	}
	if uses := max(spec.Number("min-uses"), spec.Number("promote")); uses > 1 {
		storing := "storing only on the " + humanize.Ordinal(int(uses)) + " request"
		if bytes := spec.Bytes("prefix"); bytes > 0 {
			storing += " (a video's first " + binaryBytes(bytes) + " at once)"
		}
		parts = append(parts, storing)
	}
	switch spec.Word("replace") {
	case "lfuda":
		parts = append(parts, "keeping what is asked for most often")
	case "gdsf":
		parts = append(parts, "keeping small and popular files")
	}
	switch spec.Name + " " + spec.Word("range") {
	case "varnish pass":
		parts = append(parts, "storing only what is asked for whole")
	case "squid fetch":
		parts = append(parts, "fetching whole files for ranges")
	}
	name := proxyNames[spec.Name]
	if len(parts) == 0 {
		return "plain " + name
	}
	return name + " " + strings.Join(parts, ", ")
}

var proxyNames = map[string]string{
	"nginx": "nginx", "varnish": "Varnish", "trafficserver": "Traffic Server", "squid": "Squid",
}

// binaryBytes writes a size as a configuration would have it.
func binaryBytes(bytes int64) string {
	exact := units.ExactBytes(bytes)
	digits := strings.TrimRight(exact, "kKMGTPiB")
	return digits + " " + exact[len(digits):]
}
