package sim

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/model"
)

// A Ledger records what a policy does. Every method takes a range of bytes
// that is not empty, except where it says otherwise.
type Ledger struct {
	// Observer, if set, hears of every change, for audits and shadow caches.
	Observer Observer
	// Tap, if set, hears what each read takes from the origin and the disk.
	Tap Tap

	sizes []int64
	// partial holds the cached bytes of videos that are neither absent nor whole. It is nil until there is one.
	partial []int64
	used    int64
	videos  int64 // those with any bytes in the cache
	// columns are loaded ahead for each read.
	columns []container.Column
	// prefetches is nil if every read is a view.
	prefetches *prefetches
	// firstTo is the feed's.
	firstTo []int64

	read        *Read
	hit         int64
	relayed     int64 // the part of hit that did not come from disk
	own         int64 // the part of hit that the read's own view had fetched
	promptUntil int64 // the read's bytes are all hits up to here
	written     int64
	out         *model.Outcome
	outcomeOf   func(view int32) *model.Outcome
}

// An Observer follows the cache's contents and hits.
type Observer interface {
	Observe(event Event, video int32, from, to int64)
}

// An Event is something an Observer hears of.
type Event int

// The events.
const (
	Hit Event = iota
	Stored
	Evicted
)

// Used is the number of bytes in the cache.
func (l *Ledger) Used() int64 { return l.used }

// Hit records that these bytes of the current read came from the cache. An
// empty range is ignored.
func (l *Ledger) Hit(from, to int64) {
	if to <= from {
		return
	}
	trueUntil := to
	if l.prefetches != nil {
		var own int64
		own, trueUntil = l.prefetches.take(l.read, from, to)
		l.own += own
	}
	if from == l.promptUntil {
		l.promptUntil = trueUntil
	}
	l.hit += to - from
	if l.Observer != nil {
		l.Observer.Observe(Hit, l.read.Video, from, to)
	}
}

// Store records that bytes entered the cache. Those that the viewer did not
// ask for cost an extra fetch from the origin.
func (l *Ledger) Store(video int32, from, to int64) {
	l.Fetch(video, from, to)
	if l.firstTo != nil && video == l.read.Video { // a proxy would log the later requests as hits
		l.out.OwnHitBytes += max(0, min(to, l.read.To)-max(from, l.firstTo[l.read.Index]))
	}
	l.used += to - from
	l.written += to - from
	l.countStored(video, to-from)
	if l.Observer != nil {
		l.Observer.Observe(Stored, video, from, to)
	}
}

// Evict records that bytes left the cache, as the given number of segments.
func (l *Ledger) Evict(video int32, from, to int64, segments int64) {
	l.used -= to - from
	l.out.Replacements += segments
	l.countEvicted(video, to-from)
	if l.Observer != nil {
		l.Observer.Observe(Evicted, video, from, to)
	}
}

// countStored and countEvicted keep the number of videos in the cache.
func (l *Ledger) countStored(video int32, bytes int64) {
	size := l.sizes[video]
	if l.partial == nil && bytes == size {
		l.videos++
		return
	}
	l.trackParts()
	held := l.partial[video]
	if held == 0 {
		l.videos++
	}
	held += bytes
	if held == size {
		held = 0
	}
	l.partial[video] = held
}

func (l *Ledger) countEvicted(video int32, bytes int64) {
	size := l.sizes[video]
	if l.partial == nil && bytes == size {
		l.videos--
		return
	}
	l.trackParts()
	held := l.partial[video]
	if held == 0 {
		held = size
	}
	held -= bytes
	if held == 0 {
		l.videos--
	}
	l.partial[video] = held
}

func (l *Ledger) trackParts() {
	if l.partial == nil {
		l.partial = make([]int64, len(l.sizes))
		l.byVideo(container.ColumnOf(l.partial))
	}
}

func (l *Ledger) byVideo(c container.Column) {
	if c.Large() {
		l.columns = append(l.columns, c)
	}
}

// Fetch records a fetch from the origin. The engine already counts the missed
// bytes of the read, so only those beyond it are added.
func (l *Ledger) Fetch(video int32, from, to int64) {
	l.out.OriginBytes += to - from
	if l.Tap != nil {
		l.Tap.Fetched(video, from, to)
	}
	if video != l.read.Video {
		return
	}
	l.out.OriginBytes -= max(0, min(to, l.read.To)-max(from, l.read.From))
	if l.prefetches != nil {
		l.prefetches.fetched(l.read, from, to)
	}
}

// Reserve takes space that holds no fixed bytes of its own, such as a sliding
// interval or a second copy; a negative amount gives it back.
func (l *Ledger) Reserve(bytes int64) {
	l.used += bytes
	if bytes < 0 {
		l.out.Replacements++
	}
}

// Relay records that bytes of the current read will be handed on from a viewer
// who is further ahead, through memory or by way of the disk.
func (l *Ledger) Relay(bytes int64, onDisk bool) {
	l.hit += bytes
	if onDisk {
		l.written += bytes
	} else {
		l.relayed += bytes
	}
}

// Retract takes back relayed bytes that a view will not get after all.
func (l *Ledger) Retract(view int32, bytes int64, onDisk bool) {
	out := l.outcomeOf(view)
	out.HitBytes -= bytes
	out.OriginBytes += bytes
	if onDisk {
		out.WrittenBytes -= bytes
	}
}

// Degrade records that the current read was served at a lower quality, with
// only this many of its bytes.
func (l *Ledger) Degrade(bytes int64) {
	asked := l.read.To - l.read.From
	l.hit += bytes
	l.out.WithheldBytes += asked - bytes
	if l.prefetches != nil {
		own, _ := l.prefetches.take(l.read, l.read.From, l.read.To)
		l.own += int64(float64(own) / float64(asked) * float64(bytes))
	}
}

// begin starts a read whose counts go to out.
func (l *Ledger) begin(r *Read, out *model.Outcome) {
	l.read, l.out = r, out
	l.hit, l.relayed, l.own, l.written, l.promptUntil = 0, 0, 0, 0, r.From
}

// settle books the bytes of the read once the policy has served it.
func (l *Ledger) settle() (missed bool) {
	watched := l.read.To - l.read.From
	l.out.WatchedBytes += watched
	l.out.HitBytes += l.hit - l.own
	l.out.OwnHitBytes += l.own
	l.out.OriginBytes += watched - l.hit
	l.out.WrittenBytes += l.written
	if l.Tap != nil {
		l.Tap.Settled(l.read, l.hit, l.relayed, l.written)
	}
	return l.hit-l.own < watched
}
