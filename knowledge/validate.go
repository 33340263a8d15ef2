package knowledge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"cacheadvisor/model"
)

const folds, valueCount = 5, len(values{})

// A fold is the rows of some workloads, and their part of the normal equations.
type fold struct {
	rows          []row
	terms         *mat.Dense
	gram, moments mat.Dense
}

// foldsOf deals whole workloads out, so that none is validated on itself.
func foldsOf(rows []row, policies []int) (all []*fold) {
	workloads := 0
	for i, row := range rows {
		if i == 0 || row.workload != rows[i-1].workload {
			workloads++
			if workloads <= folds {
				all = append(all, &fold{})
			}
		}
		f := all[(workloads-1)%folds]
		f.rows = append(f.rows, row)
	}
	for _, f := range all {
		f.terms = mat.NewDense(len(f.rows), len(rows[0].terms), nil)
		targets := mat.NewDense(len(f.rows), valueCount*len(policies)+1, nil)
		for i, row := range f.rows {
			f.terms.SetRow(i, row.terms)
			targets.SetRow(i, row.targets(policies))
		}
		f.gram.Mul(f.terms.T(), f.terms)
		f.moments.Mul(f.terms.T(), targets)
	}
	return all
}

// targets lists each policy's targets, and then the best hits, which theirs are gaps to.
func (r row) targets(policies []int) (all []float64) {
	best := math.Inf(-1)
	for _, policy := range policies {
		y := r.limits.targets(mean(r.seeds(policy)))
		all = append(all, y[:]...)
		best = max(best, y[hits])
	}
	for i := hits; i < len(all); i += valueCount {
		all[i] = gap(all[i], best)
	}
	return append(all, best)
}

// leastSquares is the one place that fits: folds of rows in, a column of
// weights for each target out.
func leastSquares(folds []*fold, penalty *mat.SymDense) *mat.Dense {
	terms, targets := folds[0].moments.Dims()
	gram, moments := mat.DenseCopyOf(penalty), mat.NewDense(terms, targets, nil)
	for _, f := range folds {
		gram.Add(gram, &f.gram)
		moments.Add(moments, &f.moments)
	}
	var factors mat.Cholesky
	var solution mat.Dense
	// The penalty makes the matrix positive definite, so Factorize succeeds,
	// and SolveTo can only warn of a large condition number.
	factors.Factorize(mat.NewSymDense(penalty.SymmetricDim(), gram.RawMatrix().Data))
	_ = factors.SolveTo(&solution, moments)
	return &solution
}

// fitTogether fits policies that have the same rows, and takes their errors
// from predicting each fold by a fit to the others.
func fitTogether(rows []row, policies []int, penalty *mat.SymDense) (fits []*policyFit, best vector) {
	all := foldsOf(rows, policies)
	if len(all) < fewestWorkloads {
		return nil, best
	}
	checks := make([]check, len(policies))
	for i, f := range all {
		var guesses mat.Dense
		guesses.Mul(f.terms, leastSquares(slices.Concat(all[:i], all[i+1:]), penalty))
		for r, row := range f.rows {
			targets := guesses.RawRowView(r)
			bestHits := targets[len(targets)-1]
			for p, policy := range policies {
				guess := row.limits.values(behind(bestHits, values(targets[valueCount*p:])))
				checks[p].add(row, guess, mean(row.seeds(policy)))
			}
		}
	}
	solution := leastSquares(all, penalty)
	fits = make([]*policyFit, len(policies))
	for p, c := range checks {
		meanError := func(m model.Metric) float64 { return stat.Mean(c.errors[m], nil) }
		fits[p] = &policyFit{Error: model.ScoresOf(meanError)}
		for which, sizes := range c.onScale {
			slices.Sort(sizes)
			fits[p].Margin[which] = stat.Quantile(0.95, stat.Empirical, sizes, nil)
			fits[p].Weights[which] = mat.Col(nil, valueCount*p+which, solution)
		}
	}
	return fits, mat.Col(nil, valueCount*len(policies), solution)
}

// A check gathers one policy's errors, on the fitted scale and in the metrics.
type check struct {
	onScale [valueCount][]float64
	errors  map[model.Metric][]float64
}

func (c *check) add(row row, guess, truth values) {
	if c.errors == nil {
		c.errors = map[model.Metric][]float64{}
	}
	guessed, measured := row.limits.targets(guess), row.limits.targets(truth)
	for which := range c.onScale {
		c.onScale[which] = append(c.onScale[which], math.Abs(guessed[which]-measured[which]))
	}
	for _, m := range model.Metrics() {
		a, b := guess.scores(row.requests).Get(m), truth.scores(row.requests).Get(m)
		gap := math.Abs(a - b)
		if m == model.BF {
			gap /= max(a, b, 1e-9)
		}
		c.errors[m] = append(c.errors[m], gap)
	}
}
