package app

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func oneOf(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// drawQuestion makes up a workload, as traits or as a log, and something to ask about it.
func drawQuestion(t *testing.T, random *rand.Rand) Source {
	traits := trait.Answers{
		"objects": oneOf(random, "60", "150"), "zipf": oneOf(random, "0.3", "0.8", "1.3"),
		"session": oneOf(random, "5%", "30%", "short", "long", "full"), "video-size": oneOf(random, "30MB", "600MB"),
		"cacheable": oneOf(random, "20%", "90%"), "size-spread": oneOf(random, "0%", "20%", "80%"),
	}
	source := Source{Answers: trait.Answers{
		"cache": oneOf(random, "2%", "10%", "50%", "100%", "40GB", "1TB"), "sites": oneOf(random, "1", "1", "4"),
		"metric": oneOf(random, "auto", "auto", "auto", "bhr", "ds", "bf", "offload"),
		"among":  oneOf(random, "all", "study", "nginx", "varnish", "trafficserver", "squid", "lru,lfu,prefix"),
	}}
	source.Answers["delivery"] = oneOf(random, "file", "file", "hls")
	if random.IntN(2) == 0 {
		source.Answers = source.Answers.With(traits)
		source.Answers["recency"] = oneOf(random, "none", "none", "typical", "strong")
	} else {
		var log strings.Builder
		trace := workload.Generate(must(traits.Resolve()).Traits, random.Uint64())
		if err := workload.WriteCSV(&log, trace); err != nil {
			t.Fatal(err)
		}
		source.Logs = []string{filepath.Join(t.TempDir(), "views.csv")}
		if err := os.WriteFile(source.Logs[0], []byte(log.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	source.Answers["target"] = fmt.Sprintf("%.2f", 0.1+0.85*random.Float64())
	return source
}

// An audit checks one report against itself and against plain simulations.
type audit struct {
	*testing.T
	*report.Recommendation
	workload *Workload
}

func TestReportsAgreeWithThemselvesAndWithSimulate(t *testing.T) {
	seeds := uint64(40)
	if testing.Short() {
		seeds = 6
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			source := drawQuestion(t, rand.New(rand.NewPCG(seed, 13)))
			w := must(source.Load(t.Context()))
			a := audit{t, must(w.Advise(t.Context(), Question{})), w}
			t.Log(a.Command)
			a.checkRanking()
			a.checkHarm()
			a.checkCurves()
			a.checkTarget()
			a.checkSentences()
		})
	}
}

// simulated is the mean over the first seeds, or the log's figure.
func (a audit) simulated(name string, cache model.CacheSize, seeds int, m model.Metric) (mean float64) {
	seeds = max(1, seeds)
	for seed := range uint64(seeds) {
		request := Simulation{
			Policies: []policy.Spec{policy.MustParse(name)}, Caches: []model.CacheSize{cache},
			Seed: seed + 1, Warmup: a.Warmup,
		}
		mean += must(a.workload.simulate(a.Context(), request)).Results[0].Get(m) / float64(seeds)
	}
	return mean
}

func (a audit) checkRanking() {
	pick, m := a.Result(a.Recommended), a.Metric
	if want := a.simulated(pick.Policy, a.workload.Setup.Cache, a.Seeds, model.BHR); math.Abs(pick.BHR-want) > 1e-9 {
		a.Errorf("%s has a bhr of %g, and simulate gives %g", pick.Policy, pick.BHR, want)
	}
	if !m.Suited(pick.Get(m), a.Leader(m).Get(m)) {
		a.Errorf("%s is not within 98%% of %s", pick.Policy, a.Leader(m).Policy)
	}
	for _, other := range model.Metrics() {
		if other.Better(a.Leader(other).Get(other), a.Ceiling.Get(other)) {
			a.Errorf("%s is beyond the ceiling of %s", a.Leader(other).Policy, other)
		}
	}
	d := a.Deployment
	if d == nil {
		return
	}
	for _, r := range a.Results {
		isRival := policy.IsProxy(policy.MustParse(r.Policy).Name) && !a.Tentative(r)
		if isRival && !d.Metric.Suited(d.Best.Get(d.Metric), r.Get(d.Metric)) {
			a.Errorf("the best setting is %s, but %s is better", d.Best.Policy, r.Policy)
		}
	}
	if d.Best.Scores != a.Result(d.Best.Policy).Scores || d.Plain.Scores != a.Result(d.Plain.Policy).Scores {
		a.Errorf("the proxies have other figures in the ranking: %+v", d)
	}
}

func (a audit) checkHarm() {
	pick, canSave := a.Result(a.Recommended), a.Leader(model.Offload).Offload > 0
	isDefault := a.workload.Setup.Metric == ""
	switch {
	case pick.Offload >= 0:
	case canSave && isDefault:
		a.Errorf("%s does harm, though no metric was chosen", pick.Policy)
	case canSave && (a.Result(a.Harmless).Offload <= 0 || !strings.Contains(a.Verdict(), a.Harmless)):
		a.Errorf("the verdict names no harmless choice: %s", a.Verdict())
	case !canSave && !regexp.MustCompile("no candidate (beats|saves)").MatchString(a.Verdict()):
		a.Errorf("the verdict hides the harm: %s", a.Verdict())
	}
	d := a.Deployment
	if d != nil && isDefault && d.Best.Offload < 0 && d.Harmless != nil {
		a.Errorf("the configuration is for %s, though %s does no harm", d.Best.Policy, d.Harmless.Policy)
	}
}

func (a audit) checkCurves() {
	for _, curve := range a.Sizing.Curves {
		want := a.Result(curve.Policy).Scores
		if curve.Policy == policy.Baseline {
			want = a.Baseline.Scores
		}
		if !slices.Contains(curve.Points, advisor.Point{CacheBytes: a.CacheBytes, Scores: want}) {
			a.Errorf("the curve of %s misses the ranking's %+v", curve.Policy, want)
		}
	}
	m, pick := a.Metric, a.Result(a.Recommended)
	if a.Basis != advisor.Replayed {
		return // on seeds, the curve is not one plain simulation
	}
	bytes := a.Sizing.LRUBytes
	if bytes == 0 {
		bytes = 1000 * a.CatalogueBytes
	}
	matches := !m.Better(pick.Get(m), a.simulated(policy.Baseline, model.CacheSize{Bytes: bytes}, 1, m))
	if matches != (a.Sizing.LRUBytes > 0) {
		a.Errorf("LRU is said to match with %d bytes", a.Sizing.LRUBytes)
	}
}

func (a audit) checkTarget() {
	t, seeds := a.Sizing.Target, min(a.Seeds, 1)*3
	falls := func(name string, bytes int64) float64 {
		return t.Metric.Loss(a.simulated(name, model.CacheSize{Bytes: bytes}, seeds, t.Metric), t.Value)
	}
	if t.Reachable {
		reachedInRanking := t.CacheBytes == a.CacheBytes && !t.Metric.Better(t.Value, a.Result(t.Policy).Get(t.Metric))
		if falls(t.Policy, t.CacheBytes) > 1e-9 && !reachedInRanking {
			a.Errorf("%+v is not reached", t)
		}
		return
	}
	for _, r := range a.Results {
		if falls(r.Policy, 100*a.CatalogueBytes) < -0.01 {
			a.Errorf("%+v is reached by %s", t, r.Policy)
		}
	}
}

var (
	percentage = regexp.MustCompile(`\d[\d.]*%`)
	setting    = regexp.MustCompile(`[a-z][\w-]*(:[\w-]+=[\w.]*\w%?)+`)
)

// checkSentences wants each percentage to be a figure of a policy that its sentence names, or of the limits.
func (a audit) checkSentences() {
	results := append(slices.Clone(a.Results), *a.Baseline)
	if a.Deployment != nil {
		results = append(results, a.Deployment.Overall)
	}
	if a.Tree != nil {
		results = append(results, *a.Tree)
	}
	for _, sentence := range slices.Concat(a.VerdictParts(), a.Why, a.DeploymentNotes()) {
		sentence = strings.Replace(sentence, policy.MustParse(a.Recommended).Description, "", 1)
		allowed := []string{
			"98%",
			units.ShowScore(model.BHR, *a.UpperBound),
			units.ShowScore(a.Metric, a.Ceiling.Get(a.Metric)),
		}
		gapClosed := a.Result(a.Recommended).GapClosed
		if gapClosed != nil && strings.Contains(sentence, "knew the future") {
			allowed = append(allowed, fmt.Sprintf("%.0f%%", 100**gapClosed),
				units.ShowScore(model.Offload, a.Optimum.Offload), units.ShowScore(model.Offload, a.Optimum.SlicedLRU))
		}
		for _, r := range results {
			isBaseline := r.Policy == policy.Baseline && strings.Contains(sentence, "LRU")
			d := a.Deployment
			isInWords := d != nil && sentence == a.Today() &&
				(r.Policy == d.Best.Policy || d.Harmless != nil && r.Policy == d.Harmless.Policy)
			isImplied := r.Policy == a.Recommended || isBaseline || isInWords ||
				policy.IsProxy(r.Policy) && strings.Contains(sentence, "plain set-up")
			for _, m := range model.Metrics() {
				if isImplied || strings.Contains(sentence, r.Policy) {
					shown := strings.TrimPrefix(units.ShowScore(m, r.Get(m)), "-")
					allowed = append(allowed, shown, units.ShowScore(m, -r.Get(m)))
				}
			}
		}
		for _, figure := range percentage.FindAllString(setting.ReplaceAllString(sentence, ""), -1) {
			if !slices.Contains(allowed, figure) {
				a.Errorf("%s belongs to no policy in %q", figure, sentence)
			}
		}
	}
	prose := strings.Join(append(a.SizingNotes(), a.Evidence()), " ")
	if strings.Contains(prose, "confirmed") && a.FirstEstimate != a.Recommended {
		a.Errorf("%s is recommended, but: %s", a.Recommended, prose)
	}
	if strings.Contains(prose, "LRU is within") && !slices.Contains(a.Suited, policy.Baseline) {
		a.Errorf("LRU is not among %v, but: %s", a.Suited, prose)
	}
	holdsAll := slices.ContainsFunc(a.Warnings, func(w model.Warning) bool { return w.Code == "holds-all" })
	if holdsAll && a.CacheBytes/int64(max(1, a.Sites)) < a.CatalogueBytes {
		a.Error("a site's cache is said to hold everything")
	}
}
