package retention

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// contents observes how much of each video a shadow cache holds.
type contents struct {
	held     []int64
	follower *follower // told of evictions, if set
}

func (c *contents) Observe(event sim.Event, video int32, from, to int64) {
	switch event {
	case sim.Stored:
		c.held[video] = to
	case sim.Evicted:
		c.held[video] = from
		if c.follower != nil {
			c.follower.markSurplus(video)
		}
	case sim.Hit:
	}
}

// A follower is a real cache that converges on the contents of a shadow. It
// fetches a video only when it is requested, and keeps what the shadow does not
// want until it needs the space.
type follower struct {
	env    sim.Env
	held   []int64
	wanted *contents
	videos container.Queues // those with anything held
}

// A follower's queues: videos held no further than is wanted, and those that may be.
const (
	withinWanted = iota + 1
	beyondWanted
)

func newFollower(env sim.Env) follower {
	videos := len(env.Trace.Size)
	return follower{env: env, held: make([]int64, videos), videos: container.NewQueues(videos, beyondWanted)}
}

func (f *follower) markSurplus(video int32) {
	if f.held[video] > f.wanted.held[video] && f.videos.QueueOf(video) == withinWanted {
		f.videos.Move(beyondWanted, video)
	}
}

// steerBy turns to another shadow. Nothing is evicted or fetched yet.
func (f *follower) steerBy(wanted *contents) {
	if f.wanted != nil {
		f.wanted.follower = nil
	}
	f.wanted, wanted.follower = wanted, f
	for video := f.videos.Oldest(withinWanted); video != container.None; {
		next := f.videos.Newer(video)
		f.markSurplus(video)
		video = next
	}
}

// serve follows the shadow, which has served the read already.
func (f *follower) serve(r *sim.Read) {
	ledger, held, target := f.env.Ledger, f.held[r.Video], f.wanted.held[r.Video]
	ledger.Hit(r.From, min(r.To, held))
	if target <= held {
		return
	}
	// The shadow has the same capacity, so the surplus always makes enough room.
	for ledger.Used()+target-held > f.env.Capacity {
		video := f.videos.Oldest(beyondWanted)
		wanted := f.wanted.held[video]
		if f.held[video] > wanted {
			ledger.Evict(video, wanted, f.held[video], 1)
			f.held[video] = wanted
		}
		f.videos.Remove(video)
		if f.held[video] > 0 {
			f.videos.Push(withinWanted, video)
		}
	}
	ledger.Store(r.Video, held, target)
	f.held[r.Video] = target
	if held == 0 {
		f.videos.Push(withinWanted, r.Video)
	}
}
