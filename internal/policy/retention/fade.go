package retention

// A video's chance is computed anew at each of its views, when its last view reaches each of a few ages, and
// from then on in turn with the others. So a burst is kept only while it lasts, and nothing is ever scanned.
const (
	// firstAge is in views of any video. Each next age is 8 times the last.
	firstAge = 32
	// A video that waits for its turn is valued over so many views for each body in the cache.
	horizonPerBody = 4
)

// ageLimit is the age at which a track leaves a ring of recent ones.
func ageLimit(ring int32) int64 { return firstAge << (3 * (ring - recent)) }

// firstRing is where a track waits after a view. A large cache skips the ages that are brief for its size.
func (p *retention) firstRing() int32 {
	ring := int32(recent)
	for ring < rings-1 && ageLimit(ring+1) < int64(p.inRing[bodies]) {
		ring++
	}
	return ring
}

// fade revalues the tracks that are due after a view.
func (p *retention) fade() {
	round := int64(2 * p.inRing[bodies])
	for ring := int32(recent); ring < rings && ageLimit(ring) <= p.forecast.views; ring++ {
		if p.inRing[ring] == 0 || p.forecast.views-p.track(p.oldest(ring)).asOf < ageLimit(ring) {
			continue
		}
		next := ring + 1
		if next == rings || ageLimit(ring) > round {
			next = bodies
		}
		p.revalue(p.oldest(ring), next)
	}
	ring := starts + int32(p.forecast.views%2) // starts and bodies take turns
	if p.inRing[ring] > 0 {
		p.revalue(p.oldest(ring), bodies)
	}
}

// revalue gives a track its chance for as long as it will wait in a ring, and puts it there.
func (p *retention) revalue(slot, ring int32) {
	t := p.track(slot)
	if t.held.end() <= t.start {
		ring = starts
	}
	horizon := horizonPerBody * float64(p.inRing[bodies])
	if ring >= recent {
		horizon = float64(ageLimit(ring))
	}
	t.chance = p.forecast.chance(&t.evidence, horizon)
	p.moveTo(ring, slot)
	p.file(slot)
}
