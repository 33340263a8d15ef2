package trait

import (
	"math"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func coordinates(t model.Traits) [len(Space{})]float64 {
	views, watched := float64(t.Requests)/float64(t.Objects), workload.SessionOf(t.Session).Mean()
	return [...]float64{
		objectsAxis: float64(t.Objects), viewsAxis: views, cacheableAxis: t.Cacheable, zipfAxis: t.Zipf,
		sizeAxis: float64(t.VideoSize), spreadAxis: t.SizeSpread, watchedAxis: watched, bitrateAxis: t.Bitrate,
		viewersAxis: views * watched * float64(t.VideoSize) * 8 / t.Bitrate / t.Period,
	}
}

func TestSampleIsValidAndSurvivesText(t *testing.T) {
	for _, traits := range SampleToday(600, 7) {
		back, err := Setup{Traits: traits}.Answers().Resolve()
		if Check(traits) != nil || err != nil || back.Traits != traits {
			t.Fatalf("%+v came back as %+v, %v", traits, back.Traits, err)
		}
	}
}

func TestSampleFillsEachRange(t *testing.T) {
	const n, bins = 400, 5
	sample := SampleToday(n, 1)
	for i, axis := range Today() {
		var counts [bins]int
		for _, traits := range sample {
			value := coordinates(traits)[i]
			u := (value - axis.Low) / (axis.High - axis.Low)
			if axis.log {
				u = math.Log(value/axis.Low) / math.Log(axis.High/axis.Low)
			}
			if u < -0.002 || u > 1.002 {
				t.Errorf("%s = %v is out of range", axis.Name, value)
			}
			counts[min(int(u*bins), bins-1)]++
		}
		if slices.Min(counts[:]) < 70 {
			t.Errorf("the fifths of %s hold %v workloads", axis.Name, counts)
		}
	}
	for _, shape := range []string{"short", "long", "full", ":100%"} {
		if !slices.ContainsFunc(sample, func(t model.Traits) bool { return strings.Contains(t.Session, shape) }) {
			t.Errorf("no session like %q", shape)
		}
	}
}

func TestSampleFollowsItsSeed(t *testing.T) {
	first := SampleToday(50, 1)
	if !slices.Equal(first, SampleToday(50, 1)) {
		t.Error("the same seed gave another sample")
	}
	for _, traits := range SampleToday(50, 2) {
		if slices.Contains(first, traits) {
			t.Errorf("two seeds share %+v", traits)
		}
	}
}

func TestNarrowSpaceStaysFeasible(t *testing.T) {
	space := Today()
	space[cacheableAxis].Low, space[viewsAxis].High = 0.9, 2
	for _, answers := range space.Sample(200, 3) {
		setup, err := answers.Resolve()
		if err != nil || setup.Cacheable < 0.9 || setup.Requests > 2*setup.Objects {
			t.Fatalf("%v: %v", answers, err)
		}
	}
}
