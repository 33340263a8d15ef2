package policytest

import (
	"math"
	"testing"

	"cacheadvisor/internal/sim"
)

// A Scan is the cache of an oracle that holds the starts of videos, and looks at all of them for each eviction.
type Scan struct {
	Env    sim.Env
	Videos []Video
	Now    float64
	// Age is the oracle's to use.
	Age   float64
	serve func(p *Scan, r *sim.Read, v *Video)
}

// A Video is all that any of the papers knows of one.
type Video struct {
	Size, Held, Base, Watched      int64
	N, First, Last, Busy, Priority float64
	Order                          int32
}

// Scanning makes an oracle that serves the hits of each read, and then leaves the rest to serve.
func Scanning(serve func(*Scan, *sim.Read, *Video)) sim.Factory {
	return sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
		p := &Scan{Env: env, serve: serve}
		for _, size := range env.Trace.Size {
			p.Videos = append(p.Videos, Video{Size: size})
		}
		return p, nil
	}}
}

// Serve makes a Scan a policy.
func (p *Scan) Serve(r *sim.Read) {
	v := &p.Videos[r.Video]
	p.Now = float64(r.Time)
	p.Env.Ledger.Hit(r.From, min(r.To, v.Held))
	p.serve(p, r, v)
}

// Access enters a read in its video's log.
func (p *Scan) Access(r *sim.Read, v *Video) {
	v.N++
	if v.N == 1 {
		v.First = p.Now
	}
	v.Last, v.Order = p.Now, r.Index
	v.Busy = max(v.Busy, float64(p.Env.PlayEnd(r)))
	v.Watched += r.To - r.From
}

// Least returns the idle video held beyond a floor that has the lowest utility; of equals, the least recent.
func (p *Scan) Least(floor int64, utility func(*Video) float64) (victim *Video, lowest float64) {
	for i := range p.Videos {
		v := &p.Videos[i]
		if v.Held <= floor || v.Busy > p.Now {
			continue
		}
		u := utility(v)
		ties := math.Abs(u-lowest) <= 1e-13*u
		if victim == nil || (ties && v.Order < victim.Order) || (!ties && u < lowest) {
			victim, lowest = v, u
		}
	}
	return victim, lowest
}

// Hold stores or evicts until so many bytes of a video are cached.
func (p *Scan) Hold(v *Video, bytes int64) {
	var video int32
	for &p.Videos[video] != v {
		video++
	}
	switch {
	case bytes > v.Held:
		p.Env.Ledger.Store(video, v.Held, bytes)
	case bytes < v.Held:
		p.Env.Ledger.Evict(video, bytes, v.Held, 0)
	}
	v.Held = bytes
}

// Free is the room that is left.
func (p *Scan) Free() int64 { return p.Env.Capacity - p.Env.Ledger.Used() }

// CheckAgainstScan compares a policy with an oracle made by Scanning, which does not count replacements.
func CheckAgainstScan(t *testing.T, name string, fast, oracle sim.Factory) {
	t.Run(name, func(t *testing.T) {
		for seed := range uint64(120) {
			trace := RandomTrace(seed, Shape{Seeks: seed%4 == 0})
			capacity := RandomCapacity(seed, trace)
			got := Replay(t, trace, fast, capacity, sim.Options{})
			want := Replay(t, trace, oracle, capacity, sim.Options{})
			got.Replacements = 0
			if got != want {
				t.Fatalf("seed %d:\n got %+v\nwant %+v", seed, got, want)
			}
		}
	})
}
