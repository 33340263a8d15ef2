package advisor

import (
	"fmt"

	"cacheadvisor/internal/policy"
	"cacheadvisor/model"
)

// startTradeOff says what a pick gave up by moving retention's start from its default, if that is much.
func (a *Advice) startTradeOff(pick Result) string {
	usual := a.Result("retention")
	spec, err := policy.Parse(pick.Policy)
	if err != nil || spec.Name != usual.Policy || a.Tentative(usual) {
		return ""
	}
	movesStart := spec.Number("start") != policy.MustParse(usual.Policy).Number("start")
	givesUp := !model.DS.Suited(pick.DS, usual.DS) || !model.BHR.Suited(pick.BHR, usual.BHR)
	if !movesStart || !givesUp {
		return ""
	}
	return fmt.Sprintf("The setting start trades prompt starts against bytes: it has a byte hit ratio of %s with %s "+
		"of starts delayed, where plain retention has %s with %s.", figure(model.BHR, pick.Scores),
		figure(model.DS, pick.Scores), figure(model.BHR, usual.Scores), figure(model.DS, usual.Scores))
}
