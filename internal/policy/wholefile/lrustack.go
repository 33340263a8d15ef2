package wholefile

import (
	"math"
	"math/bits"

	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// lruStack is whole-file LRU at any number of capacities. It writes the reads in
// a circular log, where each one notes the read of the same video that outdates
// it. A cache is then just a position: it holds the videos that fit it and whose
// last read is from there on. Evicting moves the position, and touches no video.
//
// Positions count from 1, and never wrap, since a trace has fewer than 2³¹ reads.
type lruStack struct {
	reads  []int32
	videos []stackedVideo
	column container.Column
	log    []loggedRead // its length is a power of two
	tail   uint32
	caches []lruCache
	// previous holds, for each read of a batch, the position of its video's last.
	previous [sim.StackBatch]uint32
}

type stackedVideo struct {
	size int64
	at   uint32 // the position of its last read
}

type loggedRead struct {
	size       int64
	video      int32
	outdatedBy uint32 // a position, or current
}

const current = math.MaxUint32

type lruCache struct {
	capacity, used int64
	head           uint32
}

func newLRUStack(trace *model.Trace, capacities []int64) sim.Stack {
	s := &lruStack{reads: trace.Video, videos: make([]stackedVideo, len(trace.Size)), tail: 1}
	s.column = container.ColumnOf(s.videos)
	for video, size := range trace.Size {
		s.videos[video].size = size
	}
	for _, capacity := range capacities {
		s.caches = append(s.caches, lruCache{capacity: capacity, head: s.tail})
	}
	return s
}

func (s *lruStack) ServeBatch(first int, verdicts [][]sim.Verdict) {
	count, start, oldest := len(verdicts[0]), s.tail, s.tail
	for i := range s.caches {
		oldest = min(oldest, s.caches[i].head)
	}
	if int(start-oldest)+count > len(s.log) {
		oldest = s.repack(oldest, count)
	}
	s.write(first, count, oldest)
	for i := range s.caches {
		s.caches[i].serve(s.log, start, s.previous[:count], verdicts[i])
	}
}

// write logs some reads. Nothing before the oldest position is in any cache.
func (s *lruStack) write(first, count int, oldest uint32) {
	const ahead = 16
	log, mask, now := s.log, uint32(len(s.log)-1), s.tail
	for i, video := range s.reads[first:][:count] {
		next := first + i + ahead
		if i%ahead == 0 && next+ahead <= len(s.reads) && s.column.Large() {
			s.column.Prefetch(s.reads[next:][:ahead])
		}
		v := &s.videos[video]
		outdated := v.at
		if outdated < oldest {
			outdated = now // its last read has left the log; this note is overwritten next
		}
		log[outdated&mask].outdatedBy = now
		log[now&mask] = loggedRead{v.size, video, current}
		s.previous[i], v.at = v.at, now
		now++
	}
	s.tail = now
}

// serve goes through the logged reads from a position on.
func (c *lruCache) serve(log []loggedRead, now uint32, previous []uint32, verdicts []sim.Verdict) {
	capacity, used, head, mask := c.capacity, c.used, c.head, uint32(len(log)-1)
	for i, at := range previous {
		size := log[now&mask].size
		fits, isAbsent := oneIf(size <= capacity), oneIf(at < head)
		stored := fits & isAbsent
		used += stored * size
		var evicted int64
		for ; used > capacity; head++ {
			old := &log[head&mask]
			isHeld := oneIf(now < old.outdatedBy) & oneIf(old.size <= capacity)
			used -= isHeld * old.size
			evicted += isHeld
		}
		verdict := &verdicts[i]
		verdict.Size, verdict.Evicted = size, int32(evicted)
		verdict.Hit, verdict.Stored = uint8(fits-stored), uint8(stored)
		now++
	}
	c.used, c.head = used, head
}

// oneIf turns a condition that no processor would predict into a number. It compiles to no branch.
func oneIf(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

// repack drops the outdated reads of a full log, lengthens it if that frees too
// little, and returns the new oldest position. Reads move towards the tail, so
// those that have left stay before every head.
func (s *lruStack) repack(oldest uint32, more int) uint32 {
	old, oldMask, live := s.log, uint32(len(s.log)-1), 0
	for at := oldest; at < s.tail; at++ {
		if old[at&oldMask].outdatedBy == current {
			live++
		}
	}
	need := 2*live + more
	if need > len(old) {
		s.log = make([]loggedRead, 1<<bits.Len(uint(need)))
	}
	to, mask := s.tail, uint32(len(s.log)-1)
	for at := s.tail - 1; at >= oldest; at-- {
		read := old[at&oldMask]
		if read.outdatedBy == current {
			to--
			s.log[to&mask], s.videos[read.video].at = read, to
		}
		for i := range s.caches {
			if s.caches[i].head == at {
				s.caches[i].head = to
			}
		}
	}
	return to
}
