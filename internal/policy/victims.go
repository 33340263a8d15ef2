package policy

import (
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

// idle is the line slope·(time since the last access).
func (v *record) idle(video int32, slope float64) heap.Line {
	return heap.Line{Slope: slope, Origin: float64(v.last), Order: v.order, ID: video}
}

// victims finds, without a scan, the video of least utility that nobody is
// playing. In the papers a utility's reciprocal, here its score, is the larger
// of at most two terms that each order videos as a straight line in time does,
// so one kinetic tournament for each term finds the victim exactly.
type victims struct {
	scorer  scorer
	terms   [2]heap.Tournament
	entries []victimEntry
	playing heap.Timers[int32]
}

type victimEntry struct {
	slots  [2]int32
	member bool
	timed  bool // it waits in playing
}

// A scorer is the policy's side of victims.
type scorer interface {
	// lines returns a video's line for each term; one with ID -1 is left out.
	lines(video int32) [2]heap.Line
	busyUntil(video int32) int64
}

var noLine = heap.Line{ID: -1}

func newVictims(videos int, scorer scorer) victims {
	return victims{scorer: scorer, entries: make([]victimEntry, videos)}
}

// withdraw takes a video out of the running.
func (v *victims) withdraw(video int32, now int64) {
	entry := &v.entries[video]
	for term, slot := range entry.slots {
		if slot != 0 {
			v.terms[term].Remove(slot, float64(now))
		}
	}
	entry.slots, entry.member = [2]int32{}, false
}

// offer makes a video a possible victim, once its viewers have finished, or
// scores it anew.
func (v *victims) offer(video int32, now int64) {
	entry := &v.entries[video]
	if until := v.scorer.busyUntil(video); until > now {
		v.withdraw(video, now)
		if !entry.timed {
			v.playing.Push(until, video)
		}
		entry.member, entry.timed = true, true
		return
	}
	entry.member = true
	for term, line := range v.scorer.lines(video) {
		if slot := entry.slots[term]; slot != 0 {
			v.terms[term].Replace(slot, line, float64(now))
		} else if line.ID >= 0 {
			entry.slots[term] = v.terms[term].Add(line, float64(now))
		}
	}
}

// top returns the highest line of a term, or nil.
func (v *victims) top(term int, now int64) *heap.Line {
	for v.playing.Due(now) {
		video := v.playing.Pop()
		if v.entries[video].timed = false; v.entries[video].member {
			v.offer(video, now)
		}
	}
	return v.terms[term].Max(float64(now))
}

// higher returns the ID of the line with the higher score.
func higher(a *heap.Line, scoreA float64, b *heap.Line, scoreB float64) int32 {
	if scoreA > scoreB || scoreA == scoreB && a.Order < b.Order {
		return a.ID
	}
	return b.ID
}

// heads is the state that the policies with one pool of prefixes share.
type heads struct {
	env     sim.Env
	records []record
	victims victims
	free    int64
}

func (h *heads) init(env sim.Env, scorer scorer) {
	*h = heads{env, make([]record, len(env.Trace.Size)), newVictims(len(env.Trace.Size), scorer), env.Capacity}
}

func (h *heads) busyUntil(video int32) int64 { return h.records[video].busyUntil }

// begin serves a read from what is held, and keeps its video from being a victim.
func (h *heads) begin(r *sim.Read) (v *record, opens bool) {
	v = &h.records[r.Video]
	if v.held > 0 {
		h.env.Ledger.Hit(r.From, min(r.To, v.held))
		h.victims.withdraw(r.Video, r.Time)
	}
	return v, v.note(&h.env, r)
}

// end stores the read's video up to an offset that fits.
func (h *heads) end(r *sim.Read, upTo int64) {
	v := &h.records[r.Video]
	if upTo > v.held {
		h.env.Ledger.Store(r.Video, v.held, upTo)
		h.free -= upTo - v.held
		v.held = upTo
	}
	if v.held > 0 {
		h.victims.offer(r.Video, r.Time)
	}
}

// shrink evicts a video down to an offset. The caller scores it anew if need be.
func (h *heads) shrink(video int32, downTo, segments, now int64) {
	v := &h.records[video]
	h.env.Ledger.Evict(video, downTo, v.held, segments)
	h.free += v.held - downTo
	if v.held = downTo; downTo == 0 {
		h.victims.withdraw(video, now)
	}
}
