package policy

import (
	"slices"

	"cacheadvisor/internal/sim"
)

var treeEntry = &Entry{
	Name: "tree", Source: satsiou, Topology: true,
	Description: "A small prefix proxy at each site under one shared proxy for the later segments.",
	Params: append(slices.Clone(pyramidParams),
		oneOf("value", "whose caching values to use", "lrlfu", "exponential"),
		oneOf("cooperate", "ask the other sites for a missing prefix", "false", "true")),
	fitStart: fitBlock,
	build: func(s Spec) sim.Factory {
		return sim.Factory{Streams: true, AllSites: true, New: func(env sim.Env) (sim.Policy, error) {
			videos, sites := len(env.Trace.Size), int64(1)
			if env.Trace.Site != nil {
				sites += int64(slices.Max(env.Trace.Site))
			}
			perSite, frequency := int64(s.Number("reserve")*float64(env.Capacity))/sites, s.Word("value") == "lrlfu"
			t := &tree{env: env, copies: make([]uint8, videos), perSite: perSite,
				cooperate: s.Word("cooperate") == "true", growWatched: s.Word("grow") == "watched",
				shared: newPool(env, layoutOf(s), make([]record, videos), env.Capacity-sites*perSite, frequency, false)}
			for range sites {
				t.sites = append(t.sites, newPool(env, layoutOf(s), make([]record, videos), perSite, frequency, true))
			}
			return t, nil
		}}
	},
}

// In a tree each proxy keeps its own records, and knows nothing of the others'.
type tree struct {
	env                    sim.Env
	sites                  []*pool
	shared                 *pool
	copies                 []uint8 // how many sites hold each prefix
	perSite                int64
	cooperate, growWatched bool
}

func (t *tree) prefixOf(video int32) int64 {
	return min(t.env.Trace.Size[video], t.shared.layout.prefix)
}

func (t *tree) Serve(r *sim.Read) {
	site, prefix := t.sites[r.Site], t.prefixOf(r.Video)
	v := &site.records[r.Video]
	near := v.held > 0 || t.cooperate && t.copies[r.Video] > 0
	if near {
		t.env.Ledger.Hit(r.From, min(r.To, prefix))
	}
	if v.held == 0 && prefix <= t.perSite && site.makeRoom(prefix, -1, r.Time, func(video int32) { t.evictPrefix(site, video) }) {
		v.held = prefix
		site.free -= prefix
		if t.copies[r.Video]++; t.copies[r.Video] == 1 {
			t.env.Ledger.Store(r.Video, 0, prefix)
		} else if t.env.Ledger.Reserve(prefix); !near {
			t.env.Ledger.Fetch(r.Video, 0, prefix)
		}
	}
	if v.held > 0 {
		v.note(&t.env, r)
		site.offer(r.Video)
	}
	t.serveSuffix(r, prefix)
}

func (t *tree) evictPrefix(site *pool, video int32) {
	prefix := t.prefixOf(video)
	if t.copies[video]--; t.copies[video] == 0 {
		t.env.Ledger.Evict(video, 0, prefix, 1)
	} else {
		t.env.Ledger.Reserve(-prefix)
	}
	site.victims.Remove(video)
	site.free += prefix
	site.records[video] = record{}
}

func (t *tree) serveSuffix(r *sim.Read, prefix int64) {
	v, size := &t.shared.records[r.Video], t.env.Trace.Size[r.Video]
	known, idle := v.views > 0, r.Time-v.last
	v.held = max(v.held, prefix)
	t.env.Ledger.Hit(max(r.From, prefix), min(r.To, v.held))
	grow := v.note(&t.env, r) && known
	forget := func(video int32) { t.shared.records[video] = record{} }
	for grow && v.held < size && (!t.growWatched || v.held < r.To) {
		grow = t.shared.extend(r, idle, prefix, forget) && t.growWatched
	}
	if v.held > prefix {
		t.shared.offer(r.Video)
	}
}
