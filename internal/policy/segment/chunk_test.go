package segment_test

import (
	"cmp"
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
)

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
			return cmp.Or(
				coming(x)-coming(y), cmp.Compare(scores[x.video], scores[y.video]), cmp.Compare(x.from, y.from),
			)
		}
		return policytest.ServeFunc(func(r *sim.Read) {
			if r.Opens {
				score, known := scores[r.Video]
				for video := range scores {
					scores[video]--
				}
				scores[r.Video] = score + a
				if !known {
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
	seeks := func(seed uint64) policytest.Shape {
		return policytest.Shape{Seeks: seed%2 == 0, Views: seed%5 == 0}
	}
	policytest.CheckSame(t, "chunk-simple", policy.MustParse("chunk-simple:a=1000").Factory(),
		plainChunk(1, 1000), seeks)
	policytest.CheckSame(t, "chunk", policy.MustParse("chunk:chunks=3:a=1000").Factory(), plainChunk(3, 1000), seeks)
}
