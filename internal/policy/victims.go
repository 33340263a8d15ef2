package policy

import (
	"cacheadvisor/internal/column"
	"cacheadvisor/internal/heap"
	"cacheadvisor/internal/sim"
)

// A record is what the segment policies know of a video, of which they always
// hold a run of bytes from the start.
type record struct {
	held        int64
	first, last int64 // times of access
	busyUntil   int64
	views       int32
	order       int32 // the latest read, which breaks ties
}

// note enters a read, and reports whether it counts as a new access.
func (v *record) note(env *sim.Env, r *sim.Read) bool {
	opens := r.Opens || v.views == 0
	if v.views == 0 {
		v.first = r.Time
	}
	if opens {
		v.views++
	}
	v.last, v.order, v.busyUntil = r.Time, r.Index, max(v.busyUntil, env.PlayEnd(r))
	return opens
}

// use is the video's last use. The policies score a video by the reciprocal of
// their paper's utility, so the victim is the highest that nobody is playing.
func (v *record) use() heap.Use { return heap.Use{Time: v.last, Until: v.busyUntil, Order: v.order} }

// heads is the state that the policies with one pool of prefixes share.
type heads struct {
	env     sim.Env
	records []record
	victims heap.Kinetic
	score   func(video int32) heap.Curve
	free    int64
}

func (h *heads) init(env sim.Env, score func(video int32) heap.Curve) {
	*h = heads{env, make([]record, len(env.Trace.Size)), heap.NewKinetic(len(env.Trace.Size)), score, env.Capacity}
	env.ByVideo(column.Of(h.records), h.victims.Places())
}

// begin serves a read from what is held.
func (h *heads) begin(r *sim.Read) (v *record, opens bool) {
	v = &h.records[r.Video]
	h.env.Ledger.Hit(r.From, min(r.To, v.held))
	return v, v.note(&h.env, r)
}

// victim returns the video to shrink for a read, or -1 if there is none.
func (h *heads) victim(r *sim.Read) int32 {
	h.victims.Remove(r.Video) // until end scores it anew
	video, _ := h.victims.Max(r.Time)
	return video
}

func (h *heads) rescore(video int32) { h.victims.Set(video, h.score(video), h.records[video].use()) }

// end stores the read's video up to an offset that fits.
func (h *heads) end(r *sim.Read, upTo int64) {
	v := &h.records[r.Video]
	if upTo > v.held {
		h.env.Ledger.Store(r.Video, v.held, upTo)
		h.free -= upTo - v.held
		v.held = upTo
	}
	if v.held > 0 {
		h.rescore(r.Video)
	}
}

// shrink evicts a video down to an offset. The caller scores it anew if need be.
func (h *heads) shrink(video int32, downTo, segments int64) {
	v := &h.records[video]
	h.env.Ledger.Evict(video, downTo, v.held, segments)
	h.free += v.held - downTo
	if v.held = downTo; downTo == 0 {
		h.victims.Remove(video)
	}
}
