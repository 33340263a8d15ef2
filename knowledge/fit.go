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
	maxCentres, ridge = 1000, 0.004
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

func fit(workloads []Workload, policies []string, runs [][]run) regression {
	r := regression{Features: featureVersion, Fits: map[string]*policyFit{}, Ranges: map[string][2]float64{}}
	var rows []row
	var emphasis []float64
	for i, w := range workloads {
		if len(runs[i]) == 0 {
			continue
		}
		p := newPhysics(w)
		for _, c := range cellsOf(w, runs[i]) {
			var features []float64
			features, emphasis = p.features(c.share)
			rows = append(rows, row{workload: i, requests: w.Requests, features: features, limits: limits{c.ceiling(), p.watched}, cell: c})
			r.cover(w, c.share)
		}
	}
	if len(rows) == 0 {
		return r
	}
	r.chooseTerms(rows, emphasis)
	penalty := r.penalty()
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
	for _, key := range slices.Sorted(maps.Keys(together)) {
		group := together[key]
		theirs := slices.DeleteFunc(slices.Clone(rows), func(row row) bool { return len(row.seeds(group[0])) == 0 })
		fits, best := fitTogether(theirs, group, penalty)
		for i, f := range fits {
			f.Group, r.Fits[policies[group[i]]] = len(r.Best), f
		}
		r.Best = append(r.Best, best)
	}
	return r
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
