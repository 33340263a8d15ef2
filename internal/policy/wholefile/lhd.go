package wholefile

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"cacheadvisor/internal/sim"
)

// LHD is the policy of Beckmann, Chen and Cidon, "LHD: Improving Cache Hit Rate by Maximizing Hit Density"
// (2018). It learns at what ages objects hit and are evicted, and evicts, of a few drawn at random, the one that
// can expect the fewest hits for its size and remaining time. Ages are counted in requests.
func LHD(storage Storage) sim.Factory {
	return storage.with(func(s *shelf) rule {
		l := &lhd{shelf: s, random: rand.NewPCG(1, 1), untilLesson: shortestLesson}
		for class := range l.classes {
			for age := range ageBins {
				l.classes[class].density[age] = float32(class+1) / float32(age+1) // LRU, favouring quick hits
			}
		}
		return l
	})
}

const (
	lhdSample  = 32
	hitClasses = 16
	// The paper learns every million requests, which a video trace may never reach. Here a lesson is as many
	// requests as there are objects in the cache, within a limit, and keeps a share of the counts before it.
	shortestLesson = 2048
	lessonKeeps    = 0.9
	// Explorers stay for long whatever their density, to find hits that come late. One request in so many makes
	// one, while they hold less than a part of the cache. They stay for so many requests an object cached.
	exploreOneIn, explorersPart, explorerStay = 32, 100, 100
)

// lhd keeps in a slot's At the object's place among the residents, plus one.
type lhd struct {
	*shelf
	residents   []resident
	classes     [hitClasses]lifetimes
	random      *rand.PCG
	now         int64
	untilLesson int
	exploring   int64 // bytes
}

type resident struct {
	usedAt   int64
	lastAge  uint32 // at its last hit
	perByte  float32
	id       int32
	class    uint8 // 0 before its first hit; then higher, the sooner its last two came
	explores bool
}

func (l *lhd) age(r *resident) uint32 { return uint32(min(l.now-r.usedAt, math.MaxInt32)) }

func (l *lhd) hit(id int32) bool {
	l.now++
	l.untilLesson--
	if l.untilLesson == 0 {
		l.untilLesson = max(shortestLesson, len(l.residents))
		for class := range l.classes {
			l.classes[class].learn()
		}
	}
	if l.slots[id].At == 0 {
		return false
	}
	r := &l.residents[l.slots[id].At-1]
	age := l.age(r)
	l.classes[r.class].hits[ageBin(age)]++
	r.class, r.lastAge = uint8(max(1, hitClasses-1-bits.Len32(age+r.lastAge)/2)), age
	l.stopExploring(r)
	l.renew(r)
	return true
}

func (l *lhd) admit(id int32) {
	for l.lacksRoomFor(id) {
		at, last := l.victim(), len(l.residents)-1
		gone := l.residents[at]
		l.classes[gone.class].evictions[ageBin(l.age(&gone))]++
		l.stopExploring(&gone)
		l.residents[at] = l.residents[last]
		l.slots[l.residents[at].id].At = uint32(at + 1)
		l.residents, l.slots[gone.id].At = l.residents[:last], 0
		l.evict(gone.id)
	}
	l.residents = append(l.residents, resident{id: id, perByte: 1 / float32(l.slots[id].Cost)})
	l.slots[id].At = uint32(len(l.residents))
	l.renew(&l.residents[len(l.residents)-1])
	l.insert(id)
}

// renew starts an object's next lifetime.
func (l *lhd) renew(r *resident) {
	r.usedAt = l.now
	cost := l.slots[r.id].Cost
	if l.exploring+cost <= l.env.Capacity/explorersPart && l.random.Uint64()%exploreOneIn == 0 {
		r.explores = true
		l.exploring += cost
	}
}

func (l *lhd) stopExploring(r *resident) {
	if r.explores {
		r.explores = false
		l.exploring -= l.slots[r.id].Cost
	}
}

// victim is the place of the least dense of a sample. The newest object is always in it, since none is refused.
func (l *lhd) victim() int {
	victim := len(l.residents) - 1
	least := l.density(&l.residents[victim])
	for range lhdSample {
		at, _ := bits.Mul64(l.random.Uint64(), uint64(len(l.residents)))
		density := l.density(&l.residents[at])
		if density < least {
			victim, least = int(at), density
		}
	}
	return victim
}

func (l *lhd) density(r *resident) float32 {
	age := l.age(r)
	if r.explores && int64(age) < explorerStay*int64(len(l.residents)) {
		return math.MaxFloat32
	}
	return l.classes[r.class].density[ageBin(age)] * r.perByte
}
