package wholefile

import (
	"fmt"
	"slices"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
)

// plainNginx keeps one entry for each slice, stored or only counted, in one
// list by last use, and lets the cache manager run after each request.
func plainNginx(o RunOptions) sim.Factory {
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
			at := slices.IndexFunc(queue, func(o entry) bool { return o.video == e.video && o.from == e.from })
			if at >= 0 {
				e = queue[at]
				queue = slices.Delete(queue, at, at+1)
			}
			e.uses++
			switch {
			case e.stored:
				env.Ledger.Hit(max(e.from, r.From), min(e.to, r.To))
			case (early || e.uses >= o.Uses) && o.footprint(e.to-e.from) <= env.Capacity:
				e.stored, used = true, used+o.footprint(e.to-e.from)
				env.Ledger.Store(e.video, e.from, e.to)
			case o.FetchSlices:
				env.Ledger.Fetch(e.video, e.from, e.to)
			}
			queue = append(queue, e)
		}
		return policytest.ServeFunc(func(r *sim.Read) {
			eachFile(env.Trace, func(video int32, base, top int64) {
				step := o.Slice.Of(top - base)
				for from := base; video == r.Video && from < min(top, r.To); from += step {
					to := min(top, from+step)
					if to > r.From {
						request(r, entry{video: video, from: from, to: to}, from-base < o.Prefix)
					}
				}
			})
			for ; used > env.Capacity; queue = queue[1:] {
				e := queue[0]
				if e.stored {
					used -= o.footprint(e.to - e.from)
					env.Ledger.Evict(e.video, e.from, e.to, 1)
				}
			}
		}), nil
	}}
}

func seeksAndSegments(seed uint64) policytest.Shape {
	return policytest.Shape{Seeks: seed%2 == 0, Segments: seed%5 == 0}
}

func TestManagedRunsMatchPlainNginx(t *testing.T) {
	inBlocks := func(size int64) int64 { return (size/4096 + 1) * 4096 }
	for _, setting := range []struct{ slice, uses, prefix int64 }{
		{0, 1, 0}, {0, 3, 0}, {4096, 1, 0}, {4096, 2, 0}, {5000, 3, 7000}, {16384, 2, 16384},
	} {
		o := RunOptions{
			Storage: Storage{Slice: sim.Length{Bytes: setting.slice}, Uses: int(setting.uses), Footprint: inBlocks},
			Refresh: true, Prefix: setting.prefix, FetchSlices: setting.slice > 0, Managed: true,
		}
		policytest.CheckSame(t, fmt.Sprintf("%+v", setting), Runs(o), plainNginx(o), seeksAndSegments)
	}
}

func TestRunsMatchOneSliceAtATime(t *testing.T) {
	for name, st := range map[string]Storage{
		"4096":          {Slice: sim.Length{Bytes: 4096}},
		"5000, admit 2": {Slice: sim.Length{Bytes: 5000}, Uses: 2},
		"7%, admit 3":   {Slice: sim.Length{Share: 0.07}, Uses: 3},
	} {
		policytest.CheckSame(t, "lru "+name, LRU(st), st.with(newLRU), seeksAndSegments)
		policytest.CheckSame(t, "fifo "+name, FIFO(st), st.with(newFIFO), seeksAndSegments)
	}
}
