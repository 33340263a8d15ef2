package advisor

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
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

const (
	truthSeed   = 5000
	truthViews  = 2 * traceViews
	truthRounds = 4
)

// Check draws workloads and cache sizes, advises on each, and takes the truth
// from larger traces with seeds that neither the advice nor a sweep used.
func Check(ctx context.Context, base *knowledge.Base, options CheckOptions) ([]Accuracy, error) {
	if options.Workloads < 1 || options.Workloads > 100_000 {
		return nil, badinput.Errorf("cannot check %d workloads; give 1 to 100,000", options.Workloads)
	}
	seed := options.Seed ^ 0x636865636b
	random := rand.New(rand.NewPCG(seed, 1))
	var requests []Request
	for _, traits := range trait.SampleToday(options.Workloads, seed) {
		share := units.Round(0.01*math.Pow(80, random.Float64()), 2)
		requests = append(requests, Request{Traits: traits, Cache: model.CacheSize{Share: share}, Knowledge: base})
	}
	var done atomic.Int64
	trials, err := mapAll(requests, func(r Request) ([]trial, error) {
		if options.Progress != nil {
			defer func() { options.Progress(int(done.Add(1))) }()
		}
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

// try shares one lab for the advice, and one for the truth, between all sets and metrics.
func try(ctx context.Context, r Request) (trials []trial, err error) {
	c, err := consult(ctx, r)
	if err != nil {
		return nil, err
	}
	truth := contest{ctx: ctx, cache: c.cache, lab: traitLab(scaleDown(r.Traits, c.share(), truthViews), 0, c.options(), truthSeed)}
	for _, c.Among = range checkedSets {
		for _, c.metric = range model.Metrics() {
			truth.metric = c.metric
			if err := c.recommend(); err != nil {
				return nil, err
			}
			t, err := c.against(truth)
			if err != nil {
				return nil, err
			}
			trials = append(trials, t)
		}
	}
	return trials, nil
}

func (c *consultation) against(truth contest) (t trial, err error) {
	if c.advice.FirstEstimate == "" {
		return t, badinput.Errorf("the knowledge base has no results for the set %s, so it cannot be checked; rebuild it without --fresh", c.Among)
	}
	listed := fieldOf(policy.Members(c.Among)...)
	if err := truth.judge(listed, 1); err != nil {
		return t, err
	}
	ranked, err := truth.race(listed, truthRounds, traitBudget)
	if err != nil {
		return t, err
	}
	picks := fieldOf(c.pick.spec, policy.MustParse(c.advice.FirstEstimate))
	if err := truth.judge(picks, ranked[0].rounds); err != nil {
		return t, err
	}
	loss := func(e *entrant) float64 {
		behind, _ := e.behind(ranked[0], c.metric)
		return max(0, behind)
	}
	estimate, _ := c.prediction.At(picks[1].spec.Key(), c.cache)
	t = trial{confirmed: loss(picks[0]), quick: loss(picks[1]), quickError: math.Abs(estimate.BHR - picks[1].scores.BHR)}
	for _, e := range listed {
		t.fixed = append(t.fixed, loss(e))
	}
	return t, nil
}

func summarise(set string, metric model.Metric, trials [][]trial, at int) Accuracy {
	record := func(loss func(trial) float64) (r Record) {
		for _, t := range trials {
			if r.WorstLoss = max(r.WorstLoss, loss(t[at])); loss(t[at]) <= model.Tolerance {
				r.Suited++
			}
		}
		r.Suited /= float64(len(trials))
		return r
	}
	a := Accuracy{Among: set, Metric: metric, Workloads: len(trials),
		Confirmed: record(func(t trial) float64 { return t.confirmed }), Quick: record(func(t trial) float64 { return t.quick })}
	for i, spec := range policy.Members(set) {
		if fixed := record(func(t trial) float64 { return t.fixed[i] }); i == 0 || fixed.Suited > a.Fixed.Suited {
			a.Fixed, a.FixedPolicy = fixed, spec.Text
		}
	}
	for _, t := range trials {
		a.QuickError += t[at].quickError / float64(len(trials))
	}
	return a
}
