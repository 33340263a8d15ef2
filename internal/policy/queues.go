package policy

// queues holds several queues of dense ids in one array, each id in at most
// one of them. Queues are numbered from 1, and keep the sum of their costs.
type queues struct {
	nodes []node // the ids, then one sentinel for each queue
	cost  []int64
	bytes [5]int64
	ids   int32
}

type node struct {
	older, newer int32
	queue        uint8
}

const absent = 0

func newQueues(cost []int64) queues {
	q := queues{cost: cost, ids: int32(len(cost))}
	q.nodes = make([]node, len(cost)+len(q.bytes))
	for end := q.ids; int(end) < len(q.nodes); end++ {
		q.nodes[end] = node{older: end, newer: end}
	}
	return q
}

// oldest returns the id that has waited longest in a queue that is not empty.
func (q *queues) oldest(queue uint8) int32 { return q.nodes[q.ids+int32(queue)].newer }

// push makes an absent id the newest of a queue.
func (q *queues) push(queue uint8, id int32) {
	link(q.nodes, q.ids+int32(queue), id)
	q.nodes[id].queue = queue
	q.bytes[queue] += q.cost[id]
}

func (q *queues) remove(id int32) int32 {
	unlink(q.nodes, id)
	q.bytes[q.nodes[id].queue] -= q.cost[id]
	q.nodes[id].queue = absent
	return id
}

// move makes a present id the newest of a queue.
func (q *queues) move(queue uint8, id int32) {
	if q.nodes[id].queue == queue {
		unlink(q.nodes, id)
		link(q.nodes, q.ids+int32(queue), id)
		return
	}
	q.push(queue, q.remove(id))
}

// link puts id just before end in a ring, which makes it the newest.
func link(nodes []node, end, id int32) {
	newest := nodes[end].older
	nodes[id].older, nodes[id].newer = newest, end
	nodes[newest].newer, nodes[end].older = id, id
}

func unlink(nodes []node, id int32) {
	older, newer := nodes[id].older, nodes[id].newer
	nodes[older].newer, nodes[newer].older = newer, older
}
