package container

// Heap is a min-heap of ids whose keys can change. Of equal keys, the one that was set first comes first.
type Heap struct {
	items []item
	place []int32 // each id's index in items, plus one
	clock uint32
}

type item struct {
	key   float64
	setAt uint32
	id    int32
}

func (a *item) before(b *item) bool {
	if a.key == b.key {
		return a.setAt < b.setAt
	}
	return a.key < b.key
}

// Four children a node halve the depth.
const fanOut = 4

// NewHeap makes a heap for ids below n.
func NewHeap(n int) Heap { return Heap{place: make([]int32, n)} }

// Grow allows one more id.
func (h *Heap) Grow() { h.place = append(h.place, 0) }

// Places is the array that has a row for each id.
func (h *Heap) Places() Column { return ColumnOf(h.place) }

// Len is the number of ids in the heap.
func (h *Heap) Len() int { return len(h.items) }

// Has reports whether the id is in the heap.
func (h *Heap) Has(id int32) bool { return h.place[id] != 0 }

// Min returns the first id and its key. The heap must not be empty.
func (h *Heap) Min() (int32, float64) { return h.items[0].id, h.items[0].key }

// Set adds an id or changes its key, which must not be NaN.
func (h *Heap) Set(id int32, key float64) {
	if !h.Has(id) {
		h.items = append(h.items, item{})
		h.place[id] = int32(len(h.items))
	}
	h.clock++
	h.settle(int(h.place[id]-1), item{key, h.clock, id})
}

// Lower is Set, except that it leaves a key that is no higher already.
func (h *Heap) Lower(id int32, key float64) {
	if !h.Has(id) || key < h.items[h.place[id]-1].key {
		h.Set(id, key)
	}
}

// Remove takes an id out if it is in.
func (h *Heap) Remove(id int32) {
	if !h.Has(id) {
		return
	}
	hole, last := int(h.place[id]-1), len(h.items)-1
	moved := h.items[last]
	h.items, h.place[id] = h.items[:last], 0
	if hole < last {
		h.settle(hole, moved)
	}
}

// settle moves a hole up or down to where an item belongs, and puts it there.
func (h *Heap) settle(hole int, it item) {
	items := h.items
	for hole > 0 {
		parent := (hole - 1) / fanOut
		if !it.before(&items[parent]) {
			break
		}
		h.put(hole, items[parent])
		hole = parent
	}
	for first := fanOut*hole + 1; first < len(items); first = fanOut*hole + 1 {
		least := first
		for child := first + 1; child < min(first+fanOut, len(items)); child++ {
			if items[child].before(&items[least]) {
				least = child
			}
		}
		if !items[least].before(&it) {
			break
		}
		h.put(hole, items[least])
		hole = least
	}
	h.put(hole, it)
}

func (h *Heap) put(at int, it item) { h.items[at], h.place[it.id] = it, int32(at+1) }
