package advisor

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// Accuracy is how advice fared for one set and metric on unseen workloads.
type Accuracy struct {
	Among     string       `json:"among"`
	Metric    model.Metric `json:"metric"`
	Workloads int          `json:"workloads"`
	Confirmed Record       `json:"confirmed"`
	Quick     Record       `json:"quick"`
	// Fixed is the one policy, chosen with hindsight, that is suited most often.
	Fixed       Record `json:"fixed"`
	FixedPolicy string `json:"fixed_policy"`
	// QuickError is the mean absolute error of the estimated bhr of the policy
	// that quick advice recommends.
	QuickError float64 `json:"quick_bhr_error"`
}

// A Record is the share of cases within 98% of the true best, and the worst loss.
type Record struct {
	Suited    float64 `json:"suited"`
	WorstLoss float64 `json:"worst_loss"`
}

// CheckOptions size the accuracy check.
type CheckOptions struct {
	Workloads int
	// Seed picks the workloads. The built-in sweep's sample is never drawn.
	Seed uint64
	// Progress, if set, is called from any goroutine as workloads finish.
	Progress func(done int)
}

// A trial is the losses on one workload, for one set and metric.
type trial struct {
	confirmed, quick, quickError float64
	fixed                        []float64
}

var checkedSets = []string{policy.Study, policy.All}

// Check draws workloads and cache sizes, advises on each, and takes the truth from
// runs at full size, with seeds that neither the advice nor a sweep used.
func Check(ctx context.Context, base *knowledge.Base, options CheckOptions) ([]Accuracy, error) {
	if options.Workloads < 1 || options.Workloads > 100_000 {
		return nil, badinput.Errorf("cannot check %d workloads; give 1 to 100,000", options.Workloads)
	}
	var done atomic.Int64
	trials, err := parallel.Map(drawRequests(options), func(r Request) ([]trial, error) {
		if options.Progress != nil {
			defer func() { options.Progress(int(done.Add(1))) }()
		}
		r.Knowledge = base
		return try(ctx, r)
	})
	if err != nil {
		return nil, err
	}
	var table []Accuracy
	for _, set := range checkedSets {
		for _, metric := range model.Metrics() {
			table = append(table, summarise(set, metric, trials, len(table)))
		}
	}
	return table, nil
}

// drawRequests passes over the workloads that are too large to run at full size.
func drawRequests(options CheckOptions) (requests []Request) {
	const mostViews = 2_000_000
	seed := options.Seed ^ 0x636865636b
	random := rand.New(rand.NewPCG(seed, 1))
	for ; len(requests) < options.Workloads; seed = random.Uint64() {
		for _, traits := range trait.SampleToday(options.Workloads, seed) {
			share := units.Round(0.01*math.Pow(80, random.Float64()), 2)
			if traits.Requests <= mostViews {
				requests = append(requests, Request{Traits: traits, Cache: model.CacheSize{Share: share}})
			}
		}
	}
	return requests[:options.Workloads]
}

// try shares the traces of the advice, and those of the truth, between all sets and metrics.
func try(ctx context.Context, request Request) (trials []trial, err error) {
	const truthSeed = 5000
	q, err := newQuestion(request)
	if err != nil {
		return nil, err
	}
	fullSize := selection.Scale{Traits: q.Traits, Videos: q.Traits.Objects}.Workload(q.options(), truthSeed)
	for _, set := range checkedSets {
		for _, metric := range model.Metrics() {
			q.Among, q.Metric, q.metricChosen = set, metric, true
			r, err := recommend(ctx, q)
			if err != nil {
				return nil, err
			}
			t, err := againstTruth(ctx, q, r, fullSize)
			if err != nil {
				return nil, err
			}
			trials = append(trials, t)
		}
	}
	return trials, nil
}

func againstTruth(ctx context.Context, q question, r recommendation, fullSize *selection.Workload) (trial, error) {
	// A policy that is this far behind when scaled down is not run at full size, and keeps that loss.
	const outOfReach = 0.15
	const wantedViews, mostSeeds = 300_000, 4
	if r.firstEstimate == "" {
		return trial{}, badinput.Errorf("the knowledge base has no results for the set %s, so it cannot be checked; "+
			"rebuild it without --fresh", q.Among)
	}
	listed := selection.Of(policy.Members(q.Among)...)
	if err := q.comparison(q.Metric).Run(ctx, listed, 1); err != nil {
		return trial{}, err
	}
	lossTo := func(leader, c *selection.Candidate) float64 {
		return max(0, q.Metric.Loss(c.Scores.Get(q.Metric), leader.Scores.Get(q.Metric)))
	}
	scaledLeader := listed.Ranked(q.Metric)[0]
	inReach := listed.Where(func(c *selection.Candidate) bool { return lossTo(scaledLeader, c) < outOfReach }).With()
	picks := selection.Of(r.Pick.Spec, policy.MustParse(r.firstEstimate))
	truth := selection.Comparison{Workload: fullSize, Cache: q.Cache, Metric: q.Metric}
	seeds := min(mostSeeds, 1+wantedViews/int(q.Traits.Requests))
	if err := truth.Run(ctx, slices.Concat(inReach, picks), seeds); err != nil {
		return trial{}, err
	}

	leader := inReach.Ranked(q.Metric)[0]
	estimate, _ := q.prediction.At(picks[1].Spec.Key(), q.Cache)
	t := trial{
		confirmed: lossTo(leader, picks[0]), quick: lossTo(leader, picks[1]),
		quickError: math.Abs(estimate.BHR - picks[1].Scores.BHR),
	}
	for _, c := range listed {
		loss := lossTo(scaledLeader, c)
		if full := inReach.Find(c.Spec); full != nil {
			loss = lossTo(leader, full)
		}
		t.fixed = append(t.fixed, loss)
	}
	return t, nil
}

// summarise takes each workload's trial at the given place.
func summarise(set string, metric model.Metric, trials [][]trial, at int) Accuracy {
	record := func(lossOf func(trial) float64) (r Record) {
		for _, t := range trials {
			loss := lossOf(t[at])
			r.WorstLoss = max(r.WorstLoss, loss)
			if loss <= model.Tolerance {
				r.Suited++
			}
		}
		r.Suited /= float64(len(trials))
		return r
	}
	a := Accuracy{
		Among: set, Metric: metric, Workloads: len(trials),
		Confirmed: record(func(t trial) float64 { return t.confirmed }),
		Quick:     record(func(t trial) float64 { return t.quick }),
	}
	for i, spec := range policy.Members(set) {
		fixed := record(func(t trial) float64 { return t.fixed[i] })
		if i == 0 || fixed.Suited > a.Fixed.Suited {
			a.Fixed, a.FixedPolicy = fixed, spec.Text
		}
	}
	for _, t := range trials {
		a.QuickError += t[at].quickError / float64(len(trials))
	}
	return a
}
