package policy_test

// These benchmarks print the figures of docs/retention.md. They use seeds, and
// halves of traces, that the two policies were not developed on.

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

var reportSeeds = []uint64{4, 5, 6}

func score(b *testing.B, trace *model.Trace, spec policy.Spec, share float64) model.Scores {
	plan, err := sim.NewPlan(trace, sim.Options{})
	if err != nil {
		b.Fatal(err)
	}
	parts, err := plan.Run(b.Context(), spec.Factory(), plan.Capacity(model.CacheSize{Share: share}))
	if err != nil {
		b.Fatal(err)
	}
	return sim.Total(parts).Scores()
}

// A contest sets a policy against the best of its rivals on each metric.
type contest struct {
	got, best model.Scores
	winners   map[model.Metric]string
}

func compete(b *testing.B, trace *model.Trace, spec policy.Spec, rivals []policy.Spec, share float64) contest {
	c := contest{got: score(b, trace, spec, share), winners: map[model.Metric]string{}}
	for i, rival := range rivals {
		scores := score(b, trace, rival, share)
		c.best = model.ScoresOf(func(m model.Metric) float64 {
			if i > 0 && !m.Better(scores.Get(m), c.best.Get(m)) {
				return c.best.Get(m)
			}
			c.winners[m] = rival.Text
			return scores.Get(m)
		})
	}
	return c
}

func (c contest) loss(m model.Metric) float64 { return m.Loss(c.got.Get(m), c.best.Get(m)) }

type workloads func(scenario int, seed uint64) *model.Trace

// eachCell runs a contest on every scenario and seed, at a cache of 5% and of 20%.
func eachCell(
	b *testing.B, trace workloads, seeds []uint64, spec policy.Spec, rivals []policy.Spec,
	report func(*testing.B, []contest),
) {
	for _, share := range []float64{0.05, 0.2} {
		b.Run(fmt.Sprintf("%g%%", 100*share), func(b *testing.B) {
			var cells []contest
			for scenario := 1; scenario <= trait.Scenarios; scenario++ {
				for _, seed := range seeds {
					cells = append(cells, compete(b, trace(scenario, seed), spec, rivals, share))
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(len(cells)), "cells")
			report(b, cells)
		})
	}
}

func steady(scenario int, seed uint64) *model.Trace {
	return workload.Generate(trait.ScenarioTraits(scenario), seed)
}

// changing is a scenario followed, with new videos, by the one that has the
// other skew, number of objects, session and cacheable share.
func changing(scenario int, seed uint64) *model.Trace {
	const flipped = 0b011110
	first, second := steady(scenario, seed), steady((scenario-1)^flipped+1, seed)
	end := first.Time[len(first.Time)-1]
	for i, video := range second.Video {
		first.Time = append(first.Time, end+second.Time[i])
		first.Video = append(first.Video, int32(len(first.Size))+video)
	}
	first.Size, first.To = append(first.Size, second.Size...), append(first.To, second.To...)
	return first
}

// informedRivals adds to the study's five the settings that keep a prefix as long as
// a prompt start, which retention is told.
func informedRivals() []policy.Spec {
	const startBytes = sim.DefaultStartup * 1.5e6 / 8
	rivals := policy.Members(policy.Study)
	for _, text := range []string{"lrlfu", "lrlfu:reserve=60%", "exponential", "exponential:reserve=60%"} {
		informed, _ := policy.MustParse(text).KeepingStart(startBytes)
		rivals = append(rivals, informed)
	}
	return rivals
}

func BenchmarkFigureRetentionScenarios(b *testing.B) {
	b.Run("published", func(b *testing.B) { againstTheStudy(b, policy.Members(policy.Study)) })
	b.Run("informed", func(b *testing.B) { againstTheStudy(b, informedRivals()) })
}

func againstTheStudy(b *testing.B, rivals []policy.Spec) {
	metrics := []model.Metric{model.BHR, model.DS, model.BF}
	eachCell(b, steady, reportSeeds, policy.MustParse("retention"), rivals, func(b *testing.B, cells []contest) {
		var missed []string
		for i, c := range cells {
			isBehind := func(m model.Metric) bool { return !m.Suited(c.got.Get(m), c.best.Get(m)) }
			if at := slices.IndexFunc(metrics, isBehind); at >= 0 {
				scenario, metric := 1+i/len(reportSeeds), metrics[at]
				missed = append(missed, fmt.Sprintf("S%d %s %.1f%%", scenario, metric, 100*c.loss(metric)))
			}
		}
		b.Log("behind in:", strings.Join(missed, ", "))
		b.ReportMetric(float64(len(cells)-len(missed)), "suited")
		for _, m := range metrics {
			var logs float64
			for _, c := range cells {
				logs += math.Log(c.got.Get(m) / c.best.Get(m))
			}
			b.ReportMetric(math.Exp(logs/float64(len(cells))), "×"+string(m))
		}
	})
}

// againstAll sets retention against every on-line policy that is not ours.
func againstAll(b *testing.B, name string, trace *model.Trace, shares ...float64) {
	isOurs := func(s policy.Spec) bool { return s.Name == "retention" || s.Name == "adaptive" }
	others := slices.DeleteFunc(policy.Members(policy.All), isOurs)
	for _, share := range shares {
		b.Run(fmt.Sprintf("%s/%g%%", name, 100*share), func(b *testing.B) {
			c := compete(b, trace, policy.MustParse("retention"), others, share)
			ahead := score(b, trace, policy.MustParse("retention:fill=ahead"), share)
			b.ReportMetric(0, "ns/op")
			for _, m := range model.Metrics() {
				got, best := c.got.Get(m), c.best.Get(m)
				b.Logf("%s %.4f (fill=ahead %.4f) against %.4f of %s", m, got, ahead.Get(m), best, c.winners[m])
				b.ReportMetric(got/best, "×"+string(m))
			}
			b.ReportMetric(score(b, trace, policy.MustParse("retention"), 1).BHR, "bhr-with-room-for-all")
		})
	}
}

func BenchmarkFigureRetentionRealTraces(b *testing.B) {
	folder := os.Getenv("CACHEADVISOR_TRACES")
	if folder == "" {
		b.Skip("set CACHEADVISOR_TRACES to the folder that holds kuairand-week.csv.gz and movietweetings.csv.gz")
	}
	options := accesslog.Options{Bitrate: 2e6, VideoSize: 1.5e9}
	for _, name := range []string{"kuairand-week", "movietweetings"} {
		path := filepath.Join(folder, name+".csv.gz")
		log, err := accesslog.Read(b.Context(), []string{path}, options)
		if err != nil {
			b.Fatal(err)
		}
		secondHalf := traces.Filter(log.Trace, func(read int) bool { return read >= len(log.Trace.Video)/2 })
		againstAll(b, name+"/second-half", secondHalf, 0.02, 0.05, 0.2)
		againstAll(b, name+"/whole", log.Trace, 0.02, 0.05, 0.2)
	}
}

func BenchmarkFigureRetentionFastDrift(b *testing.B) {
	answers := trait.Answers{
		"objects": "2000", "requests": "100000", "zipf": "0.8", "video-size": "600MB", "session": "full",
		"cacheable": "100%", "drift": "50", "drift-every": "200",
	}
	setup, err := answers.Resolve()
	if err != nil {
		b.Fatal(err)
	}
	againstAll(b, "drift", workload.Generate(setup.Traits, reportSeeds[0]), 0.005, 0.02)
}

func benchmarkAdaptive(b *testing.B, trace workloads, seeds []uint64, m model.Metric) {
	spec := policy.MustParse("adaptive:metric=" + string(m))
	fixed, _ := policy.List(strings.ReplaceAll(spec.Word("among"), "+", ","))
	eachCell(b, trace, seeds, spec, fixed, func(b *testing.B, cells []contest) {
		var ahead, suited, total, worst float64
		for _, c := range cells {
			if c.loss(m) < 0 {
				ahead++
			}
			if m.Suited(c.got.Get(m), c.best.Get(m)) {
				suited++
			}
			total, worst = total+c.loss(m), max(worst, c.loss(m))
		}
		b.ReportMetric(ahead, "ahead")
		b.ReportMetric(suited, "suited")
		b.ReportMetric(-100*total/float64(len(cells)), "%mean-gain")
		b.ReportMetric(100*worst, "%worst-loss")
	})
}

func BenchmarkFigureAdaptiveChanging(b *testing.B) {
	benchmarkAdaptive(b, changing, reportSeeds, model.BHR)
}

func BenchmarkFigureAdaptiveSteady(b *testing.B) {
	for _, m := range model.Metrics() {
		seeds := reportSeeds
		if m != model.BHR {
			seeds = seeds[:1]
		}
		b.Run(string(m), func(b *testing.B) { benchmarkAdaptive(b, steady, seeds, m) })
	}
}

func BenchmarkCostOfOwnPolicies(b *testing.B) {
	trace := steady(46, reportSeeds[0])
	for _, name := range []string{"retention", "adaptive", "pcma"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				score(b, trace, policy.MustParse(name), 0.05)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(trace.Video)), "ns/view")
		})
	}
}
