package trait

import (
	"fmt"
	"math"
	"math/rand/v2"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// An Axis is one direction in the space of workloads, with the range to sample.
type Axis struct {
	Name      string
	Low, High float64
	// log spreads the sample evenly over orders of magnitude.
	log   bool
	parse func(string) (float64, error)
}

// A Space holds the axes, in the order of the constants below.
type Space [9]Axis

const (
	objectsAxis = iota
	viewsAxis
	cacheableAxis
	zipfAxis
	sizeAxis
	spreadAxis
	watchedAxis
	bitrateAxis
	viewersAxis
)

// Today is the space of the workloads that operators have today.
func Today() Space {
	return Space{
		objectsAxis:   {"objects", 300, 3e6, true, asFloat(units.Count)},
		viewsAxis:     {"views-per-video", 1.5, 200, true, units.Number},
		cacheableAxis: {"cacheable", 0.1, 1, false, units.Fraction},
		zipfAxis:      {"zipf", 0.2, 1.3, false, units.Number},
		sizeAxis:      {"video-size", 2e6, 8e9, true, asFloat(units.Bytes)},
		spreadAxis:    {"size-spread", 0.1, 1, false, units.Share},
		watchedAxis:   {"watched", 0.05, 1, false, units.Fraction},
		bitrateAxis:   {"bitrate", 0.5e6, 8e6, true, units.Bitrate},
		viewersAxis:   {"viewers-per-video", 0.0001, 0.5, true, units.Number},
	}
}

func asFloat(parse func(string) (int64, error)) func(string) (float64, error) {
	return func(text string) (float64, error) {
		value, err := parse(text)
		return float64(value), err
	}
}

// Parse reads one end of the axis's range.
func (a Axis) Parse(text string) (float64, error) {
	value, err := a.parse(text)
	if err == nil && a.log && value == 0 {
		err = badinput.Errorf("%q is out of range; give a value above 0", text)
	}
	return value, err
}

// at is the value a share u of the way along the axis.
func (a Axis) at(u float64) float64 {
	value := a.Low + u*(a.High-a.Low)
	if a.log {
		value = a.Low * math.Pow(a.High/a.Low, u)
	}
	return min(max(units.Round(value, 3), a.Low), a.High)
}

// SampleToday returns n valid workloads that fill the space of Today.
func SampleToday(n int, seed uint64) []model.Traits {
	sample := make([]model.Traits, n)
	for i, answers := range Today().Sample(n, seed) {
		setup, _ := answers.Resolve() // a test resolves a large sample
		sample[i] = setup.Traits
	}
	return sample
}

// Sample draws a Latin hypercube: each axis is cut into n equal steps, and each
// step gets one workload.
func (s Space) Sample(n int, seed uint64) []Answers {
	random := rand.New(rand.NewPCG(seed, 0x73616d706c65))
	points := make([][len(s)]float64, n)
	for axis := range s {
		for i, step := range random.Perm(n) {
			points[i][axis] = (float64(step) + random.Float64()) / float64(n)
		}
	}
	sample := make([]Answers, n)
	for i, point := range points {
		sample[i] = s.workloadAt(point, random)
	}
	return sample
}

// workloadAt takes its own copy of the space, to narrow it to what is feasible.
func (s Space) workloadAt(point [len(Space{})]float64, random *rand.Rand) Answers {
	at := func(axis int) float64 { return s[axis].at(point[axis]) }
	// Each cacheable video takes a second view.
	s[viewsAxis].Low = min(max(s[viewsAxis].Low, 1+s[cacheableAxis].Low), s[viewsAxis].High)
	views := at(viewsAxis)
	s[cacheableAxis].High = max(min(s[cacheableAxis].High, views-1), s[cacheableAxis].Low)

	objects := math.Round(at(objectsAxis))
	session := sessionWatching(s[watchedAxis], at(watchedAxis), random)
	watchSeconds := workload.SessionOf(session).Mean() * at(sizeAxis) * 8 / at(bitrateAxis)
	return Answers{
		"objects":     units.ExactNumber(objects),
		"requests":    units.ExactNumber(math.Ceil(objects * views)),
		"period":      units.ExactSeconds(units.Round(views*watchSeconds/at(viewersAxis), 3)),
		"cacheable":   units.ExactShare(at(cacheableAxis)),
		"zipf":        units.ExactNumber(at(zipfAxis)),
		"video-size":  units.ExactBytes(int64(at(sizeAxis))),
		"size-spread": units.ExactShare(at(spreadAxis)),
		"session":     session,
		"bitrate":     units.ExactBitrate(at(bitrateAxis)),
	}
}

// sessionWatching picks a shape for a session of about the given mean: mostly
// viewers who leave steadily, else a named session or two audiences.
func sessionWatching(watched Axis, mean float64, random *rand.Rand) string {
	shape, leavers := random.Float64(), random.Float64()
	switch {
	case shape < 0.3:
		for _, name := range []string{"short", "long", "full"} {
			named := workload.SessionOf(name).Mean()
			inRange := named >= watched.Low && named <= watched.High
			if math.Abs(named-mean) < 0.08 && inRange {
				return name
			}
		}
	case shape < 0.45 && mean > 0.02 && mean < 0.95:
		// Some watch it all; the others leave where that gives the mean.
		stay := math.Ceil(100*mean*(0.2+0.6*leavers)) / 100
		if leave := units.Round((mean-stay)/(1-stay), 3); leave > 0 {
			return fmt.Sprintf("%s:%s,%s:100%%",
				units.ExactShare(1-stay), units.ExactShare(leave), units.ExactShare(stay))
		}
	}
	return units.ExactShare(mean)
}
