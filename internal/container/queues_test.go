package container

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRingsAndQueuesMatchLists(t *testing.T) {
	const ids, count = 200, 3
	random := rand.New(rand.NewPCG(7, 7))
	slots := slices.Repeat([]Slot{{Cost: 10}}, ids)
	rings, queues := NewRings(slots), NewQueues(ids, count)
	var lists [count + 1][]int32
	for step := range 20_000 {
		id, to := random.Int32N(ids), uint8(random.IntN(count+1))
		from := queues.QueueOf(id)
		switch {
		case from != Absent && to != Absent:
			rings.Move(to, id)
			queues.Move(to, id)
		case from != Absent:
			rings.Remove(id)
			queues.Remove(id)
		case to != Absent:
			rings.Push(to, id)
			queues.Push(to, id)
		}
		lists[from] = slices.DeleteFunc(lists[from], func(other int32) bool { return other == id })
		lists[to] = append(lists[to], id)
		if to == Absent {
			continue
		}
		var walked []int32
		for id := queues.Oldest(to); id != None; id = queues.Newer(id) {
			walked = append(walked, id)
		}
		want := lists[to]
		if !slices.Equal(walked, want) || rings.Oldest(to) != want[0] || rings.Bytes[to] != int64(10*len(want)) {
			t.Fatalf("step %d: queue %d is %v, and its ring starts at %d; want %v",
				step, to, walked, rings.Oldest(to), want)
		}
	}
}
