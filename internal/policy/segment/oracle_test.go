package segment_test

import (
	"math"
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

func plainPCMA(aggressive, watchedOnly bool) sim.Factory {
	ends := func(v *video) []int64 {
		return []int64{0, (v.Size + 9) / 10, (3*v.Size + 9) / 10, (7*v.Size + 9) / 10, v.Size}
	}
	return policytest.Scanning(func(p *scan, r *sim.Read, v *video) {
		p.Access(r, v)
		all := aggressive || v.Size-v.Held <= p.Free()
		for i, end := range ends(v) {
			if end <= v.Held || watchedOnly && ends(v)[i-1] >= r.To {
				continue
			}
			for end-v.Held > p.Free() {
				victim, _ := p.Least(0, func(v *video) float64 {
					return v.N / (p.Now - v.Last) * min(1, (v.Last-v.First)/v.N/(p.Now-v.Last))
				})
				if victim == nil {
					return
				}
				var keep int64
				for _, end := range ends(victim) {
					if end < victim.Held {
						keep = end
					}
				}
				p.Hold(victim, keep)
			}
			p.Hold(v, end)
			if !all {
				return
			}
		}
	})
}

func plainLazy(p1, p2, p3 float64) sim.Factory {
	mean := func(v *video) int64 { return max(1, v.Watched/int64(v.N)) }
	return policytest.Scanning(func(p *scan, r *sim.Read, v *video) {
		p.Access(r, v)
		want := v.Size
		if v.N > 1 && v.Held < v.Size {
			if v.Base == 0 {
				v.Base = mean(v)
			}
			next := v.Held/v.Base + 1
			if float64(mean(v)) < float64(next)/2*float64(v.Base) {
				return
			}
			want = min(v.Size, next*v.Base)
		}
		for want-v.Held > p.Free() {
			victim, _ := p.Least(0, func(v *video) float64 {
				span := max(1, v.Last-v.First)
				chance := min(1, span/v.N/(p.Now-v.Last))
				gain := math.Pow(float64(v.Watched)/v.N, p1) * math.Pow(v.N/span, p2) * chance
				return gain / math.Pow(float64(v.Held), p3)
			})
			if victim == nil {
				if v.N == 1 {
					p.Hold(v, p.Free())
				}
				return
			}
			if victim.Base == 0 {
				victim.Base = mean(victim)
			}
			if victim.Held == victim.Size && victim.Held > 2*victim.Base {
				p.Hold(victim, 2*victim.Base)
			} else {
				p.Hold(victim, (victim.Held-1)/victim.Base*victim.Base)
			}
		}
		p.Hold(v, want)
	})
}

// plainTwoPool has blocks of 100 bytes, so a prefix of 3,200.
func plainTwoPool(frequency bool) sim.Factory {
	const prefix = 3200
	segment := func(held int64) (from int64, number float64) { // the one that ends at held
		for from, number = prefix, 6; 2*from < held; number++ {
			from *= 2
		}
		return from, number
	}
	return policytest.Scanning(func(p *scan, r *sim.Read, v *video) {
		inA := func() (bytes int64) {
			for _, v := range p.Videos {
				bytes += min(v.Held, prefix)
			}
			return bytes
		}
		value := func(v *video, last, number float64) float64 {
			if frequency {
				return v.N / (p.Now - last)
			}
			return 1 / ((p.Now - last) * number)
		}
		capacityA := int64(0.1 * float64(p.Env.Capacity))
		if v.Held == 0 {
			for min(v.Size, prefix) <= capacityA {
				if inA()+min(v.Size, prefix) <= capacityA {
					p.Access(r, v)
					p.Hold(v, min(v.Size, prefix))
					return
				}
				victim, _ := p.Least(0, func(v *video) float64 { return value(v, v.Last, 1) })
				if victim == nil {
					return
				}
				p.Hold(victim, 0)
				*victim = video{Size: victim.Size}
			}
			return
		}
		previous, want := v.Last, min(v.Size, 2*v.Held)
		p.Access(r, v)
		_, number := segment(want)
		for p.Env.Ledger.Used()-inA()+want-v.Held > p.Env.Capacity-capacityA {
			victim, lowest := p.Least(prefix, func(v *video) float64 {
				_, number := segment(v.Held)
				return value(v, v.Last, number)
			})
			if victim == nil || lowest >= value(v, previous, number) {
				return
			}
			from, _ := segment(victim.Held)
			p.Hold(victim, from)
		}
		p.Hold(v, want)
	})
}

func TestPoliciesMatchPlainScans(t *testing.T) {
	for text, oracle := range map[string]sim.Factory{
		"pcma":                  plainPCMA(false, false),
		"pcma:fill=watched":     plainPCMA(false, true),
		"pcaa":                  plainPCMA(true, false),
		"pcaa:fill=watched":     plainPCMA(true, true),
		"lazy":                  plainLazy(1, 1, 1),
		"lazy:p1=2:p2=0.5:p3=2": plainLazy(2, 0.5, 2),
		"lrlfu:block=100":       plainTwoPool(true),
		"exponential:block=100": plainTwoPool(false),
	} {
		policytest.CheckAgainstScan(t, text, policy.MustParse(text).Factory(), oracle)
	}
}
