package knowledge

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cacheadvisor/model"
)

// A regression expands the features into terms (each feature, and a bump
// around each of some typical cases), and gives every policy and value a
// weighted sum of them.
type regression struct {
	Features int `json:"features"`
	// Features are held within Low and High, and then scaled.
	Low     vector                `json:"low"`
	High    vector                `json:"high"`
	Mean    vector                `json:"mean"`
	Scale   vector                `json:"scale"`
	Centres []vector              `json:"centres"`
	Fits    map[string]*policyFit `json:"fits"`
	// Best holds a fit to the best hits of each group of policies that were swept together.
	Best []vector `json:"best"`
	// Ranges gives the lowest and highest swept value of each trait.
	Ranges map[string][2]float64 `json:"ranges"`
}

type policyFit struct {
	Weights weights `json:"weights"`
	Group   int     `json:"group"`
	// Margin covers 95% of the cross-validated errors, on the fitted scale.
	Margin values       `json:"margin"`
	Error  model.Scores `json:"error"`
}

// weights has the weight of each term, for each value.
type weights [valueCount]vector

func (w *weights) apply(terms []float64) (y values) {
	for which := range y {
		y[which] = floats.Dot(terms, w[which])
	}
	return y
}

// A vector is stored as base64 of little-endian float32s, which is exact and quick to read.
type vector []float64

func (v vector) MarshalJSON() ([]byte, error) {
	packed := []byte{}
	for _, x := range v {
		packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(x)))
	}
	return json.Marshal(packed)
}

func (v *vector) UnmarshalJSON(text []byte) error {
	packed, err := base64.StdEncoding.AppendDecode(nil, bytes.Trim(text, `"`))
	*v = make(vector, len(packed)/4)
	for i := range *v {
		(*v)[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(packed[4*i:])))
	}
	return err
}

// usable reports whether the regression was fitted on today's features, and is whole.
func (r *regression) usable() bool {
	whole := func(length int, vectors ...vector) bool {
		return !slices.ContainsFunc(vectors, func(v vector) bool { return len(v) != length || floats.HasNaN(v) })
	}
	if r.Features != featureVersion {
		return false
	}
	if !whole(featureCount, r.Low, r.High, r.Mean, r.Scale) || !whole(featureCount, r.Centres...) {
		return false
	}
	for _, f := range r.Fits {
		if f == nil || f.Group < 0 || f.Group >= len(r.Best) {
			return false
		}
		if !whole(r.termCount(), f.Weights[:]...) || !whole(r.termCount(), r.Best[f.Group]) {
			return false
		}
	}
	return true
}

// scaled holds features to what was swept, and puts them on the scale on which distances are taken.
func (r *regression) scaled(features []float64) vector {
	x := make(vector, len(features))
	for i, value := range features {
		x[i] = (min(max(value, r.Low[i]), r.High[i]) - r.Mean[i]) * r.Scale[i]
	}
	return x
}

func (r *regression) termCount() int { return 1 + featureCount + len(r.Centres) }

// terms lists a constant, the scaled features, and the bump around each centre.
func (r *regression) terms(x vector) []float64 {
	terms := make([]float64, 0, r.termCount())
	terms = append(terms, 1)
	terms = append(terms, x...)
	for _, centre := range r.Centres {
		var square float64
		for i, value := range x {
			square += (value - centre[i]) * (value - centre[i])
		}
		terms = append(terms, bump(square))
	}
	return terms
}

const bumpWidth = 10

// bump is the Matérn 3/2 kernel, which allows the kinks that policies have.
func bump(squareDistance float64) float64 {
	d := math.Sqrt(squareDistance) / bumpWidth
	return (1 + d) * math.Exp(-d)
}

func (r *regression) meanError() model.Scores {
	return model.ScoresOf(func(m model.Metric) float64 {
		var errors []float64
		for _, f := range r.Fits {
			errors = append(errors, f.Error.Get(m))
		}
		slices.Sort(errors) // so that the sum does not depend on the map's order
		return floats.Sum(errors) / float64(max(1, len(errors)))
	})
}
