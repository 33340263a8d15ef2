package policy

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
)

// The oracles of the policies that hold any parts of a video, not only its start.

type serveFunc func(*sim.Read)

func (f serveFunc) Serve(r *sim.Read) { f(r) }

// plainNginx keeps one entry for each slice, stored or only counted, in one
// list by last use, and lets the cache manager run after each request.
func plainNginx(o runOptions) sim.Factory {
	type entry struct {
		video    int32
		from, to int64
		uses     int
		stored   bool
	}
	return sim.Factory{New: func(env sim.Env) (sim.Policy, error) {
		var queue []entry
		var used int64
		request := func(r *sim.Read, e entry, early bool) {
			if at := slices.IndexFunc(queue, func(o entry) bool { return o.video == e.video && o.from == e.from }); at >= 0 {
				e = queue[at]
				queue = slices.Delete(queue, at, at+1)
			}
			switch e.uses++; {
			case e.stored:
				env.Ledger.Hit(max(e.from, r.From), min(e.to, r.To))
			case (early || e.uses >= o.uses) && o.footprint(e.to-e.from) <= env.Capacity:
				e.stored, used = true, used+o.footprint(e.to-e.from)
				env.Ledger.Store(e.video, e.from, e.to)
			case o.fetchSlices:
				env.Ledger.Fetch(e.video, e.from, e.to)
			}
			queue = append(queue, e)
		}
		return serveFunc(func(r *sim.Read) {
			eachFile(env.Trace, func(video int32, base, top int64) {
				for from, step := base, o.slice.of(top-base); video == r.Video && from < min(top, r.To); from += step {
					if to := min(top, from+step); to > r.From {
						request(r, entry{video: video, from: from, to: to}, from-base < o.prefix)
					}
				}
			})
			for ; used > env.Capacity; queue = queue[1:] {
				if e := queue[0]; e.stored {
					used -= o.footprint(e.to - e.from)
					env.Ledger.Evict(e.video, e.from, e.to, 1)
				}
			}
		}), nil
	}}
}

func TestManagedRunsMatchPlainNginx(t *testing.T) {
	for _, setting := range []struct{ slice, uses, prefix int64 }{{0, 1, 0}, {0, 3, 0}, {4096, 1, 0}, {4096, 2, 0}, {5000, 3, 7000}, {16384, 2, 16384}} {
		o := runOptions{storage: storage{slice: length{bytes: setting.slice}, uses: int(setting.uses), footprint: inBlocks},
			refresh: true, prefix: setting.prefix, fetchSlices: setting.slice > 0, managed: true}
		checkSame(t, fmt.Sprintf("%+v", setting), o.factory(), plainNginx(o), func(seed uint64) shape {
			return shape{seeks: seed%2 == 0, segments: seed%5 == 0}
		})
	}
}

// plainChunk changes every score at each view, and counts the viewers coming to
// a chunk afresh at each comparison.
func plainChunk(chunks int, a int64) sim.Factory {
	type chunk struct {
		video    int32
		from, to int64
	}
	type position struct {
		video      int32
		from, gone int64
	}
	return sim.Factory{Chunks: chunks, New: func(env sim.Env) (sim.Policy, error) {
		var held []chunk
		scores, viewers := map[int32]int64{}, map[int32]position{}
		coming := func(c chunk) (n int) {
			for _, v := range viewers {
				if v.video == c.video && v.from < c.from {
					n++
				}
			}
			return n
		}
		compare := func(x, y chunk) int {
			return cmp.Or(coming(x)-coming(y), cmp.Compare(scores[x.video], scores[y.video]), cmp.Compare(x.from, y.from))
		}
		return serveFunc(func(r *sim.Read) {
			if score, known := scores[r.Video]; r.Opens {
				for video := range scores {
					scores[video]--
				}
				if scores[r.Video] = score + a; !known {
					scores[r.Video] = 0
				}
			}
			for view, v := range viewers {
				if v.gone <= r.Time {
					delete(viewers, view)
				}
			}
			step := traces.ChunkSize(env.Trace.Size[r.Video], chunks)
			c := chunk{r.Video, r.From / step * step, min(env.Trace.Size[r.Video], (r.From/step+1)*step)}
			viewers[r.View] = position{r.Video, c.from, env.PlayEnd(r) + 2}
			if slices.Contains(held, c) {
				env.Ledger.Hit(r.From, r.To)
				return
			}
			for c.to-c.from <= env.Capacity && (chunks == 1 || r.To-r.From == c.to-c.from) {
				if env.Ledger.Used()+c.to-c.from <= env.Capacity {
					held = append(held, c)
					env.Ledger.Store(c.video, c.from, c.to)
					return
				}
				victim := slices.MinFunc(held, compare)
				if compare(victim, c) >= 0 {
					return
				}
				held = slices.DeleteFunc(held, func(c chunk) bool { return c == victim })
				env.Ledger.Evict(victim.video, victim.from, victim.to, 1)
			}
		}), nil
	}}
}

func TestChunksMatchPlainScans(t *testing.T) {
	seeks := func(seed uint64) shape { return shape{seeks: seed%2 == 0, views: seed%5 == 0} }
	checkSame(t, "chunk-simple", MustParse("chunk-simple:a=1000").Factory(), plainChunk(1, 1000), seeks)
	checkSame(t, "chunk", MustParse("chunk:chunks=3:a=1000").Factory(), plainChunk(3, 1000), seeks)
}

func TestRunsMatchOneSliceAtATime(t *testing.T) {
	for _, text := range []string{"lru:slice=4096", "fifo:slice=4096", "lru:slice=7%:admit=3", "fifo:slice=5000:admit=2"} {
		spec := MustParse(text)
		checkSame(t, text, spec.Factory(), storageOf(spec).with(queueRule(spec.Name == "lru")), func(seed uint64) shape {
			return shape{seeks: seed%2 == 0, segments: seed%5 == 0}
		})
	}
}

// checkSame compares every count of a policy with its oracle's on random traces.
func checkSame(t *testing.T, name string, fast, oracle sim.Factory, shapeOf func(seed uint64) shape) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		for seed := range uint64(60) {
			trace := randomTrace(seed, shapeOf(seed))
			capacity := randomCapacity(seed, trace)
			if got, want := replay(t, trace, fast, capacity, sim.Options{}), replay(t, trace, oracle, capacity, sim.Options{}); got != want {
				t.Fatalf("seed %d:\n got %+v\nwant %+v", seed, got, want)
			}
		}
	})
}

// An audit makes the engine serve reads one at a time, through the ledger.
func TestBatchesCountAsTheLedgerDoes(t *testing.T) {
	for _, entry := range Table() {
		for seed := range uint64(6) {
			trace := randomTrace(seed, shape{seeks: true})
			if seed%2 == 0 {
				trace.From, trace.To = nil, nil
			}
			factory, capacity := MustParse(entry.Name).Factory(), randomCapacity(seed, trace)
			plan, _ := sim.NewPlan(trace, sim.Options{Warmup: 0.13, Parts: 7})
			got, _ := plan.Run(t.Context(), factory, capacity)
			if want, err := plan.Run(t.Context(), audited(t, factory), capacity); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s, seed %d, %v:\n got %+v\nwant %+v", entry.Name, seed, err, got, want)
			}
		}
	}
}
