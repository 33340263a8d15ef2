package container

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"
)

func TestTimersComeOutInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var timers Timers[int64]
	var waiting []int64
	for now := range int64(3000) {
		for range random.IntN(3) {
			at := now + random.Int64N(200)
			timers.Push(at, at)
			waiting = append(waiting, at)
		}
		slices.Sort(waiting)
		for ; len(waiting) > 0 && waiting[0] <= now; waiting = waiting[1:] {
			if !timers.Due(now) || timers.Pop() != waiting[0] {
				t.Fatalf("at %d, %d did not come out", now, waiting[0])
			}
		}
		if timers.Due(now) {
			t.Fatalf("at %d, %d is due early", now, timers.Pop())
		}
	}
}

func TestHeapMatchesAList(t *testing.T) {
	type pair struct {
		id  int32
		key float64
	}
	random := rand.New(rand.NewPCG(2, 2))
	keys := []float64{math.Inf(-1), -1e300, -2.5, -1, math.Copysign(0, -1), 0, 1e-300, 1, 2.5, math.Inf(1)}
	keyed, ids := NewHeap(1), int32(1)
	var list []pair // in the order they were set
	for step := range 20_000 {
		if step%100 == 0 {
			keyed.Grow()
			ids++
		}
		id, key := random.Int32N(ids), keys[random.IntN(len(keys))]
		if random.IntN(2) == 0 {
			key = random.NormFloat64()
		}
		if len(list) > 0 && random.IntN(3) == 0 {
			id, _ = keyed.Min()
		}
		at := slices.IndexFunc(list, func(p pair) bool { return p.id == id })
		if keyed.Has(id) != (at >= 0) {
			t.Fatalf("step %d: Has(%d) is wrong", step, id)
		}
		without := func() []pair { return slices.DeleteFunc(list, func(p pair) bool { return p.id == id }) }
		switch random.IntN(3) {
		case 0:
			keyed.Remove(id)
			list = without()
		case 1:
			keyed.Set(id, key)
			list = append(without(), pair{id, key})
		default:
			keyed.Lower(id, key)
			if at < 0 || key < list[at].key {
				list = append(without(), pair{id, key})
			}
		}
		if keyed.Len() != len(list) {
			t.Fatalf("step %d: %d ids, want %d", step, keyed.Len(), len(list))
		}
		if len(list) > 0 {
			want := list[0]
			for _, p := range list {
				if p.key < want.key {
					want = p
				}
			}
			id, key := keyed.Min()
			if (pair{id, key}) != want {
				t.Fatalf("step %d: the first is %d with %v, want %v", step, id, key, want)
			}
		}
	}
}

// The seeds mix curves that cross, curves that tie, long stretches in which few
// count, and a clock that stands still or leaps.
func TestKineticMatchesAScan(t *testing.T) {
	type member struct {
		Curve
		Use
	}
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 3))
		factor := func(scale float64) float64 {
			if seed%2 == 0 {
				return scale * float64(random.IntN(2))
			}
			return scale * random.ExpFloat64()
		}
		ids, busy := []int32{20, 300, 1000}[seed%3], []int64{1, 50, 5000, 1}[seed/2%4]
		kinetic, members := NewKinetic(int(ids)), make([]*member, ids)
		var now int64
		for step := range int32(6000) {
			now += random.Int64N(int64(1 + seed/8*2))
			if step%1000 == 999 {
				now += 3000
			}
			id := random.Int32N(ids)
			action := random.IntN(10)
			if action == 0 {
				kinetic.Remove(id)
				members[id] = nil
			} else if action < 7 {
				since := now - random.Int64N(2)*random.Int64N(500)
				curve := Curve{factor(100), factor(1), factor(0.05)}
				members[id] = &member{curve, Use{since, since + random.Int64N(busy), step}}
				kinetic.Set(id, members[id].Curve, members[id].Use)
			} else {
				want, highest := int32(-1), 0.0
				for id, m := range members {
					if m == nil || now < m.Until {
						continue
					}
					d := float64(now - m.Time)
					score := max(m.Floor, m.Slope*d, (m.Root*d)*(m.Root*d))
					if want < 0 || score > highest || score == highest && m.Order < members[want].Order {
						want, highest = int32(id), score
					}
				}
				got, score := kinetic.Max(now)
				if got != want || score != highest {
					t.Fatalf("seed %d, step %d: the highest is %d with %v, want %d with %v",
						seed, step, got, score, want, highest)
				}
				if want >= 0 && action > 7 {
					kinetic.Remove(want)
					members[want] = nil
				}
			}
		}
	}
}

func TestRadixHeapMatchesASortedList(t *testing.T) {
	type pair struct {
		key   float64
		value Ticket
	}
	random := rand.New(rand.NewPCG(4, 4))
	rising := RadixHeap{Rows: ColumnOf(make([]int64, 1<<17))}
	var list []pair
	var last float64
	for step := range int32(30_000) {
		switch {
		case step%1500 == 1499:
			rising.Keep(func(value Ticket) bool { return value.ID%3 == 0 })
			list = slices.DeleteFunc(list, func(p pair) bool { return p.value.ID%3 != 0 })
		case len(list) == 0 || random.IntN(5) < 3:
			key := last + []float64{0, 1, 2, random.Float64(), 1e-13, 1000 * random.Float64()}[random.IntN(6)]
			if step/6000%2 == 1 { // equal keys fill several blocks
				key = math.Ceil(last) + float64(random.IntN(2))
			}
			rising.Push(key, Ticket{ID: step})
			at := sort.Search(len(list), func(i int) bool { return list[i].key > key })
			list = slices.Insert(list, at, pair{key, Ticket{ID: step}})
		default:
			key, value := rising.Pop()
			if (pair{key, value}) != list[0] {
				t.Fatalf("step %d: got %v with %v, want %v", step, value, key, list[0])
			}
			last, list = list[0].key, list[1:]
		}
	}
}

func TestBitsetMatchesAList(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for _, n := range []uint32{1, 63, 64, 65, 4096, 4097, 300_000} {
		set := NewBitset(n)
		var list []uint32
		for step := range 3000 {
			number := []uint32{random.Uint32N(n), n - 1, 0}[max(0, random.IntN(8)-5)]
			if len(list) > 0 && random.IntN(3) == 0 {
				number = set.Max()
			}
			list = slices.DeleteFunc(list, func(in uint32) bool { return in == number })
			if random.IntN(2) == 0 {
				set.Remove(number)
			} else {
				set.Add(number)
				list = append(list, number)
			}
			if len(list) > 0 && set.Max() != slices.Max(list) {
				t.Fatalf("below %d, step %d: the highest is %d, want %d", n, step, set.Max(), slices.Max(list))
			}
		}
	}
}
