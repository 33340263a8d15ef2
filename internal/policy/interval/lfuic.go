package interval

import "cacheadvisor/internal/sim"

// LFUIC keeps the most viewed videos whole, and intervals of the others in a share of the cache. If known is
// set, it counts each video's views in advance.
func LFUIC(share float64, onDisk, known bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		return &lfuIC{
			env: env, whole: newFrequent(env, known), intervals: newIntervals(env, onDisk),
			intervalSpace: int64(share * float64(env.Capacity)),
		}, nil
	}}
}

type lfuIC struct {
	env           sim.Env
	whole         frequent
	intervals     intervals
	intervalSpace int64
}

func (l *lfuIC) Serve(r *sim.Read) {
	l.whole.count(r)
	interval, possible := l.intervals.arrive(r)
	if l.whole.files.Has(r.Video) {
		l.env.Ledger.Hit(r.From, r.To)
		return
	}
	storedWhole := l.whole.offer(r.Video, l.env.Capacity-l.intervalSpace)
	if possible && !storedWhole {
		l.intervals.offer(interval, l.intervalSpace)
	}
}

func (l *lfuIC) ServeWithoutDisk(r *sim.Read) {
	l.whole.count(r)
	interval, possible := l.intervals.arrive(r)
	if possible && !l.intervals.onDisk {
		l.intervals.offer(interval, l.intervalSpace)
	}
}
