package policy

import (
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

var adaptiveEntry = &Entry{
	Name: "adaptive", Source: "this project, after the future work in " + neves,
	Description: "Runs small shadow caches of a few policies, and follows whichever has lately done best.",
	Params: []Param{
		{Name: "among", Default: "pcma+lazy+lrlfu", Help: "policies to choose from, joined by +: the study's five and uniform", parse: parseExperts},
		oneOf("metric", "what the leader is best at", "bhr", "ds", "bf", "offload").try("bhr", "ds", "bf", "offload"),
	},
	build: func(s Spec) sim.Factory {
		return sim.Factory{New: func(env sim.Env) (sim.Policy, error) { return newAdaptive(s, env) }}
	},
}

// followable lists the policies that hold only runs from the start of videos.
var followable = []string{"pcma", "pcaa", "lazy", "lrlfu", "exponential", "uniform"}

func parseExperts(text string) (value, error) {
	text = strings.ToLower(text)
	for name := range strings.SplitSeq(text, "+") {
		if !slices.Contains(followable, name) {
			return value{}, badinput.Errorf("it cannot follow %q; choose from %s", name, strings.Join(followable, "+"))
		}
	}
	return value{text: text}, nil
}

// adaptive elects a leader from shadows that see a sample of the videos. A
// full-size shadow of the leader, the guide, says what the cache should hold.
// The cache keeps its contents at a switch and moves towards the guide's only
// as videos are requested, paying for every byte.
type adaptive struct {
	follower
	metric  model.Metric
	experts []*expert
	leader  int
	sample  uint64 // a video is sampled if its hash is at most this
	views   int    // sampled views since the last election
	term    int    // sampled views between elections

	// When the shadows are samples, a new guide learns from the recent reads.
	guide  *expert
	recent []sim.Read
	oldest int
}

type expert struct {
	*sim.Shadow
	factory sim.Factory
	wanted  contents
	// lately holds the shadow's hit, watched, origin, delayed and view counts, decayed.
	lately model.Outcome
}

const (
	// shadowVideos is about how many whole videos a shadow cache holds.
	shadowVideos = 400
	// recentPerVideo bounds the reads kept, for each whole video that the cache holds.
	recentPerVideo = 40
	// A challenger must lead by this share; a switch is not free.
	switchMargin = 0.01
)

func newAdaptive(s Spec, env sim.Env) (*adaptive, error) {
	videos := float64(len(env.Trace.Size))
	fitting := min(videos, float64(env.Capacity)/float64(env.Trace.CatalogueBytes())*videos)
	share := 1.0
	a := &adaptive{follower: newFollower(env), metric: model.Metric(s.Word("metric")), sample: 1<<64 - 1}
	if fitting > 4*shadowVideos {
		share = shadowVideos / fitting
		a.sample, a.recent = uint64(share*0x1p64), make([]sim.Read, 0, int(recentPerVideo*fitting))
	}
	a.term = max(100, int(share*fitting/2))
	for name := range strings.SplitSeq(s.Word("among"), "+") {
		e, err := a.newExpert(MustParse(name).Factory(), share)
		if err != nil {
			return nil, err
		}
		a.experts = append(a.experts, e)
	}
	a.follow(0)
	return a, nil
}

func (a *adaptive) newExpert(factory sim.Factory, share float64) (e *expert, err error) {
	env := a.env
	env.Capacity = int64(share * float64(env.Capacity))
	e = &expert{factory: factory, wanted: contents{held: make([]int64, len(env.Trace.Size))}}
	e.Shadow, err = sim.NewShadow(factory, env, &e.wanted)
	return e, err
}

func (a *adaptive) Serve(r *sim.Read) {
	if a.recent != nil {
		a.guide.Serve(r)
		if len(a.recent) < cap(a.recent) {
			a.recent = append(a.recent, *r)
		} else {
			a.recent[a.oldest], a.oldest = *r, (a.oldest+1)%len(a.recent)
		}
	}
	if traces.Mix(uint64(r.Video)) <= a.sample {
		for _, e := range a.experts {
			e.Serve(r)
		}
		if r.Opens {
			a.views++
		}
	}
	a.serve(r)
	if a.views >= a.term {
		a.elect()
	}
}

func (a *adaptive) elect() {
	a.views = 0
	best, scores := a.leader, make([]float64, len(a.experts))
	for i, e := range a.experts {
		fade := func(count int64) int64 { return count - count/8 }
		old := e.lately
		e.lately = model.Outcome{Requests: fade(old.Requests), Delayed: fade(old.Delayed),
			WatchedBytes: fade(old.WatchedBytes), HitBytes: fade(old.HitBytes), OriginBytes: fade(old.OriginBytes)}
		e.lately.Add(e.Outcome)
		e.Outcome, scores[i] = model.Outcome{}, e.lately.Scores().Get(a.metric)
	}
	for i, score := range scores {
		if a.metric.Better(score, scores[best]) {
			best = i
		}
	}
	if a.metric.Loss(scores[a.leader], scores[best]) > switchMargin {
		a.follow(best)
	}
}

func (a *adaptive) follow(leader int) {
	a.leader, a.guide = leader, a.experts[leader]
	if a.recent != nil {
		a.guide, _ = a.newExpert(a.guide.factory, 1) // it was built once already
		for i := range a.recent {
			a.guide.Serve(&a.recent[(a.oldest+i)%len(a.recent)])
		}
	}
	a.steerBy(&a.guide.wanted)
}
