package knowledge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"cacheadvisor/model"
)

const (
	folds = 5
	// fewestWorkloads is the least that a policy needs for a regression.
	fewestWorkloads = 2
)

// A row is one workload at one cache size, averaged over its seeds.
type row struct {
	workload int
	requests int64
	features []float64
	terms    []float64
	cell
}

func fit(workloads []Workload, policies []string, runs [][]run) regression {
	r := regression{Features: featureVersion, Fits: map[string]*policyFit{}, Ranges: map[string][2]float64{}}
	var rows []row
	var weights []float64
	for i, w := range workloads {
		for _, c := range cellsOf(w, runs[i]) {
			var features []float64
			features, weights = newPhysics(w, c.runs[0].Sample).features(c.share)
			rows = append(rows, row{workload: i, requests: w.Requests, features: features, cell: c})
			r.cover(w, c.share)
		}
	}
	r.chooseTerms(rows, weights)
	// Policies that were swept on the same rows share the costly part of the fit.
	together := map[string][]int{}
	for policy := range policies {
		has := make([]byte, len(rows))
		for i, row := range rows {
			if len(row.seeds(policy)) > 0 {
				has[i] = 1
			}
		}
		together[string(has)] = append(together[string(has)], policy)
	}
	for _, group := range together {
		theirs := slices.DeleteFunc(slices.Clone(rows), func(row row) bool { return len(row.seeds(group[0])) == 0 })
		for i, f := range r.fitTogether(theirs, group) {
			r.Fits[policies[group[i]]] = f
		}
	}
	return r
}

// chooseTerms scales the features, and puts each next centre on the row that is
// furthest from those so far, so that a newly swept region always gets some.
func (r *regression) chooseTerms(rows []row, weights []float64) {
	for feature, weight := range weights {
		column := make([]float64, len(rows))
		for i, row := range rows {
			column[i] = row.features[feature]
		}
		low, high := floats.Min(column), floats.Max(column)
		mean, deviation := stat.PopMeanStdDev(column, nil)
		r.Low, r.High, r.Mean = append(r.Low, low), append(r.High, high), append(r.Mean, mean)
		r.Scale = append(r.Scale, map[bool]float64{true: weight / max(deviation, (high-low)/5)}[high-low > 1e-9])
	}
	points, distances := make([]vector, len(rows)), make([]float64, len(rows))
	for i, row := range rows {
		points[i], distances[i] = r.scaled(row.features), math.Inf(1)
	}
	for len(r.Centres) < maxCentres && floats.Max(distances) > 0.05 {
		centre := points[floats.MaxIdx(distances)]
		r.Centres = append(r.Centres, centre)
		for i, x := range points {
			distances[i] = min(distances[i], floats.Distance(x, centre, 2))
		}
	}
	for i, x := range points {
		rows[i].terms = r.terms(x)
	}
}

// fitTogether fits policies that have the same rows. Their errors come from
// predicting each workload by a fit to the other folds of workloads.
func (r *regression) fitTogether(rows []row, policies []int) []*policyFit {
	fold := map[int]int{}
	for _, row := range rows {
		if _, known := fold[row.workload]; !known {
			fold[row.workload] = len(fold) % folds
		}
	}
	if len(fold) < fewestWorkloads {
		return nil
	}
	const each = len(values{})
	heldOut := make([]*mat.Dense, folds)
	solveWithout := func(left int) *mat.Dense {
		var terms, targets []float64
		for _, row := range rows {
			if fold[row.workload] != left {
				terms = append(terms, row.terms...)
				for column := range each * len(policies) {
					targets = append(targets, target(column%each, mean(row.seeds(policies[column/each])), row.ceiling()))
				}
			}
		}
		n := len(terms) / len(rows[0].terms)
		return leastSquares(mat.NewDense(n, len(terms)/n, terms), mat.NewDense(n, len(targets)/n, targets), r.penalty())
	}
	for left := range min(folds, len(fold)) {
		heldOut[left] = solveWithout(left)
	}
	weights, fits := solveWithout(-1), make([]*policyFit, len(policies))
	for p, policy := range policies {
		fits[p] = validate(rows, policy, func(row row, which int) float64 {
			return mat.Dot(mat.NewVecDense(len(row.terms), row.terms), heldOut[fold[row.workload]].ColView(each*p+which))
		})
		for which := range each {
			fits[p].Weights[which] = mat.Col(nil, each*p+which, weights)
		}
	}
	return fits
}

// penalty prefers smooth fits: it is the kernel's own norm for the bumps, and a
// plain ridge for the features.
func (r *regression) penalty() *mat.SymDense {
	first := 1 + featureCount
	penalty := mat.NewSymDense(first+len(r.Centres), nil)
	for i := 1; i < first; i++ {
		penalty.SetSym(i, i, 10*ridge)
	}
	for i, centre := range r.Centres {
		for j, value := range r.terms(centre)[first:] {
			penalty.SetSym(first+i, first+j, ridge*value+map[bool]float64{true: 1e-7}[i == j])
		}
	}
	return penalty
}

// leastSquares is the one place that fits: rows of terms and targets in, a
// column of weights for each target out.
func leastSquares(terms, targets *mat.Dense, penalty *mat.SymDense) *mat.Dense {
	var gram mat.SymDense
	gram.SymRankK(penalty, 1, terms.T())
	var moments, weights mat.Dense
	moments.Mul(terms.T(), targets)
	var factors mat.Cholesky
	factors.Factorize(&gram)                // the penalty makes it positive definite
	_ = factors.SolveTo(&weights, &moments) // it only warns of a large condition number
	return &weights
}

func validate(rows []row, policy int, predict func(row row, which int) float64) *policyFit {
	var gaps [len(values{})][]float64
	sums := map[model.Metric]float64{}
	for _, row := range rows {
		truth, ceiling := mean(row.seeds(policy)), row.ceiling()
		var guess values
		for which := range guess {
			guess[which] = untarget(which, predict(row, which), ceiling)
			gaps[which] = append(gaps[which], math.Abs(target(which, guess, ceiling)-target(which, truth, ceiling)))
		}
		for _, m := range model.Metrics() {
			a, b := guess.scores(row.requests).Get(m), truth.scores(row.requests).Get(m)
			sums[m] += math.Abs(a-b) / map[bool]float64{true: max(a, b, 1e-9), false: 1}[m == model.BF]
		}
	}
	f := &policyFit{Error: model.ScoresOf(func(m model.Metric) float64 { return sums[m] / float64(len(rows)) })}
	for which, gap := range gaps {
		slices.Sort(gap)
		f.Margin[which] = stat.Quantile(0.95, stat.Empirical, gap, nil)
	}
	return f
}
