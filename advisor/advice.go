package advisor

import (
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A Request describes a workload and its cache.
type Request struct {
	// Traits describe the workload. Only Objects is needed: unless they are valid as
	// they stand, those that are zero take the defaults of the command line. With a
	// Trace they are optional, and are measured from it.
	Traits model.Traits
	Trace  *model.Trace
	// Cache, if zero, is chosen: the smallest that meets Target, or the cheapest at the two prices.
	Cache model.CacheSize
	// Metric, if empty, is bhr, or offload where the best on bhr would fetch more from
	// the origin than having no cache.
	Metric model.Metric
	// Among is a set or a list of policies; "all" if empty.
	Among string
	// Startup is in seconds, 2 if 0. DiskBandwidth is in bits a second, 0 for no limit.
	Startup, DiskBandwidth float64
	// RAM is the bytes of memory that a real proxy may use at each site, 8 GB if 0.
	// If it is given, what the proxy leaves of it is a page cache.
	RAM int64
	// Shield is the bytes of a shared parent cache behind the sites, 0 for none. It changes only Advice.Shield.
	Shield int64
	// Quick answers from the knowledge base alone.
	Quick bool
	// Target, if set, asks for the smallest cache that reaches this value of Metric, or of bhr.
	Target *float64
	// OriginPrice is the cost of a gigabyte from the origin, in any currency.
	OriginPrice float64
	// DiskPrice is that of a terabyte of cache for 30 days. Currency is only a label.
	DiskPrice float64
	Currency  string
	// Knowledge is the built-in knowledge base if nil.
	Knowledge *knowledge.Base
}

// A Basis says where figures come from.
type Basis string

// The bases. Only a Result can be Sampled.
const (
	Measured  Basis = "measured"  // a cell of a sweep
	Estimated Basis = "estimated" // the regression
	Simulated Basis = "simulated" // traces made from the traits
	Replayed  Basis = "replayed"  // the log
	Sampled   Basis = "sampled"   // some of the log's videos
)

// A SizeReason says what a size was chosen for.
type SizeReason string

// The reasons.
const (
	ByTarget SizeReason = "target"
	ByCost   SizeReason = "cost"
)

// Advice is a recommendation and its evidence.
type Advice struct {
	Recommended string `json:"recommended"`
	// Suited lists, best first, the policies within 98% of the best.
	Suited     []string     `json:"suited"`
	Metric     model.Metric `json:"metric"`
	Basis      Basis        `json:"basis"`
	CacheBytes int64        `json:"cache_bytes"`
	// SizedBy is set if the size was chosen here.
	SizedBy SizeReason `json:"sized_by,omitempty"`
	// Sites, if there are several, each have SiteCacheBytes of the cache.
	Sites          int      `json:"sites,omitempty"`
	SiteCacheBytes int64    `json:"site_cache_bytes,omitempty"`
	Why            []string `json:"why"`
	// SetAside is the best on bhr, if no metric was chosen and it was passed over
	// because its offload is negative. Metric is then offload.
	SetAside string `json:"set_aside,omitempty"`
	// Harmless is the best candidate with a positive offload, if the recommendation's is negative.
	Harmless string `json:"harmless,omitempty"`
	// FirstEstimate is what the knowledge base advised before the simulation;
	// Overturned, whether that then fell outside the suited.
	FirstEstimate string `json:"first_estimate,omitempty"`
	Overturned    bool   `json:"overturned"`
	// Published is the study's verdict on the chosen metric, or bhr, if this is one of its cells.
	Published []string `json:"published,omitempty"`

	// Results holds every candidate, best first, with those of the advice's own basis first.
	Results []Result `json:"results"`
	// Baseline is whole-file LRU, whether or not it is a candidate.
	Baseline *Result      `json:"baseline,omitempty"`
	Ceiling  model.Scores `json:"ceiling"`
	// UpperBound is a byte hit ratio that no policy can pass with this cache.
	UpperBound *float64 `json:"bhr_upper_bound,omitempty"`

	// Range is set if the recency was given as a level.
	Range *Range `json:"range,omitempty"`

	Sizing Sizing `json:"sizing"`
	Money  *Money `json:"money,omitempty"`
	// Costs, given both prices, are for the recommendation and, if that is another, for the best proxy setting.
	Costs      []Cost      `json:"costs,omitempty"`
	Deployment *Deployment `json:"deployment,omitempty"`
	// Hardware is nil for a log that spans no time. Shield is nil unless one was asked for and simulated.
	Hardware *Hardware `json:"hardware,omitempty"`
	Shield   *Shield   `json:"shield,omitempty"`
	// Tree is the best proxy tree of the same total size, for several sites.
	Tree       *Result       `json:"tree,omitempty"`
	Robustness []Sensitivity `json:"robustness,omitempty"`

	CatalogueBytes int64 `json:"catalogue_bytes"`
	// Seeds is how many were used, from 1. Sample is the share of the videos
	// that were simulated, if not all; Warmup the share of views not counted.
	Seeds     int             `json:"seeds,omitempty"`
	Sample    float64         `json:"sample,omitempty"`
	Warmup    float64         `json:"warmup,omitempty"`
	Knowledge knowledge.Info  `json:"knowledge"`
	Warnings  []model.Warning `json:"warnings"`
}

// A Result is one policy's figures, for the whole workload.
type Result struct {
	Policy     string `json:"policy"`
	CacheBytes int64  `json:"cache_bytes"`
	Requests   int64  `json:"requests"`
	Misses     int64  `json:"misses"`
	model.Scores
	// ProxyBHR also counts a view's hits on what it caused to be fetched, as a proxy's
	// log does. Estimates lack it.
	ProxyBHR *float64        `json:"proxy_bhr,omitempty"`
	Interval *model.Interval `json:"interval,omitempty"`
	Basis    Basis           `json:"basis"`
	Suited   bool            `json:"suited"`
	// MemoryBytes is what a real proxy needs at each site, with its videos on disk.
	MemoryBytes int64 `json:"memory_bytes,omitempty"`
	// Tuned marks a setting that the search found; Bound, one that knows the future.
	Tuned bool `json:"tuned,omitempty"`
	Bound bool `json:"bound,omitempty"`
}

// A Range is what the recommendation scores across the real audiences that a level of recency stands for.
type Range struct {
	Level string `json:"level"`
	model.Interval
	// WorstLoss is how far it falls behind the best at either end. Hedged is set if it
	// was preferred to another for losing less there.
	WorstLoss float64 `json:"worst_loss"`
	Hedged    bool    `json:"hedged"`
}

// Sizing says what other cache sizes would give.
type Sizing struct {
	// Curves are for the recommendation, its nearest rivals and the baseline.
	Curves []Curve `json:"curves"`
	// LRUBytes is the cache with which LRU matches the recommendation; 0 if none does.
	LRUBytes int64   `json:"lru_bytes"`
	Target   *Target `json:"target,omitempty"`
}

// A Curve is one policy at several cache sizes, from the smallest.
type Curve struct {
	Policy string  `json:"policy"`
	Points []Point `json:"points"`
}

// A Point is on a Curve.
type Point struct {
	CacheBytes int64 `json:"cache_bytes"`
	model.Scores
}

// A Target is the smallest cache with which a candidate, tuned for that size, reaches a value.
type Target struct {
	Metric    model.Metric `json:"metric"`
	Value     float64      `json:"value"`
	Reachable bool         `json:"reachable"`
	// BeyondCeiling says that no policy could reach it with any cache.
	BeyondCeiling bool   `json:"beyond_ceiling"`
	Policy        string `json:"policy,omitempty"`
	CacheBytes    int64  `json:"cache_bytes,omitempty"`
	// Offload is what the policy saves with that cache.
	Offload float64 `json:"offload,omitempty"`
	// ProxyBytes is what the best proxy setting needs instead, if that is another policy; 0 if no size will do.
	ProxyBytes *int64 `json:"proxy_cache_bytes,omitempty"`
}

// A Deployment compares what a real proxy can do with the best of all policies.
type Deployment struct {
	// Plain is the proxy's plain caching set-up, and Best its best setting.
	Plain   Result `json:"plain"`
	Best    Result `json:"best"`
	Overall Result `json:"overall"`
	// Metric is the one that Best was chosen by: the advice's, or offload where no
	// metric was chosen and the best setting on bhr would do harm, or save less than the plain set-up.
	Metric model.Metric `json:"metric"`
	// Harmless is the best setting with a positive offload, if that of Best is negative.
	Harmless *Result `json:"harmless,omitempty"`
}

// A Sensitivity says what a plausible error in one trait would do to the advice.
type Sensitivity struct {
	Trait string `json:"trait"`
	Value string `json:"value"`
	// Holds is whether the recommendation stays within 98% of the best. If it
	// does not, Better names the policy that leads, and Loss by how much.
	Holds  bool    `json:"holds"`
	Better string  `json:"better,omitempty"`
	Loss   float64 `json:"loss,omitempty"`
}

// Tentative reports whether a result rests on less than the advice does.
func (a *Advice) Tentative(r Result) bool {
	return r.Basis != a.Basis && (r.Basis == Estimated || r.Basis == Sampled)
}

// Result returns the figures of a candidate, or zero if there is none by that name.
func (a *Advice) Result(policy string) Result {
	for _, result := range a.Results {
		if result.Policy == policy {
			return result
		}
	}
	return Result{}
}
