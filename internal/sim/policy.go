package sim

import (
	"sync"

	"cacheadvisor/internal/container"
	"cacheadvisor/model"
)

// Engine numbers the way results are computed. Raise it with any change to the
// generator, the engine or a policy that changes a result, so that stored
// sweeps from before are not mixed with new ones.
const Engine = 3

// A Read is one request as a policy sees it. Times are in milliseconds.
type Read struct {
	Time     int64
	From, To int64
	Video    int32
	View     int32
	// Index is the read's position in the trace, for policies that know the future.
	Index int32
	Site  uint8
	// Opens is set on a view's first read, and when it turns to a rendition other than its last two.
	Opens bool
}

// A Policy is a cache. Serve reports the hits of a read to the ledger, in
// order of offset, and whatever it stores or evicts because of it.
type Policy interface {
	Serve(r *Read)
}

// A MemoryPolicy can serve a read while the disks have no bandwidth left.
// Other policies do not see such a read.
type MemoryPolicy interface {
	ServeWithoutDisk(r *Read)
}

// Env is what a policy is built from. It may read the trace's catalogue; only
// a policy marked as a bound may read its reads.
type Env struct {
	Trace    *model.Trace
	Ledger   *Ledger
	Capacity int64
	// Startup is in seconds; DiskRate in bytes a second, 0 for no limit.
	Startup  float64
	DiskRate float64
	// shared is the plan's, or nil.
	shared *sync.Map
}

// Shared builds something from the catalogue once for all the runs of a plan, which must not change it.
func Shared[T any](env Env, name string, build func() (T, error)) (T, error) {
	if env.shared == nil {
		return build()
	}
	once, _ := env.shared.LoadOrStore(name, sync.OnceValues(build))
	return once.(func() (T, error))()
}

// ByVideo names arrays with a row for each video. The engine loads a read's rows
// while the reads before it are served.
func (e *Env) ByVideo(columns ...container.Column) {
	for _, c := range columns {
		e.Ledger.byVideo(c)
	}
}

// PlayEnd is when the viewer finishes playing a read; always after its start.
func (e *Env) PlayEnd(r *Read) int64 {
	return r.Time + 1 + int64(1000*float64(r.To-r.From)/e.Trace.ByteRate(r.Video))
}

// StartupBytes is how much of a video must be cached for a prompt start.
func (e *Env) StartupBytes(video int32) int64 {
	return max(1, int64(e.Startup*e.Trace.ByteRate(video)))
}

// startsLate reports whether the read just served missed any of what a prompt start needs.
func (e *Env) startsLate(r *Read) bool {
	return e.Ledger.promptUntil < min(r.To, r.From+e.StartupBytes(r.Video))
}

// A Factory builds a policy and says how the engine must feed it.
type Factory struct {
	New func(Env) (Policy, error)
	// Streams marks a policy whose rules speak of a viewer who plays a video, and not
	// of requests. It gets the requests with which a view plays straight on as one read.
	Streams bool
	// Chunks, if above 1, has each read arrive chunk by chunk as it is played.
	Chunks int
	// AllSites gives one policy the reads of every site. Otherwise each site
	// runs its own, with an equal part of the capacity.
	AllSites bool
	// Clockless says that the policy never looks at a read's time.
	Clockless bool
	// NewStack, if set, builds the same policy for many capacities at once.
	NewStack func(trace *model.Trace, capacities []int64) Stack
}
