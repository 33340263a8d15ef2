package policy

import (
	"math"

	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

var fillParam = oneOf("fill", "store the whole video, as published, or only the segments that the viewer reaches", "whole", "watched").try("whole", "watched")

var pcmaEntry = &Entry{
	Name: "pcma", Set: Study, Source: neves, Params: []Param{fillParam}, Also: []string{"fill=watched"},
	Description: "Once the cache is full, a new video gets its first 10%, and each later view adds one of four segments.",
	build:       func(s Spec) sim.Factory { return pcmaFactory(s, false) },
}

var pcaaEntry = &Entry{
	Name: "pcaa", Set: Study, Source: neves, Params: []Param{fillParam},
	Description: "Stores every requested video at once, and trims the least valued videos from their ends.",
	build:       func(s Spec) sim.Factory { return pcmaFactory(s, true) },
}

func pcmaFactory(s Spec, aggressive bool) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		p := &pcma{aggressive: aggressive, watchedOnly: s.Word("fill") == "watched"}
		p.init(env)
		if env.Trace.View != nil {
			p.allowed = make([]int64, len(env.Trace.Size))
		}
		return p, nil
	}}
}

// pcma is both of the study's own strategies. The priority of a video is
// n/d · min(1, span/(n·d)), with d the time since its last access and span the
// time from its first to its last; its score is max(d/n, d²/span).
type pcma struct {
	heads
	aggressive, watchedOnly bool
	// allowed is how far the latest view may fill a video over its several reads.
	allowed []int64
}

// segmentEnds cuts a video into 10%, 20%, 40% and 30%.
func segmentEnds(size int64) [4]int64 {
	return [4]int64{(size + 9) / 10, (3*size + 9) / 10, (7*size + 9) / 10, size}
}

// endAbove returns the end of the segment that holds an offset.
func endAbove(ends *[4]int64, offset int64) int64 {
	return ends[(3+less(offset, ends[0])+less(offset, ends[1])+less(offset, ends[2]))&3]
}

// endUpTo returns the last end of a segment that is at most offset, or 0.
func endUpTo(ends *[4]int64, offset int64) int64 {
	return ends[(3+less(offset, ends[1])+less(offset, ends[2])+less(offset, ends[3]))&3] &^ less(offset, ends[0])
}

func (p *pcma) Serve(r *sim.Read) {
	v := &p.records[r.Video]
	p.env.Ledger.Hit(r.From, min(r.To, v.held))
	opens := v.note(&p.env, r)
	ends := segmentEnds(p.env.Trace.Size[r.Video])
	target := ends[3]
	if !p.aggressive && target-v.held > p.free {
		if target = endAbove(&ends, v.held); !opens && p.allowed != nil {
			target = min(target, p.allowed[r.Video])
		}
	}
	if opens && p.allowed != nil {
		p.allowed[r.Video] = target
	}
	if p.watchedOnly {
		target = min(target, endAbove(&ends, r.To-1))
	}
	for target-v.held > p.free {
		victim := p.victim(r)
		if victim < 0 {
			target = endUpTo(&ends, v.held+p.free)
			break
		}
		p.trim(victim, target-v.held-p.free)
	}
	if target > v.held {
		p.grow(r.Video, v, target)
	}
	if v.held > 0 {
		p.victims.Set(r.Video, v.pcmaScore(), v.use())
	}
}

// trim evicts a video's last segments until so many bytes are free, or none is
// left. Losing a segment leaves its priority as it was, so it stays the victim.
func (p *pcma) trim(video int32, bytes int64) {
	ends, held := segmentEnds(p.env.Trace.Size[video]), p.records[video].held
	keep := endUpTo(&ends, held-bytes)
	var from, segments int64
	for _, end := range &ends {
		segments -= less(from, end) &^ less(from, keep) &^ less(held, end) // a tiny video has empty ones
		from = end
	}
	p.shrink(video, keep, segments)
}

// worthless is the slope of a video with priority 0. As a power of two it keeps
// the order of their last accesses exactly.
const worthless = 0x1p100

func (v *record) pcmaScore() heap.Curve {
	if v.views == 1 || v.last == v.first {
		return heap.Curve{Slope: worthless}
	}
	return heap.Curve{Slope: 1 / float64(v.views), Root: 1 / math.Sqrt(float64(v.last-v.first))}
}
