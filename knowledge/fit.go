package knowledge

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const (
	// maxCentres bounds the number of bumps, and so the cost of a fit.
	maxCentres = 1000
	// ridge is how much a fit gives up in closeness to be smooth.
	ridge = 0.004
	// fewestWorkloads is the least that a policy needs for a regression.
	fewestWorkloads = 2
)

// A row is one workload at one cache size, averaged over its seeds.
type row struct {
	workload int
	requests int64
	features []float64
	terms    []float64
	limits   limits
	cell
}

// fit makes the regression of each policy that has enough results.
func fit(workloads []Workload, policies []string, runs [][]run) regression {
	r := regression{Features: featureVersion, Fits: map[string]*policyFit{}, Ranges: map[string][2]float64{}}
	var rows []row
	var emphasis []float64
	for i, w := range workloads {
		if len(runs[i]) == 0 || w.Delivery != "" {
			continue
		}
		p := newPhysics(w)
		for _, c := range cellsOf(w, runs[i]) {
			var features []float64
			features, emphasis = p.features(c.share)
			rows = append(rows, row{
				workload: i,
				requests: w.Requests,
				features: features,
				limits:   limits{c.ceiling(), p.watched},
				cell:     c,
			})
			r.cover(w, c.share)
		}
	}
	if len(rows) == 0 {
		return r
	}
	r.chooseTerms(rows, emphasis)
	penalty := r.penalty()
	for _, group := range sweptTogether(rows, len(policies)) {
		theirs := slices.DeleteFunc(slices.Clone(rows), func(row row) bool { return len(row.seeds(group[0])) == 0 })
		fits, best := fitTogether(theirs, group, penalty)
		for i, f := range fits {
			f.Group = len(r.Best)
			r.Fits[policies[group[i]]] = f
		}
		r.Best = append(r.Best, best)
	}
	return r
}

// sweptTogether groups the policies that have results on the same rows, since
// those can share the costly part of the fit.
func sweptTogether(rows []row, policies int) (groups [][]int) {
	byRows := map[string][]int{}
	for policy := range policies {
		has := make([]byte, len(rows))
		for i, row := range rows {
			if len(row.seeds(policy)) > 0 {
				has[i] = 1
			}
		}
		byRows[string(has)] = append(byRows[string(has)], policy)
	}
	for _, key := range slices.Sorted(maps.Keys(byRows)) {
		groups = append(groups, byRows[key])
	}
	return groups
}

// chooseTerms scales the features, and puts each next centre on the row that is
// furthest from those so far, so that a newly swept region always gets some.
func (r *regression) chooseTerms(rows []row, emphasis []float64) {
	for feature, weight := range emphasis {
		column := make([]float64, len(rows))
		for i, row := range rows {
			column[i] = row.features[feature]
		}
		low, high := floats.Min(column), floats.Max(column)
		mean, deviation := stat.PopMeanStdDev(column, nil)
		r.Low, r.High, r.Mean = append(r.Low, low), append(r.High, high), append(r.Mean, mean)
		scale := 0.0 // a feature that never varied says nothing
		if high-low > 1e-9 {
			scale = weight / max(deviation, (high-low)/5)
		}
		r.Scale = append(r.Scale, scale)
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
			const jitter = 1e-7 // on the diagonal, so that centres close together leave it positive definite
			penalty.SetSym(first+i, first+j, ridge*value+jitter*indicator(i == j))
		}
	}
	return penalty
}
