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
	first, now := v.first, r.Time
	if v.views == 0 {
		first = now
	}
	if opens {
		v.views++
	}
	v.first, v.last, v.order, v.busyUntil = first, now, r.Index, max(v.busyUntil, env.PlayEnd(r))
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
	free    int64
}

func (h *heads) init(env sim.Env) {
	*h = heads{env, make([]record, len(env.Trace.Size)), heap.NewKinetic(len(env.Trace.Size)), env.Capacity}
	env.ByVideo(column.Of(h.records), h.victims.Places())
}

// victim returns the video to shrink for a read, or -1 if there is none.
func (h *heads) victim(r *sim.Read) int32 {
	h.victims.Remove(r.Video) // until the caller scores it anew
	video, _ := h.victims.Max(r.Time)
	return video
}

// grow stores a video up to an offset that fits. The caller scores it anew.
func (h *heads) grow(video int32, v *record, upTo int64) {
	h.env.Ledger.Store(video, v.held, upTo)
	h.free -= upTo - v.held
	v.held = upTo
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
