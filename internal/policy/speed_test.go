//go:build unix

package policy_test

import (
	"fmt"
	"strings"
	"syscall"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func planOf(t testing.TB, traits model.Traits) sim.Plan {
	plan, err := sim.NewPlan(workload.Generate(traits, 1), sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// catalogue is the study's S19 (10 MB, Zipf 0.8, long sessions, ten views a video) at any scale.
func catalogue(objects int64) model.Traits {
	traits := trait.ScenarioTraits(19)
	traits.Objects, traits.Requests, traits.Period = objects, 10*objects, 40*float64(objects)
	return traits
}

// cpuTime, in nanoseconds, depends less on the machine's other work than the clock does.
func cpuTime() int64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for a bad argument
	return usage.Utime.Nano() + usage.Stime.Nano()
}

func benchmark(b *testing.B, specs []policy.Spec, plans []sim.Plan, shares ...float64) {
	for _, spec := range specs {
		b.Run(spec.Text, func(b *testing.B) {
			views, start := int64(0), cpuTime()
			for b.Loop() {
				for _, plan := range plans {
					for _, share := range shares {
						capacity := plan.Capacity(model.CacheSize{Share: share})
						parts, err := plan.Run(b.Context(), spec.Factory(), capacity)
						if err != nil {
							b.Fatal(err)
						}
						views += parts[0].Requests
					}
				}
			}
			b.ReportMetric(float64(cpuTime()-start)/float64(views), "cpu-ns/view")
		})
	}
}

// BenchmarkStudyGrid replays the 64 scenarios at four cache sizes on one core.
func BenchmarkStudyGrid(b *testing.B) {
	var plans []sim.Plan
	for number := 1; number <= trait.Scenarios; number++ {
		plans = append(plans, planOf(b, trait.ScenarioTraits(number)))
	}
	b.Run("study", func(b *testing.B) { benchmark(b, policy.Members(policy.Study), plans, 0.05, 0.2, 0.4, 0.6) })
	b.Run("all", func(b *testing.B) { benchmark(b, policy.Members(policy.All), plans, 0.05, 0.2, 0.4, 0.6) })
}

// BenchmarkCatalogue shows how the cost of a view grows with the number of videos.
func BenchmarkCatalogue(b *testing.B) {
	for _, objects := range []int64{10_000, 1_000_000} {
		b.Run(fmt.Sprint(objects), func(b *testing.B) {
			specs := append(policy.Members(policy.Study), policy.MustParse(policy.Baseline))
			benchmark(b, specs, []sim.Plan{planOf(b, catalogue(objects))}, 0.1)
		})
	}
}

// A run allocates its tables, which grow by doubling, and nothing for a request.
func TestNoAllocationPerRequest(t *testing.T) {
	traits := catalogue(300)
	traits.Requests, traits.Period = 20_000, 80_000
	plan := planOf(t, traits)
	capacity := plan.Capacity(model.CacheSize{Share: 0.1})
	for _, entry := range policy.Table() {
		for _, setting := range append([]string{""}, entry.Also...) {
			spec := policy.MustParse(strings.TrimSuffix(entry.Name+":"+setting, ":"))
			allocations := testing.AllocsPerRun(1, func() {
				if _, err := plan.Run(t.Context(), spec.Factory(), capacity); err != nil {
					t.Fatal(err)
				}
			})
			if allocations > float64(traits.Requests)/40 {
				t.Errorf("%s allocates %v times for %d requests", spec.Text, allocations, traits.Requests)
			}
		}
	}
}
