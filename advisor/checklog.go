package advisor

import (
	"context"
	"math"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// LogAccuracy is how advice from traits fares on the log that they were taken from.
type LogAccuracy struct {
	// Strength is the log's recency, and Level the word nearest to it.
	Strength float64   `json:"strength"`
	Level    string    `json:"level"`
	Cases    []LogCase `json:"cases"`
	// The errors are of the measured traits. Those of bhr are means over caches of 1 to 20%.
	LRUError  float64 `json:"lru_bhr_error"`
	PickError float64 `json:"pick_bhr_error"`
	// SizeErrors are those of the size for a target, as shares of the true size: for
	// LRU and the pick, at the bhr that each has on the log with caches of 2% and 10%.
	SizeErrors []float64 `json:"size_errors"`
}

// A LogCase is one question, put to the measured traits and to what a person could answer.
type LogCase struct {
	CacheShare float64      `json:"cache_share"`
	Among      string       `json:"among"`
	Metric     model.Metric `json:"metric"`
	// Best is the best policy on the log itself.
	Best     string  `json:"best"`
	Measured LogPick `json:"measured"`
	Answered LogPick `json:"answered"`
}

// A LogPick is a recommendation, replayed on the log.
type LogPick struct {
	Policy string `json:"policy"`
	// OfBest is its figure as a share of the best's; InRange, whether the printed interval held that figure.
	OfBest  float64 `json:"share_of_best"`
	InRange bool    `json:"in_range"`
}

// CheckLog measures a log's traits, advises from them, and replays the advice on the log.
func CheckLog(ctx context.Context, base *knowledge.Base, log *model.Trace) (a LogAccuracy, err error) {
	measured, err := Measure(log)
	if err != nil {
		return a, err
	}
	a.Strength = workload.Strength(measured)
	a.Level = workload.NearestLevel(a.Strength).Name
	answered, err := answerable(measured, a.Level)
	if err != nil {
		return a, err
	}
	for _, share := range []float64{0.02, 0.1} {
		cache := model.CacheSize{Bytes: max(1, int64(share*measured.CatalogueBytes()))}
		check := logCheck{Request{Cache: cache, Knowledge: base}, measured, answered, log}
		cases, err := check.cases(ctx, share)
		if err != nil {
			return a, err
		}
		a.Cases = append(a.Cases, cases...)
		for _, name := range []string{policy.Baseline, cases[0].Measured.Policy} {
			sizeError, err := check.sizeError(ctx, name)
			if err != nil {
				return a, err
			}
			a.SizeErrors = append(a.SizeErrors, sizeError)
		}
	}
	a.LRUError, err = curveError(ctx, log, measured, policy.Baseline)
	if err != nil {
		return a, err
	}
	a.PickError, err = curveError(ctx, log, measured, a.Cases[0].Measured.Policy)
	return a, err
}

// answerable keeps of the traits what the questionnaire asks, in the form that it asks it.
func answerable(t model.Traits, level string) (model.Traits, error) {
	plain := model.Traits{
		Objects: t.Objects, Requests: t.Requests, Period: t.Period, Cacheable: t.Cacheable, VideoSize: t.VideoSize,
		Session: units.ExactShare(max(0.01, units.Round(workload.SessionOf(t.Session).Mean(), 2))), Recency: level,
	}
	if t.Cacheable == 0 {
		return t, nil // every video is viewed once, and there is nothing to leave out
	}
	plain.Zipf, _ = workload.ZipfFor(plain, 0.1, workload.TopShare(workload.Popularity(t), 0.1))
	return trait.Complete(plain)
}

// A logCheck is a request that lacks only its workload, and the three forms of that.
type logCheck struct {
	request            Request
	measured, answered model.Traits
	log                *model.Trace
}

func (c logCheck) cases(ctx context.Context, share float64) ([]LogCase, error) {
	cases := []LogCase{
		{CacheShare: share, Among: policy.All, Metric: model.BHR},
		{CacheShare: share, Among: policy.Study, Metric: model.BHR},
		{CacheShare: share, Among: "nginx", Metric: model.Offload},
	}
	for i := range cases {
		c.request.Among, c.request.Metric = cases[i].Among, cases[i].Metric
		onLog := c.request
		onLog.Traits, onLog.Trace = c.measured, c.log
		q, truth, err := decide(ctx, onLog)
		if err != nil {
			return nil, err
		}
		cases[i].Best = truth.Ranked[0].Spec.Text
		cases[i].Measured, err = c.pick(ctx, c.measured, q, truth)
		if err != nil {
			return nil, err
		}
		cases[i].Answered, err = c.pick(ctx, c.answered, q, truth)
		if err != nil {
			return nil, err
		}
	}
	return cases, nil
}

func decide(ctx context.Context, request Request) (question, recommendation, error) {
	q, err := newQuestion(request)
	if err != nil {
		return q, recommendation{}, err
	}
	r, err := recommend(ctx, q)
	return q, r, err
}

// pick advises from traits, and sets the pick beside the truth that the log gave.
func (c logCheck) pick(ctx context.Context, t model.Traits, onLog question, truth recommendation) (LogPick, error) {
	c.request.Traits = t
	q, r, err := decide(ctx, c.request)
	if err != nil {
		return LogPick{}, err
	}
	replayed, err := truth.beside(ctx, onLog, r.Pick)
	if err != nil {
		return LogPick{}, err
	}
	m, printed := c.request.Metric, resultOf(q, r, r.Pick).Interval
	figure := replayed.Scores.Get(m)
	return LogPick{
		Policy:  r.Pick.Spec.Text,
		OfBest:  min(1, 1-m.Loss(figure, truth.Ranked[0].Scores.Get(m))),
		InRange: printed.Low.Get(m) <= figure && figure <= printed.High.Get(m),
	}, nil
}

// sizeError asks the traits for the size at which a policy has the bhr that it has on the log.
func (c logCheck) sizeError(ctx context.Context, name string) (float64, error) {
	onLog := Simulation{Trace: c.log, Policy: name, Cache: c.request.Cache, Warmup: workload.Warmup}
	outcome, err := Simulate(ctx, onLog)
	if err != nil {
		return 0, err
	}
	r := c.request
	r.Traits, r.Metric, r.Target = c.measured, model.BHR, new(outcome.Scores().BHR)
	r.Among = name
	advice, err := Advise(ctx, r)
	if err != nil {
		return 0, err
	}
	return math.Round(1000*(float64(advice.Sizing.Target.CacheBytes)/float64(r.Cache.Bytes)-1)) / 1000, nil
}

func curveError(ctx context.Context, log *model.Trace, t model.Traits, name string) (float64, error) {
	points, err := selection.CompareWithTraits(ctx, log, t, policy.MustParse(name), question{}.options())
	return selection.MeanGap(points), err
}
