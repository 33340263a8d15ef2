package segment

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// A record is what the papers call a video's access log.
type record struct {
	held        int64 // the bytes cached, always from the start
	first, last int64 // T1 and Tr
	busyUntil   int64 // when its last viewer stops playing
	views       int32 // n
	order       int32 // the latest read, which breaks ties
}

// note enters a read, and reports whether it is a new access. A view's later reads are not.
func (v *record) note(env *sim.Env, r *sim.Read) (isAccess bool) {
	isNew := v.views == 0
	if isNew {
		v.first = r.Time
	}
	isAccess = r.Opens || isNew
	if isAccess {
		v.views++
	}
	v.last, v.order = r.Time, r.Index
	v.busyUntil = max(v.busyUntil, env.PlayEnd(r))
	return isAccess
}

// use starts a video's score at its last access, and spares it while it is being played.
func (v *record) use() container.Use {
	return container.Use{Time: v.last, Until: v.busyUntil, Order: v.order}
}
