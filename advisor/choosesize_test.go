package advisor

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// pricedAt makes a disk for the given share of the catalogue cost a tenth of having no cache.
func pricedAt(r Request, share float64) Request {
	r.OriginPrice, r.DiskPrice = 0.02, 1
	q := must(newQuestion(r))
	r.DiskPrice = 0.1 * q.prices().NoCache / (share * q.catalogue / 1e12)
	return r
}

// excessCost is how much more the advised size costs than the cheapest of a fine grid, on one trace at full size.
func excessCost(a *Advice, trace *model.Trace) float64 {
	sizes := []int64{a.CacheBytes}
	for share := 0.002; share < 1.3*float64(max(1, a.Sites)); share *= 1.15 {
		sizes = append(sizes, int64(share*float64(a.CatalogueBytes)))
	}
	costs := must(parallel.Map(sizes, func(bytes int64) (float64, error) {
		disk := a.Money.DiskPricePerTB * float64(bytes) / 1e12
		if disk > a.Money.NoCache {
			return disk, nil // it cannot be the cheapest
		}
		offload := replay(trace, sim.Options{Warmup: a.Warmup}, a.Recommended, model.CacheSize{Bytes: bytes}).Offload
		return disk + a.Money.NoCache*(1-offload), nil
	}))
	cheapest := costs[0]
	for _, cost := range costs {
		cheapest = min(cheapest, cost)
	}
	return costs[0]/cheapest - 1
}

func TestTheChosenSizeIsTheCheapest(t *testing.T) {
	for _, share := range []float64{0.02, 0.1, 3} {
		log := workload.Generate(small("recency", "typical"), 3)
		a := must(Advise(t.Context(), pricedAt(Request{Trace: log, Among: "nginx"}, share)))
		if excess := excessCost(a, log); excess > 0.02 {
			t.Errorf("%d bytes cost %.1f%% more than the cheapest", a.CacheBytes, 100*excess)
		}
		cost := a.Costs[0]
		isFlatAround := cost.FlatFrom <= a.CacheBytes && a.CacheBytes <= cost.FlatTo
		if a.SizedBy != ByCost || a.Metric != model.Offload || !isFlatAround {
			t.Errorf("sized by %q on %s: %+v", a.SizedBy, a.Metric, cost)
		}
	}
}

func TestTheChosenSizeIsTheSmallestForTheTarget(t *testing.T) {
	log, warm := workload.Generate(small(), 3), sim.Options{Warmup: workload.Warmup}
	for _, among := range []string{"all", "nginx", "squid"} {
		a := must(Advise(t.Context(), Request{Trace: log, Among: among, Target: new(0.7)}))
		at := func(factor float64) model.Scores {
			return replay(log, warm, a.Recommended, model.CacheSize{Bytes: int64(factor * float64(a.CacheBytes))})
		}
		if a.SizedBy != ByTarget || at(1).BHR < 0.7 || at(1).Offload < 0 || at(0.9).Get(a.Metric) >= 0.7 {
			t.Errorf("%s with %d bytes has %+v, and with a tenth less %+v", a.Recommended, a.CacheBytes, at(1), at(0.9))
		}
	}
}

func TestATargetRaisesTheCheapestSize(t *testing.T) {
	r := pricedAt(Request{Traits: small(), Among: "nginx", Metric: model.Offload}, 0.02)
	cheapest := must(Advise(t.Context(), r))
	r.Target = new(0.7)
	a := must(Advise(t.Context(), r))
	if a.SizedBy != ByTarget || a.CacheBytes <= cheapest.CacheBytes || a.Result(a.Recommended).Offload < 0.69 {
		t.Errorf("%d bytes by %s, and the cheapest is %d", a.CacheBytes, a.SizedBy, cheapest.CacheBytes)
	}
}

func TestASizeCannotBeChosenFromTooLittle(t *testing.T) {
	for want, r := range map[string]Request{
		"--disk-price":   {Traits: small(), OriginPrice: 1},
		"--origin-price": {Traits: small(), DiskPrice: 1},
		"lower --target": {Traits: small(), Target: new(0.99), Among: "lru"},
	} {
		_, err := Advise(t.Context(), r)
		if !errors.Is(err, model.ErrBadInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestSegmentsAreNotSliced(t *testing.T) {
	for _, quick := range []bool{true, false} {
		r := Request{Traits: small("delivery", "hls"), Cache: tenth, Among: "nginx", Quick: quick}
		a := must(Advise(t.Context(), r))
		if strings.Contains(a.Recommended, "slice") || a.Deployment.Plain.Offload < 0.3 {
			t.Errorf("%s, where the plain set-up has %+v", a.Recommended, a.Deployment.Plain.Scores)
		}
	}
}

// BenchmarkCheapestSize reports the worst excess cost on ten workloads, and on the
// real traces in the folder CACHEADVISOR_TRACES.
func BenchmarkCheapestSize(b *testing.B) {
	random := rand.New(rand.NewPCG(18, 2))
	var worst, workloads float64
	check := func(name string, r Request, trace *model.Trace) {
		r.Among = []string{"all", "nginx"}[int(workloads)%2]
		a := must(Advise(b.Context(), pricedAt(r, 0.02*math.Pow(15, random.Float64()))))
		excess := excessCost(a, trace)
		b.Logf("%s: %s at %.3f of the catalogue, %.2f%% over", name, a.Recommended,
			float64(a.CacheBytes)/float64(a.CatalogueBytes), 100*excess)
		worst, workloads = max(worst, excess), workloads+1
	}
	for i, traits := range trait.SampleToday(200, 18) {
		if traits.Requests < 30e3 || traits.Requests > 200e3 || workloads == 10 {
			continue
		}
		traits.Recency = []string{"", "typical", "strong"}[i%3]
		check("generated", Request{Traits: traits}, workload.Generate(traits, 99))
	}
	for _, name := range []string{"kuairand-week", "movietweetings"} {
		path := filepath.Join(os.Getenv("CACHEADVISOR_TRACES"), name+".csv.gz")
		if log, err := ReadLog(b.Context(), []string{path}, LogOptions{Bitrate: 2e6, VideoSize: 600e6}); err == nil {
			check(name, Request{Trace: log.Trace}, log.Trace)
		}
	}
	b.ReportMetric(100*worst, "%worst-excess")
	b.ReportMetric(workloads, "workloads")
}

func BenchmarkChoosingASize(b *testing.B) {
	edges := small("objects", "20k", "requests", "2M", "period", "7d", "recency", "typical", "sites", "10",
		"delivery", "hls", "ladder", "1,2.5,5Mbps", "video-size", "45min", "session", "20min")
	benchmarkAdvise(b, Request{Traits: edges, DiskPrice: 25, OriginPrice: 0.02})
}
