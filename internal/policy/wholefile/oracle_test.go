package wholefile_test

import (
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
)

// The oracles follow the papers' words, with their utilities as written and a scan for each eviction.

type (
	scan  = policytest.Scan
	video = policytest.Video
)

func plainLRU() sim.Factory {
	return policytest.Scanning(func(p *scan, r *sim.Read, v *video) {
		v.Last = p.Now
		for v.Held == 0 && v.Size <= p.Env.Capacity {
			if v.Size <= p.Free() {
				p.Hold(v, v.Size)
			} else {
				victim, _ := p.Least(0, func(v *video) float64 { return v.Last })
				p.Hold(victim, 0)
			}
		}
	})
}

func plainGreedyDual(worth func(*video) float64) sim.Factory {
	return policytest.Scanning(func(p *scan, r *sim.Read, v *video) {
		for v.Held == 0 && v.Size <= p.Env.Capacity {
			if v.Size <= p.Free() {
				v.N = 0
				p.Hold(v, v.Size)
			} else {
				var victim *video
				victim, p.Age = p.Least(0, func(v *video) float64 { return v.Priority })
				p.Hold(victim, 0)
			}
		}
		v.N++
		v.Priority, v.Order = p.Age+worth(v), r.Index
	})
}

func plainBelady() sim.Factory {
	return policytest.Scanning(func(p *scan, r *sim.Read, v *video) {
		for v.Held == 0 && v.Size <= p.Env.Capacity {
			if v.Size <= p.Free() {
				p.Hold(v, v.Size)
			} else {
				victim, _ := p.Least(0, func(v *video) float64 { return v.Priority })
				p.Hold(victim, 0)
			}
		}
		v.Priority, v.Order = 0, r.Index
		wait := slices.Index(p.Env.Trace.Video[r.Index+1:], r.Video)
		if wait >= 0 {
			v.Priority = 1 / float64(int(r.Index)+1+wait)
		}
	})
}

func TestPoliciesMatchPlainScans(t *testing.T) {
	for text, oracle := range map[string]sim.Factory{
		"belady":            plainBelady(),
		"belady:slice=100%": plainBelady(),
		"lru":               plainLRU(),
		"lfuda":             plainGreedyDual(func(v *video) float64 { return v.N }),
		"gdsf":              plainGreedyDual(func(v *video) float64 { return v.N * 1e6 / float64(v.Size) }),
	} {
		policytest.CheckAgainstScan(t, text, policy.MustParse(text).Factory(), oracle)
	}
}
