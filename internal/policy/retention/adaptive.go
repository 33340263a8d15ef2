package retention

import (
	"cmp"
	"math"

	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// A Candidate is a policy that [Adaptive] may follow. It must hold only runs from the start of videos.
type Candidate struct {
	Factory sim.Factory
	// ReservesStarts says that it keeps space for prefixes.
	ReservesStarts bool
}

// Adaptive follows whichever of its candidates has lately done best on a metric.
func Adaptive(metric model.Metric, among []Candidate) sim.Factory {
	return sim.Factory{Streams: true, New: func(env sim.Env) (sim.Policy, error) {
		return newAdaptive(env, metric, among)
	}}
}

// adaptive elects a leader from shadows that see a sample of the videos. A
// full-size shadow of the leader, the guide, says what the cache should hold.
// The cache keeps its contents at a switch and moves towards the guide's only
// as videos are requested, paying for every byte.
type adaptive struct {
	follower
	metric        model.Metric
	experts       []*expert
	leader, guide *expert
	sample        uint64 // a video is sampled if its hash is at most this
	views         int    // sampled views since the last election
	term          int    // sampled views between elections
	memory        int64  // terms over which counts fade

	// When the shadows are samples, a new guide learns from the recent reads.
	recent []sim.Read
	oldest int
	tenure int // reads until the guide may be replaced
}

type expert struct {
	*sim.Shadow
	factory sim.Factory
	wanted  contents
	lately  model.Outcome // the shadow's counts, faded
	score   float64
}

const (
	// shadowVideos is about how many whole videos a sampled shadow holds.
	shadowVideos = 400
	// A term lasts an eighth as many views as a shadow holds videos, but no
	// fewer than leastTerm.
	termsPerFill, leastTerm = 8, 25
	// Counts fade over so many terms: more for samples, where a switch costs more.
	fullMemory, sampledMemory = 8, 32
	// A challenger must lead by this share; a switch is not free.
	switchMargin = 0.01
	// So many reads are kept for each whole video that the cache holds, up to a limit.
	recentPerVideo, mostRecent = 40, 1 << 22
)

func newAdaptive(env sim.Env, metric model.Metric, among []Candidate) (*adaptive, error) {
	fitting := float64(len(env.Trace.Size)) * min(1, float64(env.Capacity)/float64(env.Trace.CatalogueBytes()))
	share := 1.0
	a := &adaptive{follower: newFollower(env), metric: metric, sample: math.MaxUint64, memory: fullMemory}
	if fitting > 4*shadowVideos {
		share, a.memory = shadowVideos/fitting, sampledMemory
		a.sample = uint64(share * 0x1p64)
		a.recent = make([]sim.Read, 0, min(mostRecent, int(recentPerVideo*fitting)))
	}
	a.term = max(leastTerm, int(share*fitting/termsPerFill))
	var first *expert
	for _, candidate := range among {
		e, err := a.newExpert(candidate.Factory, share)
		if err != nil {
			return nil, err
		}
		// A start that is dropped before the shadows differ is a delay for certain.
		if first == nil && a.metric == model.DS && candidate.ReservesStarts {
			first = e
		}
		a.experts = append(a.experts, e)
	}
	a.follow(cmp.Or(first, a.experts[0]))
	return a, nil
}

func (a *adaptive) newExpert(factory sim.Factory, share float64) (e *expert, err error) {
	env := a.env
	if share < 1 {
		env.Capacity = int64(share * float64(env.Capacity))
	}
	e = &expert{factory: factory, wanted: contents{held: make([]int64, len(env.Trace.Size))}}
	e.Shadow, err = sim.NewShadow(factory, env, &e.wanted)
	return e, err
}

func (a *adaptive) Serve(r *sim.Read) {
	if a.guide != a.leader {
		a.guide.Serve(r)
		a.remember(r)
	}
	isSampled := traces.Mix(uint64(r.Video)) <= a.sample
	if isSampled {
		for _, e := range a.experts {
			e.Serve(r)
		}
		if r.Opens {
			a.views++
		}
	}
	a.serve(r)
	if a.views >= a.term {
		a.views = 0
		a.elect()
	}
}

func (a *adaptive) remember(r *sim.Read) {
	a.tenure--
	if len(a.recent) < cap(a.recent) {
		a.recent = append(a.recent, *r)
	} else {
		a.recent[a.oldest], a.oldest = *r, (a.oldest+1)%len(a.recent)
	}
}

func (a *adaptive) elect() {
	for _, e := range a.experts {
		e.closeTerm(a.metric, a.memory)
	}
	best := a.leader
	for _, e := range a.experts {
		if a.metric.Better(e.score, best.score) {
			best = e
		}
	}
	if a.tenure <= 0 && a.metric.Loss(a.leader.score, best.score) > switchMargin {
		a.follow(best)
	}
}

// closeTerm folds the term's counts into the faded ones, and scores those.
func (e *expert) closeTerm(metric model.Metric, memory int64) {
	const scale = 256 // views are counted in fractions, so that a few can fade
	fade := func(old, term int64) int64 { return old - old/memory + term }
	old, term := e.lately, e.Outcome
	e.lately = model.Outcome{
		Requests:     fade(old.Requests, scale*term.Requests),
		Delayed:      fade(old.Delayed, scale*term.Delayed),
		WatchedBytes: fade(old.WatchedBytes, term.WatchedBytes),
		HitBytes:     fade(old.HitBytes, term.HitBytes),
		OriginBytes:  fade(old.OriginBytes, term.OriginBytes),
	}
	e.Outcome, e.score = model.Outcome{}, e.lately.Scores().Get(metric)
}

func (a *adaptive) follow(leader *expert) {
	a.leader, a.guide = leader, leader
	if a.recent != nil {
		a.guide, _ = a.newExpert(leader.factory, 1) // it was built once already
		for i := range a.recent {
			a.guide.Serve(&a.recent[(a.oldest+i)%len(a.recent)])
		}
		a.tenure = len(a.recent) / 2 // so replays cost at most two more reads for each
	}
	a.steerBy(&a.guide.wanted)
}
