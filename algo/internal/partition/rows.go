// Package partition holds weighted rankings in memory, assigns each to its nearest
// centre, and keeps the sums of the clusters. The paper's method, the search, the proof
// and the choice of k all work on it.
//
// Rows and centroids are centred as in package rankings. A row's score under a centroid
// is their dot product. All centroids have the same length, so the nearest has the
// highest score.
package partition

import (
	"fmt"
	"math/rand/v2"

	"krca/algo/internal/exact"
	"krca/algo/internal/kernel"
	"krca/internal/rankings"
)

// Rows are centred rankings with whole weights. They never change.
type Rows struct {
	Matrix *kernel.Matrix
	// M is the number of items.
	M int
	// Weights are in units of Unit, and sum to Total.
	Weights []int64
	Unit    float64
	Total   int64

	unweighted bool    // every weight is 1
	norms      []int64 // the squared length of each row; nil when no row has ties
	// constant is Σ weight × (‖row‖² + ‖centroid‖²), the part of four times the
	// objective that no choice of centroids changes.
	constant exact.Int128
}

// NewRows wraps a matrix. Tied must be true if any row has a tie.
func NewRows(matrix *kernel.Matrix, weights []int64, unit float64, tied bool) *Rows {
	rows := &Rows{Matrix: matrix, M: matrix.Items(), Unit: unit}
	if tied {
		rows.norms = make([]int64, matrix.Rows())
		row := make([]int16, rows.M)
		for i := range rows.norms {
			matrix.Row(i, row)
			rows.norms[i] = rankings.Dot(row, row)
		}
	}
	return rows.Reweighted(weights)
}

// Uncollapsed stores the n rankings of m items that next gives, each with weight 1.
func Uncollapsed(n, m int, next func() []int32) (*Rows, error) {
	matrix, weights, anyTied := kernel.NewMatrix(n, m), make([]int64, n), false
	centrer, row := rankings.NewCentrer(m), make([]int16, m)
	for i := range n {
		tied, err := centrer.Centre(row, next())
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", i+1, err)
		}
		matrix.Set(i, row)
		weights[i] = 1
		anyTied = anyTied || tied
	}
	return NewRows(matrix, weights, 1, anyTied), nil
}

// Reweighted returns the same rows with other weights.
func (r *Rows) Reweighted(weights []int64) *Rows {
	result := &Rows{Matrix: r.Matrix, M: r.M, Weights: weights, Unit: r.Unit, norms: r.norms, unweighted: true}
	strictNorm := rankings.StrictNorm(r.M)
	for i, w := range weights {
		result.Total += w
		result.unweighted = result.unweighted && w == 1
		if r.norms != nil {
			result.constant.AddProduct(w, r.norms[i]-strictNorm)
		}
	}
	result.constant.AddProduct(result.Total, 2*strictNorm)
	return result
}

// Len is the number of rows.
func (r *Rows) Len() int { return len(r.Weights) }

// HasTies says that some row may have a tie.
func (r *Rows) HasTies() bool { return r.norms != nil }

// Norm is the squared length of row i. It is also the row's highest possible score,
// which every centroid reaches that only breaks the row's ties.
func (r *Rows) Norm(i int) int64 {
	if r.norms != nil {
		return r.norms[i]
	}
	return rankings.StrictNorm(r.M)
}

// Floor is the objective if every row had a centroid to itself: 0 without ties.
func (r *Rows) Floor() float64 {
	var sum exact.Int128
	for i, norm := range r.norms {
		sum.AddProduct(r.Weights[i], rankings.StrictNorm(r.M)-norm)
	}
	return sum.Float() / 4 * r.Unit
}

// Sums is Σ weight × row.
func (r *Rows) Sums() []int64 {
	sums := make([]int64, kernel.Stride(r.M))
	for i, w := range r.Weights {
		r.Matrix.AddTo(sums, i, w)
	}
	return sums[:r.M]
}

// OwnCentroid is the strict ranking nearest to row i.
func (r *Rows) OwnCentroid(i int) []int32 {
	row := make([]int16, r.M)
	r.Matrix.Row(i, row)
	return rankings.Centroid(row)
}

// subset copies the listed rows and gives them the weights.
func (r *Rows) subset(indexes []int, weights []int64) *Rows {
	subset := &Rows{Matrix: kernel.NewMatrix(len(indexes), r.M), M: r.M, Unit: r.Unit}
	if r.norms != nil {
		subset.norms = make([]int64, len(indexes))
	}
	for to, from := range indexes {
		subset.Matrix.Copy(to, r.Matrix, from)
		if r.norms != nil {
			subset.norms[to] = r.norms[from]
		}
	}
	return subset.Reweighted(weights)
}

// Sample draws about size rows by systematic sampling: at even steps of weight from a
// random start. Collapsed rows come in the order of their hashes, so this is a random
// sample, and a heavy row gets very nearly its share. If there are not many more rows
// than size, it returns r itself.
func (r *Rows) Sample(size int, rng *rand.Rand) *Rows {
	if r.Len() <= size+size/2 {
		return r
	}
	step := max(1, r.Total/int64(size))
	var indexes []int
	var weights []int64
	passed := rng.Int64N(step)
	for i, w := range r.Weights {
		passed += w
		if passed >= step {
			indexes = append(indexes, i)
			weights = append(weights, passed/step)
			passed %= step
		}
	}
	sample := r.subset(indexes, weights)
	sample.Unit = r.Unit * float64(step)
	return sample
}
