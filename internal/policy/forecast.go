package policy

import "math"

// A forecast gives the chance that the next view is of a certain video. It
// mixes simple guesses, and learns their weights from how well each foresaw the
// views so far (on-line expectation-maximisation). So it counts for ever where
// popularity is steady, and forgets quickly where it is not.
type forecast struct {
	weights [guesses]float64
	// totals adds up each guess's evidence over the videos remembered.
	totals [guesses]float64
	views  int64
}

// The guesses: all videos are alike; popularity follows the views; it follows
// the views after the first; and then, it follows the views decayed with a
// lifetime of 2^23, 2^20, … 2^8 views.
const (
	steadyGuesses = 3
	lifetimes     = 6
	guesses       = steadyGuesses + lifetimes
	longestLife   = 1 << 23
	// memory is the number of views over which the weights are averaged.
	memory = 2000
)

// evidence is what a forecast remembers of one video.
type evidence struct {
	decayed [lifetimes]float32
	views   float32
	asOf    int64
}

func decayOver(views int64) (factors [lifetimes]float64) {
	factor := math.Exp(-float64(views) / longestLife)
	for i := range factors {
		factors[i] = factor
		if factor < 1e-4 {
			break
		}
		factor *= factor
		factor *= factor
		factor *= factor
	}
	return factors
}

var decayOverOne = decayOver(1)

func newForecast() (f forecast) {
	for i := range f.weights {
		f.weights[i] = 1.0 / guesses
	}
	return f
}

// now returns a video's evidence for each guess.
func (f *forecast) now(e *evidence) (counts [guesses]float64) {
	counts[0], counts[1], counts[2] = 1, float64(e.views), float64(e.views)-1
	for i, factor := range decayOver(f.views - e.asOf) {
		counts[steadyGuesses+i] = float64(e.decayed[i]) * factor
	}
	return counts
}

func (f *forecast) mix(counts *[guesses]float64) (chance float64) {
	for i, count := range counts {
		chance += f.weights[i] * count / (f.totals[i] + 1)
	}
	return chance
}

// chance is the forecast for a video that has been viewed.
func (f *forecast) chance(e *evidence) float64 {
	counts := f.now(e)
	return f.mix(&counts)
}

// view learns from a view, and returns the video's chance after it.
func (f *forecast) view(e *evidence) float64 {
	counts := [guesses]float64{0, 0, -1}
	if e.views == 0 {
		f.totals[0]++
	} else {
		counts = f.now(e)
		step, chance := 1/math.Min(float64(f.views)/8+20, memory), f.mix(&counts)
		for i, count := range counts {
			credit := f.weights[i] * count / (f.totals[i] + 1) / chance
			f.weights[i] += step * (credit + 1e-5 - f.weights[i]) // a trickle lets an unused guess return
		}
		f.totals[2]++
	}
	f.views++
	f.totals[1]++
	e.views++
	counts[0], counts[1], counts[2] = 1, counts[1]+1, counts[2]+1
	for i, factor := range decayOverOne {
		counts[steadyGuesses+i] = counts[steadyGuesses+i]*factor + 1
		f.totals[steadyGuesses+i] = f.totals[steadyGuesses+i]*factor + 1
		e.decayed[i] = float32(counts[steadyGuesses+i])
	}
	e.asOf = f.views
	return f.mix(&counts)
}

// forget takes a video's evidence out of the totals.
func (f *forecast) forget(e *evidence) {
	for i, count := range f.now(e) {
		f.totals[i] = max(0, f.totals[i]-count)
	}
}
