package retention

import "math"

// A forecast gives the chance that a coming view is of a certain video. It
// mixes simple guesses, and learns their weights from how well each foresaw the
// views so far (on-line expectation-maximisation). So it counts for ever where
// popularity is steady, and forgets quickly where it is not.
type forecast struct {
	weights counts
	// totals adds up each guess's counts over the videos remembered.
	totals counts
	// next turns counts into the chance of the next view.
	next  counts
	views int64
}

// Each guess gives every video a count, and expects views in proportion. The
// steady ones count 1 for a video viewed once; twice; more often; and its views
// after the second. The others count its views decayed with a lifetime of
// 2^23, 2^20, … 2^5 views.
type counts [steadyGuesses + lifetimes]float64

const (
	steadyGuesses = 4
	lifetimes     = 7
	longestLife   = 1 << 23
	// The weights are averaged over the last thirtieth of all views, within limits.
	memoryShare, leastMemory, mostMemory = 30, 20, 2000
	// trickle lets an unused guess return.
	trickle = 1e-5
)

// evidence is what a forecast remembers of one video.
type evidence struct {
	decayed     [lifetimes]float32
	views, asOf int64
}

func decayOver(views int64) (factors [lifetimes]float64) {
	factor := math.Exp(-float64(views) / longestLife)
	for i := 0; i < lifetimes && factor > 1e-9; i++ {
		factors[i] = factor
		factor *= factor
		factor *= factor
		factor *= factor
	}
	return factors
}

var decayOverOne = decayOver(1)

func newForecast() (f forecast) {
	for i := range f.weights {
		f.weights[i] = 1 / float64(len(f.weights))
	}
	return f
}

func (c *counts) setSteady(views int64) {
	clear(c[:steadyGuesses])
	if views > 0 {
		c[min(views, 3)-1], c[3] = 1, float64(max(0, views-2))
	}
}

func (c *counts) dot(other *counts) (sum float64) {
	for i := range c {
		sum += c[i] * other[i]
	}
	return sum
}

// countsOf brings a video's evidence up to date.
func (f *forecast) countsOf(e *evidence) (c counts) {
	c.setSteady(e.views)
	for i, factor := range decayOver(f.views - e.asOf) {
		c[steadyGuesses+i] = float64(e.decayed[i]) * factor
	}
	return c
}

// chance is a video's mean chance over a horizon of so many views. Guesses that will have faded by then count
// for less.
func (f *forecast) chance(e *evidence, horizon float64) float64 {
	c := f.countsOf(e)
	return f.chanceOf(&c, horizon)
}

func (f *forecast) chanceOf(c *counts, horizon float64) float64 {
	life := float64(longestLife)
	for i := steadyGuesses; i < len(c); i++ {
		c[i] *= life / (life + horizon)
		life /= 8
	}
	return c.dot(&f.next)
}

// view learns from a view, and returns the video's chance over a horizon of so
// many views. Guesses that will have faded by then count for less.
func (f *forecast) view(e *evidence, horizon float64) float64 {
	before := f.countsOf(e)
	if e.views > 0 {
		f.learn(&before)
	}
	f.views++
	e.views, e.asOf = e.views+1, f.views
	var after counts
	after.setSteady(e.views)
	for i := range steadyGuesses {
		f.totals[i] += after[i] - before[i]
		f.next[i] = f.weights[i] / (f.totals[i] + 1)
	}
	for at, factor := range decayOverOne {
		i := steadyGuesses + at
		after[i], f.totals[i] = before[i]*factor+1, f.totals[i]*factor+1
		e.decayed[at] = float32(after[i])
		f.next[i] = f.weights[i] / (f.totals[i] + 1)
	}
	return f.chanceOf(&after, horizon)
}

// learn moves each weight towards its guess's share of the viewed video's chance.
func (f *forecast) learn(viewed *counts) {
	step := 1 / float64(min(f.views/memoryShare+leastMemory, mostMemory))
	perChance := 1 / viewed.dot(&f.next)
	for i := range f.weights {
		f.weights[i] += step * (viewed[i]*f.next[i]*perChance + trickle - f.weights[i])
	}
}

// forget takes a video's evidence out of the totals.
func (f *forecast) forget(e *evidence) {
	for i, count := range f.countsOf(e) {
		f.totals[i] = max(0, f.totals[i]-count)
	}
}
