package advisor

import (
	"cmp"
	"slices"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/model"
)

// memoryOf is what one site's proxy needs, or 0 for a policy that is no proxy's.
func (q question) memoryOf(spec policy.Spec, cache model.CacheSize) int64 {
	bytes := cache.Of(q.catalogue) / int64(q.sites)
	return proxymemory.Cache{Policy: spec, Bytes: bytes, Catalogue: q.files}.Need().Total()
}

// fits reports whether a search may take a setting. One that the user spelled out always
// may. If no proxy fits even in its plain set-up, which needs least, the smallest does.
func (q question) fits(spec policy.Spec, cache model.CacheSize) bool {
	need := q.memoryOf(spec, cache)
	if need <= cmp.Or(q.RAM, proxymemory.DefaultRAM) {
		return true
	}
	named, _ := policy.Candidates(q.Among) // the lineup has checked it
	isSpelledOut := func(s policy.Spec) bool { return !policy.IsProxy(s.Text) }
	if !policy.IsSet(q.Among) && slices.ContainsFunc(named, isSpelledOut) {
		return true
	}
	return !slices.ContainsFunc(named, func(other policy.Spec) bool {
		return policy.IsProxy(other.Name) && q.memoryOf(policy.MustParse(other.Name), cache) < need
	})
}
