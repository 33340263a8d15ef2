package interval

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// frequent counts views, and ranks the videos that are cached whole by them.
type frequent struct {
	env    sim.Env
	counts []int32
	known  bool // the counts are those of the whole trace
	files  container.Heap
	used   int64
}

func newFrequent(env sim.Env, known bool) frequent {
	videos := len(env.Trace.Size)
	f := frequent{env: env, known: known, counts: make([]int32, videos), files: container.NewHeap(videos)}
	if !known {
		return f
	}
	var views int32
	for read, video := range env.Trace.Video {
		opensView := env.Trace.View == nil || env.Trace.View[read] == views
		if opensView {
			f.counts[video]++
			views++
		}
	}
	return f
}

func (f *frequent) count(r *sim.Read) {
	if f.known || !r.Opens {
		return
	}
	f.counts[r.Video]++
	if f.files.Has(r.Video) {
		f.files.Set(r.Video, float64(f.counts[r.Video]))
	}
}

func (f *frequent) store(video int32) {
	f.files.Set(video, float64(f.counts[video]))
	f.used += f.env.Trace.Size[video]
	f.env.Ledger.Store(video, 0, f.env.Trace.Size[video])
}

func (f *frequent) evict(video int32) {
	f.files.Remove(video)
	f.used -= f.env.Trace.Size[video]
	f.env.Ledger.Evict(video, 0, f.env.Trace.Size[video], 1)
}

// offer stores a video if it fits in a capacity by evicting less frequent ones.
func (f *frequent) offer(video int32, capacity int64) bool {
	size := f.env.Trace.Size[video]
	if size > capacity {
		return false
	}
	for f.used+size > capacity {
		victim, count := f.files.Min()
		if count >= float64(f.counts[video]) {
			return false
		}
		f.evict(victim)
	}
	f.store(video)
	return true
}
