package interval

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// An interval is the sliding stretch of a video between two of its viewers. The
// later one gets from the origin what the earlier has passed, and the rest
// through the interval.
type interval struct {
	view       int32
	start, end int64
	gap        int64 // bytes between the viewers
	relayed    int64
	rate       float64
}

func (i interval) space() int64     { return min(i.gap, i.relayed) }
func (i interval) seconds() float64 { return float64(i.space()) / i.rate }

// intervals follows each video's latest viewer, and the cached intervals.
type intervals struct {
	env     sim.Env
	onDisk  bool
	leaders []leader
	live    []interval
	spare   []int32
	longest container.Heap
	ending  container.Timers[int32]
	// used is the space that the intervals take, and rates the sum of their byte rates.
	used  int64
	rates float64
}

// A leader is a video's latest read, behind which the next may form an interval.
type leader struct{ time, from, to int64 }

func newIntervals(env sim.Env, onDisk bool) intervals {
	return intervals{env: env, onDisk: onDisk, leaders: make([]leader, len(env.Trace.Size))}
}

// arrive notes a read, and returns the interval it could form, if any.
func (s *intervals) arrive(r *sim.Read) (interval, bool) {
	for s.ending.Due(r.Time) {
		slot := s.ending.Pop()
		if s.longest.Has(slot) {
			s.release(slot)
		}
		s.spare = append(s.spare, slot)
	}
	ahead, rate := s.leaders[r.Video], s.env.Trace.ByteRate(r.Video)
	s.leaders[r.Video] = leader{r.Time, r.From, r.To}
	played := min(float64(r.Time-ahead.time)*rate/1000, float64(ahead.to))
	position := ahead.from + 1 + int64(played) // the leader's, with the byte being sent
	end := min(ahead.to, r.To)
	if ahead.from < r.From || position >= end {
		return interval{}, false
	}
	return interval{
		view: r.View, start: r.Time, end: r.Time + 1 + int64(1000*float64(end-r.From)/rate),
		gap: position - r.From, relayed: end - position, rate: rate,
	}, true
}

func (s *intervals) add(i interval) {
	slot := int32(len(s.live))
	if len(s.spare) > 0 {
		last := len(s.spare) - 1
		slot, s.spare = s.spare[last], s.spare[:last]
	} else {
		s.live = append(s.live, interval{})
		s.longest.Grow()
	}
	s.live[slot] = i
	s.longest.Set(slot, -i.seconds())
	s.ending.Push(i.end, slot)
	s.used, s.rates = s.used+i.space(), s.rates+i.rate
	s.env.Ledger.Reserve(i.space())
	s.env.Ledger.Relay(i.relayed, s.onDisk)
}

func (s *intervals) release(slot int32) {
	s.longest.Remove(slot)
	s.used, s.rates = s.used-s.live[slot].space(), s.rates-s.live[slot].rate
	s.env.Ledger.Reserve(-s.live[slot].space())
}

// longestSeconds is the length of the longest interval, or 0 if there is none.
func (s *intervals) longestSeconds() float64 {
	if s.longest.Len() == 0 {
		return 0
	}
	_, key := s.longest.Min()
	return -key
}

// dropLongest ends an interval early; its viewer gets the rest from the origin.
func (s *intervals) dropLongest(now int64) {
	slot, _ := s.longest.Min()
	i := s.live[slot]
	delivered := min(i.relayed, max(0, int64(float64(now-i.start)*i.rate/1000)-i.gap))
	s.env.Ledger.Retract(i.view, i.relayed-delivered, s.onDisk)
	s.release(slot)
}

// offer caches an interval if it fits in a capacity by dropping longer ones.
func (s *intervals) offer(i interval, capacity int64) {
	for s.used+i.space() > capacity {
		if i.space() > capacity || s.longestSeconds() <= i.seconds() {
			return
		}
		s.dropLongest(i.start)
	}
	s.add(i)
}
