package policy

import (
	"cacheadvisor/internal/column"
	"cacheadvisor/internal/sim"
)

// A rule is the heart of a whole-file policy: it orders objects for eviction.
// Segments, slices and admission on the Nth request are the same for all rules.
type rule interface {
	// hit notes a request, and reports whether the object is cached.
	hit(id int32) bool
	// admit offers an object that just missed and is no larger than the cache.
	admit(id int32)
}

// A shelf is the space that a rule manages.
type shelf struct {
	objects
	env   sim.Env
	slots []slot
	free  int64
	read  int32 // the index of the read being served
	// verdict, while a batch is served, stands in for the ledger.
	verdict *sim.Verdict
}

// A slot holds all that most rules know of an object, so that a request waits for memory once.
type slot struct {
	cost int64 // what the object takes of the capacity
	// The rest is the rule's: a position in a queue, or a large count, and a small one.
	at           uint32
	queue, count uint8
}

func newShelf(env sim.Env, objects objects, footprint func(size int64) int64) shelf {
	s := shelf{objects: objects, env: env, slots: make([]slot, len(objects.size)), free: env.Capacity}
	s.byObject(column.Of(s.slots))
	for id, cost := range objects.size {
		if footprint != nil {
			cost = footprint(cost)
		}
		s.slots[id].cost = cost
	}
	return s
}

// byObject names a rule's arrays, which the engine can load ahead if the objects are videos.
func (s *shelf) byObject(columns ...column.Column) {
	if s.first == nil {
		s.env.ByVideo(columns...)
	}
}

func (s *shelf) lacksRoomFor(id int32) bool { return s.free < s.slots[id].cost }

func (s *shelf) insert(id int32) {
	s.free -= s.slots[id].cost
	if s.verdict != nil {
		s.verdict.Stored++
	} else {
		s.bookStore(id)
	}
}

func (s *shelf) evict(id int32) {
	s.free += s.slots[id].cost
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

// storage says how a whole-file cache treats requests, whatever its rule.
type storage struct {
	slice length
	// uses is the request that stores an object; those before it pass through.
	uses int
	// fullOnly passes a miss through unless it asks for the whole object.
	fullOnly bool
	// footprint, if set, is the space that an object of some size takes, and
	// usable the part of the capacity that objects can have.
	footprint func(size int64) int64
	usable    func(capacity int64) int64
}

var (
	sliceParam = size("slice", "0", 4096, true, "cache slices of this size, or share of a file, instead of whole files")
	admitParam = whole("admit", 1, 1, 100, "store an object on this request, counted since it was last stored")
)

// wholeFileParams are the options of every whole-file policy, after its own.
func wholeFileParams(own ...Param) []Param {
	return append(own, sliceParam.try("0", "10%"), admitParam.try("1", "2"))
}

func storageOf(s Spec) storage {
	return storage{slice: s.length("slice"), uses: int(s.Number("admit"))}
}

// byRule makes the build function of a whole-file policy.
func byRule(newRule func(*shelf) rule) func(Spec) sim.Factory {
	return func(s Spec) sim.Factory { return storageOf(s).with(newRule) }
}

func (st storage) with(newRule func(*shelf) rule) sim.Factory {
	return sim.Factory{Clockless: true, New: func(env sim.Env) (sim.Policy, error) {
		objects, err := cut(env.Trace, st.slice)
		if err != nil {
			return nil, err
		}
		if st.usable != nil {
			env.Capacity = st.usable(env.Capacity)
		}
		w := &wholeFile{shelf: newShelf(env, objects, st.footprint), storage: st}
		if st.uses > 1 {
			w.misses = make([]uint8, len(objects.size))
		}
		w.rule = newRule(&w.shelf)
		if objects.first == nil && !st.fullOnly && st.footprint == nil {
			return wholeVideos{w}, nil
		}
		return w, nil
	}}
}

type wholeFile struct {
	shelf
	storage
	rule   rule
	misses []uint8
}

func (w *wholeFile) Serve(r *sim.Read) {
	w.read = r.Index
	for id, end := w.span(r.Video, r.From, r.To); id < end; id++ {
		_, from, to := w.place(id)
		from, to = max(r.From, from), min(r.To, to)
		if w.rule.hit(id) {
			w.env.Ledger.Hit(from, to)
		} else if !w.fullOnly || to-from == w.size[id] {
			w.miss(id)
		}
	}
}

// wholeVideos is a wholeFile whose objects are the videos themselves, and cost their size.
type wholeVideos struct{ *wholeFile }

func (w wholeVideos) ServeBatch(first int, verdicts []sim.Verdict) {
	for i, video := range w.env.Trace.Video[first:][:len(verdicts)] {
		w.read, w.verdict, verdicts[i] = int32(first+i), &verdicts[i], sim.Verdict{Size: w.slots[video].cost}
		if w.rule.hit(video) {
			verdicts[i].Hit = 1
		} else {
			w.miss(video)
		}
	}
}

func (w *wholeFile) miss(id int32) {
	if w.slots[id].cost > w.env.Capacity {
		return
	}
	if w.misses != nil {
		if w.misses[id]++; int(w.misses[id]) < w.uses {
			return
		}
		w.misses[id] = 0
	}
	w.rule.admit(id)
}
