package policy

import (
	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var knownParam = oneOf("known", "use the true frequencies, which makes the policy a bound", "false", "true")

var intervalEntry = &Entry{
	Name: "interval", Source: "Dan and Sitaram's interval caching, as described in " + rbcStudy,
	Description: "Keeps only the stretch between two viewers of one video, shortest stretches first.",
	Params:      []Param{oneOf("in", "where intervals are kept", "disk", "memory")},
	build:       func(s Spec) sim.Factory { return lfuICFactory(s, 1) },
}

var lfuICEntry = &Entry{
	Name: "lfu-ic", Source: rbcStudy,
	Description: "Keeps the most frequent videos whole, and intervals of the others in a small part of the cache.",
	Params: []Param{
		share("share", "5%", "share of the cache for intervals; 0% leaves the paper's LFU").try("0%", "5%", "20%"),
		oneOf("in", "where intervals are kept", "disk", "memory"), knownParam,
	},
	build: func(s Spec) sim.Factory { return lfuICFactory(s, s.Number("share")) },
}

// frequent counts views, and ranks the videos that are cached whole by them.
type frequent struct {
	env    sim.Env
	counts []int32
	known  bool
	files  heap.Keyed
	used   int64
}

func newFrequent(env sim.Env, known bool) frequent {
	f := frequent{env: env, known: known, counts: make([]int32, len(env.Trace.Size)), files: heap.NewKeyed(len(env.Trace.Size))}
	for read, next := 0, int32(0); known && read < len(env.Trace.Video); read++ {
		if env.Trace.View == nil || env.Trace.View[read] == next {
			f.counts[env.Trace.Video[read]]++
			next++
		}
	}
	return f
}

func (f *frequent) count(r *sim.Read) {
	if r.Opens && !f.known {
		if f.counts[r.Video]++; f.files.Has(r.Video) {
			f.files.Set(r.Video, float64(f.counts[r.Video]))
		}
	}
}

func (f *frequent) store(video int32) {
	f.files.Set(video, float64(f.counts[video]))
	f.used += f.env.Trace.Size[video]
	f.env.Ledger.Store(video, 0, f.env.Trace.Size[video])
}

func (f *frequent) evict(video int32) {
	f.files.Remove(video)
	f.used -= f.env.Trace.Size[video]
	f.env.Ledger.Evict(video, 0, f.env.Trace.Size[video], 1)
}

// offer stores a video if it fits in a capacity by evicting less frequent ones.
func (f *frequent) offer(video int32, capacity int64) bool {
	size := f.env.Trace.Size[video]
	for f.used+size > capacity {
		if size > capacity {
			return false
		}
		victim, count := f.files.Min()
		if count >= float64(f.counts[video]) {
			return false
		}
		f.evict(victim)
	}
	f.store(video)
	return true
}

type lfuIC struct {
	whole         frequent
	intervals     intervals
	intervalSpace int64
}

func lfuICFactory(s Spec, share float64) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		return &lfuIC{newFrequent(env, s.KnowsFuture()), newIntervals(env, s.Word("in") == "disk"), int64(share * float64(env.Capacity))}, nil
	}}
}

func (l *lfuIC) Serve(r *sim.Read) {
	l.whole.count(r)
	interval, possible := l.intervals.arrive(r)
	if env := &l.whole.env; l.whole.files.Has(r.Video) {
		env.Ledger.Hit(r.From, r.To)
	} else if !l.whole.offer(r.Video, env.Capacity-l.intervalSpace) && possible {
		l.intervals.offer(interval, l.intervalSpace)
	}
}

func (l *lfuIC) ServeWithoutDisk(r *sim.Read) {
	l.whole.count(r)
	if interval, possible := l.intervals.arrive(r); possible && !l.intervals.onDisk {
		l.intervals.offer(interval, l.intervalSpace)
	}
}
