package wholefile

import (
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sim"
)

// A rule is the heart of a whole-file policy: it orders objects for eviction.
type rule interface {
	// hit notes a request, and reports whether the object is cached.
	hit(id int32) bool
	// admit offers an object that just missed and is no larger than the cache. The rule evicts until the
	// shelf has room, and then inserts the object, or else leaves it out.
	admit(id int32)
}

// A slot's queue is absent while its object is in none. A rule that needs only one queue calls it cached.
// The queues of package container set it. insert and evict do not, so a rule with no such queue must.
const (
	absent = container.Absent
	cached = 1
)

// A shelf is the space that a rule manages.
type shelf struct {
	objects
	env sim.Env
	// slots holds what each object costs. The other fields of a slot are the rule's to use.
	slots []container.Slot
	free  int64
	read  int32 // the index of the read being served
	// verdict, while a batch is served, stands in for the ledger.
	verdict *sim.Verdict
}

func newShelf(env sim.Env, objects objects, storage Storage) shelf {
	s := shelf{objects: objects, env: env, slots: make([]container.Slot, len(objects.size)), free: env.Capacity}
	s.byObject(container.ColumnOf(s.slots))
	for id, size := range objects.size {
		s.slots[id].Cost = storage.footprint(size)
	}
	return s
}

// byObject names a rule's arrays, which the engine can load ahead if the objects are videos.
func (s *shelf) byObject(columns ...container.Column) {
	if s.areVideos() {
		s.env.ByVideo(columns...)
	}
}

func (s *shelf) lacksRoomFor(id int32) bool { return s.free < s.slots[id].Cost }

func (s *shelf) insert(id int32) {
	s.free -= s.slots[id].Cost
	if s.verdict != nil {
		s.verdict.Stored++
	} else {
		s.bookStore(id)
	}
}

func (s *shelf) evict(id int32) {
	s.free += s.slots[id].Cost
	if s.verdict != nil {
		s.verdict.Evicted++
	} else {
		s.bookEviction(id)
	}
}

func (s *shelf) bookStore(id int32) { s.env.Ledger.Store(s.place(id)) }

func (s *shelf) bookEviction(id int32) {
	video, from, to := s.place(id)
	s.env.Ledger.Evict(video, from, to, 1)
}
