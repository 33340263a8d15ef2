package retention

import "cacheadvisor/internal/container"

// A track is all that is remembered of a video.
type track struct {
	viewers viewers
	chance  float64
	profile
	video   int32
	thinned bool // some of its present viewers are not followed
	evidence
	held stretches
}

// gapIn returns the first stretch of a range that is not held, as far as its piece goes.
func (t *track) gapIn(from, to int64) stretch {
	gap := t.held.gapIn(from, to)
	if gap.from < gap.to {
		gap.to = min(gap.to, t.pieceAt(gap.from).to)
	}
	return gap
}

// tracks holds a bounded number of tracks, each in a slot. Every track waits in one ring for its turn to be
// forgotten or revalued.
type tracks struct {
	slots  []int32         // each video's, or 0
	pages  [][]track       // one growing array would need twice the memory while it is copied
	nodes  container.Links // the rings, by slot; each ring's number is its sentinel
	inRing [rings]int
}

const (
	ghosts = iota // nothing is cached, and nobody is watching
	starts        // at most the start-up piece is cached
	bodies        // more is
	recent        // the first of the rings of videos viewed lately, by age
	rings  = recent + 8

	tracksPerPage = 1 << 12
)

func newTracks(videos int) tracks {
	all := tracks{slots: make([]int32, videos), pages: [][]track{make([]track, min(rings+videos, tracksPerPage))}}
	for ring := range int32(rings) {
		all.nodes = append(all.nodes, container.Sentinel(ring))
	}
	return all
}

func (all *tracks) track(slot int32) *track {
	return &all.pages[uint32(slot)/tracksPerPage][uint32(slot)%tracksPerPage]
}

// oldest is the slot that has waited longest in a ring, which must not be empty.
func (all *tracks) oldest(ring int32) int32 { return all.nodes[ring].Newer }

// moveTo makes a track the newest of a ring.
func (all *tracks) moveTo(ring, slot int32) {
	all.inRing[all.nodes[slot].Queue]--
	all.inRing[ring]++
	all.nodes[slot].Queue = uint8(ring)
	all.nodes.Unlink(slot)
	all.nodes.Link(ring, slot)
}

// addSlot makes room for one more ghost.
func (all *tracks) addSlot() int32 {
	slot := int32(len(all.nodes))
	if slot%tracksPerPage == 0 {
		all.pages = append(all.pages, make([]track, tracksPerPage))
	}
	all.nodes = append(all.nodes, container.Link{})
	all.nodes.Link(ghosts, slot)
	all.inRing[ghosts]++
	return slot
}
