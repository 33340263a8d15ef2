package policy

import (
	"math"

	"cacheadvisor/internal/column"
	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var lazyEntry = &Entry{
	Name: "lazy", Set: Study, Source: chen,
	Description: "Stores a new video whole, and cuts it into segments of its mean watched length only when it must shrink.",
	Params: []Param{
		number("p1", "1", 4, "weight of the mean watched length in the utility").try("1", "2"),
		number("p2", "1", 4, "weight of the access frequency"),
		number("p3", "1", 4, "weight of the space taken").try("0", "1", "2"),
	},
	build: func(s Spec) sim.Factory {
		return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
			l := &lazy{logs: make([]lazyLog, len(env.Trace.Size)), powers: [3]float64{s.Number("p1"), s.Number("p2"), s.Number("p3")}}
			l.weighted = l.powers != [3]float64{1, 1, 1}
			l.init(env)
			env.ByVideo(column.Of(l.logs))
			return l, nil
		}}
	},
}

// lazy values a video at Lavg^p1 · F^p2 · min(1, span/(n·d)) / cached^p3, with
// F = n/span. Its score is K·max(1, n·d/span), where K does not change with time.
type lazy struct {
	heads
	logs     []lazyLog
	powers   [3]float64
	weighted bool // by powers other than 1
}

type lazyLog struct {
	watched int64 // Lsum
	base    int64 // Lb; 0 until the video is segmented
}

func (l *lazy) meanWatched(video int32) int64 {
	return max(1, l.logs[video].watched/int64(l.records[video].views))
}

func (l *lazy) Serve(r *sim.Read) {
	log, size := &l.logs[r.Video], l.env.Trace.Size[r.Video]
	isNew := log.watched == 0
	v := &l.records[r.Video]
	l.env.Ledger.Hit(r.From, min(r.To, v.held))
	opens := v.note(&l.env, r)
	log.watched += r.To - r.From
	target := v.held
	if isNew {
		target = size
	} else if opens && v.held < size {
		mean := l.meanWatched(r.Video)
		if log.base == 0 { // there was no room for all of it when it was new
			log.base = mean
		}
		if next := (v.held/log.base + 1) * log.base; 2*mean >= next {
			target = min(size, next)
		}
	}
	for target-v.held > l.free {
		victim := l.victim(r)
		if victim < 0 {
			if target = v.held; isNew {
				target = l.free
			}
			break
		}
		l.reduce(victim)
	}
	if target > v.held {
		l.grow(r.Video, v, target)
	}
	if v.held > 0 {
		l.rescore(r.Video)
	}
}

// reduce leaves a whole video two segments, and takes the last from any other.
func (l *lazy) reduce(video int32) {
	log, held := &l.logs[video], l.records[video].held
	if log.base == 0 {
		log.base = l.meanWatched(video)
	}
	segments := (held-1)/log.base + 1
	keep := segments - 1
	if held == l.env.Trace.Size[video] {
		keep = min(keep, 2)
	}
	if l.shrink(video, keep*log.base, segments-keep); keep > 0 {
		l.rescore(video)
	}
}

func (l *lazy) rescore(video int32) {
	v := &l.records[video]
	views, watched, span := float64(v.views), float64(l.logs[video].watched), float64(max(v.last-v.first, 1))
	k := float64(v.held) * span / watched
	if l.weighted {
		k = math.Pow(float64(v.held), l.powers[2]) / math.Pow(watched/views, l.powers[0]) / math.Pow(views/span, l.powers[1])
	}
	l.victims.Set(video, heap.Curve{Floor: k, Slope: k * views / span}, v.use())
}
