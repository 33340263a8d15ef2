package workload

import (
	_ "embed"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// Someone without a log can still say whether their views rush to what is new. That
// answer is a strength: 0 for shuffled views, 1 for the mean of the real traces, and
// in between and beyond, that many times as far from shuffled views as they are.

// A Level is a word for a strength, with the range that real audiences of that kind span.
type Level struct {
	Name                string
	Strength, Low, High float64
}

// Levels lists the levels, from the weakest.
func Levels() []Level {
	return []Level{{"weak", 0.25, 0.1, 0.45}, {"typical", 0.75, 0.45, 1.25}, {"strong", 2, 1.25, 3}}
}

// LevelOf returns the level that a trait's text names, if it names one.
func LevelOf(recency string) (Level, bool) {
	at := slices.IndexFunc(Levels(), func(l Level) bool { return l.Name == recency })
	if at < 0 {
		return Level{}, false
	}
	return Levels()[at], true
}

// NearestLevel is the level whose range holds a strength, or the one at that end.
func NearestLevel(strength float64) (level Level) {
	for _, level = range Levels() {
		if strength < level.High {
			break
		}
	}
	return level
}

// MaxStrength is the greatest strength that may be given.
const MaxStrength = 4

// meanText is the mean of the real traces that docs/audiences.md credits. A test makes it anew from them.
//
//go:embed mean_recency.txt
var meanText string

var meanRecency = sync.OnceValue(func() Recency {
	r, _ := parseMeasuredRecency(strings.ReplaceAll(strings.TrimSpace(meanText), "\n", ";")) // a test reads it
	return r
})

// ParseRecency reads none, a level, a strength or measured numbers, and returns them
// with their standard spelling, which for none is empty.
func ParseRecency(text string) (Recency, string, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" || text == "none" {
		return Recency{}, "", nil
	}
	if level, ok := LevelOf(text); ok {
		return atStrength(level.Strength), text, nil
	}
	if IsMeasured(text) {
		r, err := parseMeasuredRecency(text)
		return r, r.String(), err
	}
	strength, err := units.Number(text)
	if err != nil || strength <= 0 || strength > MaxStrength {
		return Recency{}, "", badinput.Errorf("%q is not a recency%s; give none, weak, typical, strong, "+
			"or a strength above 0 and up to %d", text,
			badinput.DidYouMean(text, []string{"none", "weak", "typical", "strong"}), MaxStrength)
	}
	return atStrength(strength), units.ExactNumber(strength), nil
}

// IsMeasured reports whether a trait's text holds measured numbers.
func IsMeasured(recency string) bool { return strings.Count(recency, ",") > 1 }

func recencyOf(t model.Traits) Recency {
	r, _, _ := ParseRecency(t.Recency) // the traits were checked
	return r
}

// shuffledPattern is what measuring would find in videos whose views are shuffled.
func shuffledPattern(views float64) pattern {
	p := pattern{views: views}
	for i, share := range knots {
		p.life[i] = math.Log2(distuv.Beta{Alpha: views - 1, Beta: 2}.Quantile(share))
		p.start[i] = math.Log2(odds(share))
		if views > 2 {
			p.gaps[i] = math.Log2((views - 1) * distuv.Beta{Alpha: 1, Beta: views - 2}.Quantile(share))
		}
	}
	return p
}

// plus adds so many times the difference between two patterns.
func (p pattern) plus(times float64, to, from pattern) pattern {
	for i := range knots {
		p.life[i] += times * (to.life[i] - from.life[i])
		p.gaps[i] += times * (to.gaps[i] - from.gaps[i])
		p.start[i] += times * (to.start[i] - from.start[i])
	}
	p.fade += times * (to.fade - from.fade)
	p.clump += times * (to.clump - from.clump)
	return p
}

// tidied brings a pattern that was added up back into range.
func (p pattern) tidied() pattern {
	const mostCorrelation = 0.8
	for i := range knots {
		p.life[i] = min(0, p.life[i])
	}
	slices.Sort(p.life[:])
	slices.Sort(p.gaps[:])
	slices.Sort(p.start[:])
	p.fade, p.clump = min(p.fade, mostCorrelation), min(p.clump, mostCorrelation)
	return p
}

var shuffledClasses = sync.OnceValue(func() (classes []pattern) {
	for _, mean := range meanRecency().classes {
		classes = append(classes, shuffledPattern(mean.views))
	}
	return classes
})

func atStrength(strength float64) Recency {
	r := Recency{rhythm: meanRecency().rhythm}
	for i, shuffled := range shuffledClasses() {
		r.classes = append(r.classes, shuffled.plus(strength, meanRecency().classes[i], shuffled).tidied())
	}
	return r
}

// Strength places a workload's recency on the scale of the levels. It compares how much
// shorter the gaps between views are than if they were shuffled, as a geometric mean.
func Strength(t model.Traits) float64 {
	if level, ok := LevelOf(t.Recency); ok {
		return level.Strength
	}
	if !IsMeasured(t.Recency) {
		strength, _ := units.Number(t.Recency) // 0 if it is empty
		return strength
	}
	own, mean := recencyOf(t).shortening(t), meanRecency().shortening(t)
	if mean == 0 {
		return 0
	}
	return hundredths(max(0, own/mean))
}

// shortening adds up, over all gaps, by how many doublings they are shorter than shuffled ones.
func (r Recency) shortening(t model.Traits) (sum float64) {
	byClass := map[pattern]float64{}
	for _, group := range repeatedGroups(t, 0.1) {
		byClass[r.patternFor(group.Views)] += group.Videos * (group.Views - 1)
	}
	for _, p := range r.classes {
		shuffled := shuffledPattern(p.views)
		for _, share := range evenShares(32) {
			ratio := shuffled.life.at(share) * shuffled.gaps.at(share) / (p.life.at(share) * p.gaps.at(share))
			sum += byClass[p] * math.Log2(ratio) / 32
		}
	}
	return sum
}

// evenShares are the middles of n equal steps from 0 to 1.
func evenShares(n int) []float64 {
	shares := make([]float64, n)
	for i := range shares {
		shares[i] = (float64(i) + 0.5) / float64(n)
	}
	return shares
}
