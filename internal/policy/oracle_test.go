package policy

import (
	"math"
	"slices"
	"testing"

	"cacheadvisor/internal/sim"
)

// The oracles follow the papers' words, with their utilities as written and a
// scan for each eviction.

type plainVideo struct {
	size, held, base, watched      int64
	n, first, last, busy, priority float64
	order                          int32
}

type plain struct {
	env      sim.Env
	videos   []plainVideo
	now, age float64
	serve    func(p *plain, r *sim.Read, v *plainVideo)
}

func plainFactory(serve func(*plain, *sim.Read, *plainVideo)) sim.Factory {
	return sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
		p := &plain{env: env, serve: serve}
		for _, size := range env.Trace.Size {
			p.videos = append(p.videos, plainVideo{size: size})
		}
		return p, nil
	}}
}

func (p *plain) Serve(r *sim.Read) {
	v := &p.videos[r.Video]
	p.now = float64(r.Time)
	p.env.Ledger.Hit(r.From, min(r.To, v.held))
	p.serve(p, r, v)
}

func (p *plain) access(r *sim.Read, v *plainVideo) {
	if v.n++; v.n == 1 {
		v.first = p.now
	}
	v.last, v.order, v.busy, v.watched = p.now, r.Index, max(v.busy, float64(p.env.PlayEnd(r))), v.watched+r.To-r.From
}

// least returns the idle video above a floor with the lowest utility; of equals, the least recent.
func (p *plain) least(floor int64, utility func(*plainVideo) float64) (victim *plainVideo, lowest float64) {
	for i := range p.videos {
		if v := &p.videos[i]; v.held > floor && v.busy <= p.now {
			u := utility(v)
			if tie := math.Abs(u-lowest) <= 1e-13*u; victim == nil || tie && v.order < victim.order || !tie && u < lowest {
				victim, lowest = v, u
			}
		}
	}
	return victim, lowest
}

func (p *plain) hold(v *plainVideo, bytes int64) {
	for i := range p.videos {
		if &p.videos[i] == v && bytes > v.held {
			p.env.Ledger.Store(int32(i), v.held, bytes)
		} else if &p.videos[i] == v && bytes < v.held {
			p.env.Ledger.Evict(int32(i), bytes, v.held, 0)
		}
	}
	v.held = bytes
}

func (p *plain) free() int64 { return p.env.Capacity - p.env.Ledger.Used() }

func plainPCMA(aggressive, watchedOnly bool) sim.Factory {
	ends := func(v *plainVideo) []int64 {
		return []int64{0, (v.size + 9) / 10, (3*v.size + 9) / 10, (7*v.size + 9) / 10, v.size}
	}
	return plainFactory(func(p *plain, r *sim.Read, v *plainVideo) {
		p.access(r, v)
		all := aggressive || v.size-v.held <= p.free()
		for i, end := range ends(v) {
			if end <= v.held || watchedOnly && ends(v)[i-1] >= r.To {
				continue
			}
			for end-v.held > p.free() {
				victim, _ := p.least(0, func(v *plainVideo) float64 {
					return v.n / (p.now - v.last) * min(1, (v.last-v.first)/v.n/(p.now-v.last))
				})
				if victim == nil {
					return
				}
				var keep int64
				for _, end := range ends(victim) {
					if end < victim.held {
						keep = end
					}
				}
				p.hold(victim, keep)
			}
			if p.hold(v, end); !all {
				return
			}
		}
	})
}

func plainLazy(p1, p2, p3 float64) sim.Factory {
	mean := func(v *plainVideo) int64 { return max(1, v.watched/int64(v.n)) }
	return plainFactory(func(p *plain, r *sim.Read, v *plainVideo) {
		p.access(r, v)
		want := v.size
		if v.n > 1 && v.held < v.size {
			if v.base == 0 {
				v.base = mean(v)
			}
			next := v.held/v.base + 1
			if float64(mean(v)) < float64(next)/2*float64(v.base) {
				return
			}
			want = min(v.size, next*v.base)
		}
		for want-v.held > p.free() {
			victim, _ := p.least(0, func(v *plainVideo) float64 {
				span := max(1, v.last-v.first)
				return math.Pow(float64(v.watched)/v.n, p1) * math.Pow(v.n/span, p2) * min(1, span/v.n/(p.now-v.last)) / math.Pow(float64(v.held), p3)
			})
			if victim == nil {
				if v.n == 1 {
					p.hold(v, p.free())
				}
				return
			}
			if victim.base == 0 {
				victim.base = mean(victim)
			}
			if victim.held == victim.size && victim.held > 2*victim.base {
				p.hold(victim, 2*victim.base)
			} else {
				p.hold(victim, (victim.held-1)/victim.base*victim.base)
			}
		}
		p.hold(v, want)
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
	return plainFactory(func(p *plain, r *sim.Read, v *plainVideo) {
		inA := func() (bytes int64) {
			for _, v := range p.videos {
				bytes += min(v.held, prefix)
			}
			return bytes
		}
		value := func(v *plainVideo, last, number float64) float64 {
			if frequency {
				return v.n / (p.now - last)
			}
			return 1 / ((p.now - last) * number)
		}
		capacityA := int64(0.1 * float64(p.env.Capacity))
		if v.held == 0 {
			for min(v.size, prefix) <= capacityA {
				if inA()+min(v.size, prefix) <= capacityA {
					p.access(r, v)
					p.hold(v, min(v.size, prefix))
					return
				}
				victim, _ := p.least(0, func(v *plainVideo) float64 { return value(v, v.last, 1) })
				if victim == nil {
					return
				}
				p.hold(victim, 0)
				*victim = plainVideo{size: victim.size}
			}
			return
		}
		previous, want := v.last, min(v.size, 2*v.held)
		p.access(r, v)
		_, number := segment(want)
		for p.env.Ledger.Used()-inA()+want-v.held > p.env.Capacity-capacityA {
			victim, lowest := p.least(prefix, func(v *plainVideo) float64 {
				_, number := segment(v.held)
				return value(v, v.last, number)
			})
			if victim == nil || lowest >= value(v, previous, number) {
				return
			}
			from, _ := segment(victim.held)
			p.hold(victim, from)
		}
		p.hold(v, want)
	})
}

func plainLRU() sim.Factory {
	return plainFactory(func(p *plain, r *sim.Read, v *plainVideo) {
		v.last = p.now
		for v.held == 0 && v.size <= p.env.Capacity {
			if v.size <= p.free() {
				p.hold(v, v.size)
			} else {
				victim, _ := p.least(0, func(v *plainVideo) float64 { return v.last })
				p.hold(victim, 0)
			}
		}
	})
}

func plainGreedyDual(worth func(*plainVideo) float64) sim.Factory {
	return plainFactory(func(p *plain, r *sim.Read, v *plainVideo) {
		for v.held == 0 && v.size <= p.env.Capacity {
			if v.size <= p.free() {
				v.n = 0
				p.hold(v, v.size)
			} else {
				var victim *plainVideo
				victim, p.age = p.least(0, func(v *plainVideo) float64 { return v.priority })
				p.hold(victim, 0)
			}
		}
		v.n++
		v.priority, v.order = p.age+worth(v), r.Index
	})
}

func plainBelady() sim.Factory {
	return plainFactory(func(p *plain, r *sim.Read, v *plainVideo) {
		for v.held == 0 && v.size <= p.env.Capacity {
			if v.size <= p.free() {
				p.hold(v, v.size)
			} else {
				victim, _ := p.least(0, func(v *plainVideo) float64 { return v.priority })
				p.hold(victim, 0)
			}
		}
		v.priority, v.order = 0, r.Index
		if wait := slices.Index(p.env.Trace.Video[r.Index+1:], r.Video); wait >= 0 {
			v.priority = 1 / float64(int(r.Index)+1+wait)
		}
	})
}

func TestPoliciesMatchPlainScans(t *testing.T) {
	for text, oracle := range map[string]sim.Factory{
		"pcma": plainPCMA(false, false), "pcma:fill=watched": plainPCMA(false, true),
		"pcaa": plainPCMA(true, false), "pcaa:fill=watched": plainPCMA(true, true),
		"lazy": plainLazy(1, 1, 1), "lazy:p1=2:p2=0.5:p3=2": plainLazy(2, 0.5, 2),
		"lrlfu:block=100": plainTwoPool(true), "exponential:block=100": plainTwoPool(false),
		"belady": plainBelady(), "belady:slice=100%": plainBelady(),
		"lru":   plainLRU(),
		"lfuda": plainGreedyDual(func(v *plainVideo) float64 { return v.n }),
		"gdsf":  plainGreedyDual(func(v *plainVideo) float64 { return v.n * 1e6 / float64(v.size) }),
	} {
		for seed := range uint64(120) {
			trace := randomTrace(seed, shape{seeks: seed%4 == 0})
			capacity := randomCapacity(seed, trace)
			got, want := replay(t, trace, MustParse(text).Factory(), capacity, sim.Options{}), replay(t, trace, oracle, capacity, sim.Options{})
			if got.Replacements = 0; got != want {
				t.Errorf("%s, seed %d:\n got %+v\nwant %+v", text, seed, got, want)
				break
			}
		}
	}
}
