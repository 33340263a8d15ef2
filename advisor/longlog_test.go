package advisor

import (
	"math"
	"reflect"
	"runtime"
	"testing"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

var warmedUp = sim.Options{Warmup: workload.Warmup}

func longLog(views, zipf string) *model.Trace {
	return must(Generate(small("objects", "50k", "requests", views, "zipf", zipf, "size-spread", "70%"), 3))
}

func TestAVeryLongLogIsDecidedOnASampleUnlessSettingsAreListed(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector")
	}
	log, cache := longLog("3M", "0.8"), model.CacheSize{Share: 0.05}
	sampled := adviceOn(t, Request{Trace: log, Cache: cache, Among: "study"})
	pick := sampled.Result(sampled.Recommended)
	truth := replay(log, warmedUp, pick.Policy, cache)
	if !hasWarning(sampled, "long-log") || math.Abs(sampled.Sample-1.0/3) > 1e-9 {
		t.Errorf("a sample of %g, with %v", sampled.Sample, sampled.Warnings)
	}
	if truth.BHR < pick.Interval.Low.BHR || truth.BHR > pick.Interval.High.BHR {
		t.Errorf("%+v is outside %+v", truth, pick.Interval)
	}

	listed := adviceOn(t, Request{Trace: log, Cache: cache, Among: pick.Policy + ",fifo"})
	if hasWarning(listed, "long-log") || listed.Result(pick.Policy).Scores != truth ||
		listed.Result("fifo").Basis != Replayed {
		t.Errorf("got %+v, want %+v", listed.Results, truth)
	}
}

func TestAdviceOnALongLogIsTheSameOnAnyNumberOfCores(t *testing.T) {
	log := must(Generate(small("objects", "20k", "requests", "200k"), 3))
	request := Request{Trace: log, Cache: model.CacheSize{Share: 0.05}, Among: "varnish"}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	onOne := adviceOn(t, request)
	runtime.GOMAXPROCS(5)
	if onFive := adviceOn(t, request); !reflect.DeepEqual(onOne, onFive) {
		t.Errorf("%+v\n%+v", onOne, onFive)
	}
}

// BenchmarkLongLogs sets advice from samples beside replays in full.
func BenchmarkLongLogs(b *testing.B) {
	for _, views := range []string{"1M", "4M"} {
		for _, zipf := range []string{"0.6", "0.9", "1.2"} {
			b.Run(views+"/zipf="+zipf, func(b *testing.B) {
				for b.Loop() {
					compareWithFullReplays(b, longLog(views, zipf), model.CacheSize{Share: 0.05})
				}
			})
		}
	}
}

func compareWithFullReplays(b *testing.B, log *model.Trace, cache model.CacheSize) {
	inFull := map[string]model.Scores{}
	var worstLoss, pickError, curveError float64
	for _, metric := range model.Metrics() {
		a := adviceOn(b, Request{Trace: log, Cache: cache, Metric: metric})
		scores := must(parallel.Map(a.Results, func(r Result) (model.Scores, error) {
			if known, ok := inFull[r.Policy]; ok {
				return known, nil
			}
			return replay(log, warmedUp, r.Policy, cache), nil
		}))
		for i, r := range a.Results {
			inFull[r.Policy] = scores[i]
		}
		own := inFull[a.Recommended]
		for _, other := range scores {
			worstLoss = max(worstLoss, metric.Loss(own.Get(metric), other.Get(metric)))
		}
		pickError = max(pickError, math.Abs(a.Result(a.Recommended).BHR-own.BHR))
		if metric != model.BHR {
			continue
		}
		for _, curve := range a.Sizing.Curves {
			for _, point := range curve.Points {
				truth := replay(log, warmedUp, curve.Policy, model.CacheSize{Bytes: point.CacheBytes})
				curveError = max(curveError, math.Abs(point.BHR-truth.BHR))
			}
		}
	}
	b.ReportMetric(100*worstLoss, "%worst-loss")
	b.ReportMetric(pickError, "bhr-error")
	b.ReportMetric(curveError, "curve-error")
}
