package advisor

import (
	"cmp"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/selection"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/sizing"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A question is a Request that has been checked, completed and prepared. The stages only read it.
type question struct {
	Request
	// metricChosen is false if Metric is only the default.
	metricChosen bool
	catalogue    float64
	cacheBytes   int64
	sites        int
	files        proxymemory.Catalogue
	// sizeChoice is nil if the user gave the size.
	sizeChoice *sizeChoice
	// workload is nil for quick advice; prediction is nil when a log is replayed, and doubt if all of it is.
	workload   *selection.Workload
	prediction *knowledge.Prediction
	doubt      *selection.Doubt
}

func newQuestion(r Request) (q question, err error) {
	q = question{Request: r, metricChosen: r.Metric != ""}
	q.Metric = cmp.Or(r.Metric, model.BHR)
	q.Among = cmp.Or(r.Among, policy.All)
	q.Startup = cmp.Or(r.Startup, sim.DefaultStartup)
	if err := q.check(); err != nil {
		return q, err
	}
	if q.Knowledge == nil {
		q.Knowledge, err = knowledge.Open(knowledge.BuiltinName)
		if err != nil {
			return q, err
		}
	}
	q.Traits, q.Trace, err = workloadOf(r)
	if err != nil {
		return q, err
	}
	q.catalogue, q.sites = q.Traits.CatalogueBytes(), max(1, int(q.Traits.Sites))
	if q.Trace != nil {
		q.catalogue, q.sites = float64(q.Trace.CatalogueBytes())/q.Trace.Kept(), traces.Sites(q.Trace)
	}
	q.files = proxymemory.CatalogueOf(q.Traits, q.Trace)
	if q.Trace == nil || q.Quick {
		if q.Trace != nil && q.sites > 1 {
			q.Traits.Sites = min(int64(q.sites), trait.MostSites)
		}
		q.prediction, err = q.predict(q.Traits)
		if err != nil {
			return q, err
		}
	}
	const firstGuess = 0.1 // of the catalogue at each site, where the size is still to be chosen
	guess := model.CacheSize{Bytes: max(1, int64(firstGuess*q.catalogue*float64(q.sites)))}
	return q.resized(cmp.Or(q.Cache, guess)), nil
}

// resized is the question prepared for another cache.
func (q question) resized(cache model.CacheSize) question {
	q.Cache, q.cacheBytes = cache, cache.Of(q.catalogue)
	switch {
	case q.Quick:
		q.doubt = new(selection.NewDoubt(q.Traits, selection.Scale{}, q.cacheBytes))
	case q.Trace != nil:
		q.Cache = model.CacheSize{Bytes: q.cacheBytes} // a share of a part of the log would be another size
		prepare := selection.FromLog
		if q.isOwnList() {
			prepare = selection.FromWholeLog
		}
		q.workload, q.doubt = prepare(q.Trace, q.cacheBytes, q.options()), nil
		if q.workload.Kept > 0 {
			q.doubt = new(selection.SampleDoubt())
		}
	default:
		q.workload = selection.FromTraits(q.Traits, q.cacheBytes, q.options())
		q.doubt = new(selection.NewDoubt(q.Traits, q.workload.Scale, q.cacheBytes))
	}
	return q
}

// workloadOf returns valid traits, and a valid trace if the request has one.
func workloadOf(r Request) (traits model.Traits, trace *model.Trace, err error) {
	if r.Trace == nil {
		traits, err = trait.Complete(r.Traits)
		return traits, nil, err
	}
	trace, err = accepted(r.Trace)
	if err != nil {
		return traits, nil, err
	}
	if trait.Check(r.Traits) == nil {
		return r.Traits, trace, nil
	}
	return workload.Measure(trace).Traits, trace, nil
}

func inRange(x float64) bool { return x >= 0 && x <= 1e15 }

func checkCache(cache model.CacheSize, startup, diskBandwidth float64) error {
	hasSize := cache.Bytes > 0 || cache.Share > 0 && cache.Share <= 1
	switch {
	case !hasSize:
		return badinput.Errorf("give the cache's size with --cache, such as 500GB or 5%%")
	case !inRange(startup) || !inRange(diskBandwidth):
		return badinput.Errorf("the start-up time and the disk bandwidth must be numbers from 0 to 1e15")
	}
	return nil
}

func (r Request) check() error {
	switch {
	case r.RAM < 0:
		return badinput.Errorf("the memory cannot be negative; give its bytes, or 0 for the default")
	case r.Shield < 0:
		return badinput.Errorf("the shield cannot be negative; give its bytes, or 0 for none")
	case !slices.Contains(model.Metrics(), r.Metric):
		return badinput.Errorf("there is no metric %q; choose bhr, ds, bf or offload", r.Metric)
	case !inRange(r.OriginPrice) || !inRange(r.DiskPrice):
		return badinput.Errorf("the prices must be numbers from 0 to 1e15")
	case r.DiskPrice > 0 && r.OriginPrice == 0:
		return badinput.Errorf("a disk is weighed against the traffic that it saves; give --origin-price too")
	case !r.hasSize() && r.Target == nil && r.DiskPrice == 0:
		return badinput.Errorf("give the cache's size with --cache, such as 500GB or 5%%; " +
			"or to have it chosen, --target, or --disk-price and --origin-price")
	case r.Target != nil && (!inRange(*r.Target) || *r.Target > 1 && r.Metric != model.BF):
		return badinput.Errorf("a target of %g is out of range for %s; give a share such as 0.8 or 80%%",
			*r.Target, r.Metric)
	}
	return checkCache(cmp.Or(r.Cache, model.CacheSize{Bytes: 1}), r.Startup, r.DiskBandwidth)
}

func (r Request) hasSize() bool { return r.Cache != model.CacheSize{} }

func (q question) options() sim.Options {
	return sim.Options{Startup: q.Startup, DiskBandwidth: q.DiskBandwidth}
}

func (q question) predict(t model.Traits) (*knowledge.Prediction, error) {
	return q.Knowledge.Predict(knowledge.Workload{
		Traits: t, Startup: q.Startup, DiskBandwidth: q.DiskBandwidth, Warmup: workload.WarmupOf(t),
	})
}

// comparisonOn is comparison with other traits.
func (q question) comparisonOn(t model.Traits, m model.Metric) (c selection.Comparison, err error) {
	c = selection.Comparison{Cache: q.Cache, Metric: m, Fits: q.fits}
	if !q.Quick {
		c.Workload = selection.FromTraits(t, q.cacheBytes, q.options())
		return c, nil
	}
	c.Prediction, err = q.predict(t)
	return c, err
}

func (q question) comparison(m model.Metric) selection.Comparison {
	return selection.Comparison{
		Workload: q.workload, Prediction: q.prediction, Cache: q.Cache, Metric: m, Fits: q.mayTry,
	}
}

func (q question) sizer(m model.Metric, ceiling model.Scores) sizing.Sizer {
	return sizing.Sizer{Comparison: q.comparison(m), Catalogue: q.catalogue, Sites: q.sites, Ceiling: ceiling}
}

func (q question) siteCacheBytes() int64 { return q.cacheBytes / int64(q.sites) }
