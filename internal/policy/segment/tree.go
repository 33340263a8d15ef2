package segment

import (
	"slices"

	"cacheadvisor/internal/sim"
)

// TreeOptions are the settings of [Tree].
type TreeOptions struct {
	Layout
	// Exponential uses the caching values of [Exponential] instead of those of [LRLFU].
	Exponential bool
	// Cooperate has a site ask the others for a prefix that it lacks.
	Cooperate bool
}

// Tree is the topology of Satsiou, "Frequency-Based Cache Management Policies" (2004), chapter 3: a small proxy
// of prefixes at each site, under one shared proxy for the later segments.
func Tree(options TreeOptions) sim.Factory {
	value := byFrequency
	if options.Exponential {
		value = byDistance
	}
	return sim.Factory{Streams: true, AllSites: true, New: func(env sim.Env) (sim.Policy, error) {
		videos, sites := len(env.Trace.Size), int64(1)
		if env.Trace.Site != nil {
			sites += int64(slices.Max(env.Trace.Site))
		}
		perSite := int64(options.Reserve*float64(env.Capacity)) / sites
		t := &tree{TreeOptions: options, env: env, copies: make([]uint8, videos)}
		t.shared = newPool(env, options.Layout, value, make([]record, videos), env.Capacity-sites*perSite)
		t.shared.floor, t.shared.forgets = options.prefix(), true
		for range sites {
			site := newPool(env, options.Layout, value, make([]record, videos), perSite)
			site.onlyPrefixes = true
			t.sites = append(t.sites, site)
		}
		return t, nil
	}}
}

// In a tree each proxy keeps its own records, and knows nothing of the others'.
type tree struct {
	TreeOptions
	env    sim.Env
	sites  []*pool
	shared *pool
	copies []uint8 // how many sites hold each prefix
}

func (t *tree) prefixOf(video int32) int64 { return min(t.env.Trace.Size[video], t.prefix()) }

func (t *tree) Serve(r *sim.Read) {
	t.servePrefix(r)
	t.serveSuffix(r)
}

func (t *tree) servePrefix(r *sim.Read) {
	site, prefix := t.sites[r.Site], t.prefixOf(r.Video)
	v := &site.records[r.Video]
	atThisSite := v.held > 0
	fromOtherSite := t.Cooperate && t.copies[r.Video] > 0
	if atThisSite || fromOtherSite {
		t.env.Ledger.Hit(r.From, min(r.To, prefix))
	}
	if !atThisSite {
		if !site.makeRoomForPrefix(prefix, r.Time, func(video int32) { t.evictPrefix(site, video) }) {
			return
		}
		v.held = prefix
		site.free -= prefix
		t.addCopy(r.Video, fromOtherSite)
	}
	v.note(&t.env, r)
	site.rescore(r.Video)
}

// addCopy books a prefix. The ledger knows one copy of a byte, so any more are space that is reserved.
func (t *tree) addCopy(video int32, fromOtherSite bool) {
	prefix := t.prefixOf(video)
	t.copies[video]++
	if t.copies[video] == 1 {
		t.env.Ledger.Store(video, 0, prefix)
		return
	}
	t.env.Ledger.Reserve(prefix)
	if !fromOtherSite {
		t.env.Ledger.Fetch(video, 0, prefix)
	}
}

func (t *tree) evictPrefix(site *pool, video int32) {
	prefix := t.prefixOf(video)
	t.copies[video]--
	if t.copies[video] == 0 {
		t.env.Ledger.Evict(video, 0, prefix, 1)
	} else {
		t.env.Ledger.Reserve(-prefix)
	}
	site.victims.Remove(video)
	site.free += prefix
	site.records[video] = record{}
}

func (t *tree) serveSuffix(r *sim.Read) {
	v, prefix := &t.shared.records[r.Video], t.prefixOf(r.Video)
	isKnown, idle := v.views > 0, r.Time-v.last
	v.held = max(v.held, prefix)
	t.env.Ledger.Hit(max(r.From, prefix), min(r.To, v.held))
	isAccess := v.note(&t.env, r)
	switch {
	case !isKnown || !isAccess:
	case t.GrowWatched:
		for v.held < r.To {
			if !t.shared.admitSegment(r, idle) {
				break
			}
		}
	case v.held < t.env.Trace.Size[r.Video]:
		t.shared.admitSegment(r, idle)
	}
	if v.held > prefix {
		t.shared.rescore(r.Video)
	}
}
