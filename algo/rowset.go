package algo

import (
	"math/rand/v2"

	"krca/algo/internal/kernel"
)

// A rowSet is what the algorithms work on: centred rows with whole weights.
type rowSet struct {
	x       *kernel.Matrix
	m       int
	weights []int64
	unit    float64 // the size of one unit of weight
	total   int64
	ones    bool    // every weight is 1
	norms   []int64 // ‖x′‖² of each row; nil when no row has ties
	spread  int128  // Σ weight × (‖x′‖² + ‖y′‖²): the part of the objective that no centroid changes
}

func newRowSet(x *kernel.Matrix, weights []int64, unit float64, tied bool) *rowSet {
	s := &rowSet{x: x, m: x.Items(), unit: unit}
	if tied {
		s.norms = make([]int64, x.Rows())
		row := make([]int16, s.m)
		for i := range s.norms {
			x.Row(i, row)
			s.norms[i] = dot(row, row)
		}
	}
	return s.reweighted(weights)
}

// reweighted returns the same rows with other weights.
func (s *rowSet) reweighted(weights []int64) *rowSet {
	r := &rowSet{x: s.x, m: s.m, weights: weights, unit: s.unit, norms: s.norms, ones: true}
	strict := strictNorm(s.m)
	for i, w := range weights {
		if r.total, r.ones = r.total+w, r.ones && w == 1; s.norms != nil {
			r.spread.addProduct(w, s.norms[i]-strict)
		}
	}
	r.spread.addProduct(r.total, 2*strict)
	return r
}

func (s *rowSet) len() int { return len(s.weights) }

// norm is ‖x′‖² of row i. It is also the row's highest possible score, x′·y′,
// which every centroid reaches that only breaks the row's ties.
func (s *rowSet) norm(i int) int64 {
	if s.norms != nil {
		return s.norms[i]
	}
	return strictNorm(s.m)
}

// ownCentroid is the strict ranking nearest to row i.
func (s *rowSet) ownCentroid(i int) []int32 {
	row := make([]int16, s.m)
	s.x.Row(i, row)
	return optimalCentroid(row)
}

// subset copies the listed rows and gives them the weights.
func (s *rowSet) subset(rows []int, weights []int64) *rowSet {
	sub := &rowSet{x: kernel.NewMatrix(len(rows), s.m), m: s.m, unit: s.unit}
	if s.norms != nil {
		sub.norms = make([]int64, len(rows))
	}
	for to, from := range rows {
		if sub.x.Copy(to, s.x, from); s.norms != nil {
			sub.norms[to] = s.norms[from]
		}
	}
	return sub.reweighted(weights)
}

// sample draws about size rows in proportion to their weights, at even steps
// from a random start. The rows are in the order of their hashes, so this is a
// random sample, and a heavy row gets very nearly its share. A set that is not
// much larger is returned as it is.
func (s *rowSet) sample(size int, rng *rand.Rand) *rowSet {
	if s.len() <= size+size/2 {
		return s
	}
	step := max(1, s.total/int64(size))
	var rows []int
	var weights []int64
	passed := rng.Int64N(step)
	for i, w := range s.weights {
		if passed += w; passed >= step {
			rows, weights = append(rows, i), append(weights, passed/step)
			passed %= step
		}
	}
	sub := s.subset(rows, weights)
	sub.unit = s.unit * float64(step)
	return sub
}

// scan finds the two nearest centres of every row, and passes them on a tile at
// a time: rows from..from+n−1. Calls with the same worker are never concurrent.
func (s *rowSet) scan(crew *crew, centres *kernel.Centres, visit func(worker, from, n int, tile *kernel.Tile)) {
	// A share should be worth waking a thread for: some 10 µs.
	tiles := 1 + (1<<22)/(kernel.TileRows*(s.m+8)*(centres.Len()+8))
	crew.ranges(s.len(), tiles*kernel.TileRows, func(worker, from, to int) {
		tile := crew.tile(worker)
		for ; from < to; from += kernel.TileRows {
			n := min(kernel.TileRows, to-from)
			s.x.Nearest(centres, from, n, tile)
			visit(worker, from, n, tile)
		}
	})
}

// A scorer prepares centroids for scan. All have the same norm, so the nearest
// is the one with the largest score x′·y′.
type scorer struct {
	centres *kernel.Centres
	row     []int16
}

func newScorer(m int) scorer { return scorer{kernel.NewCentres(m), make([]int16, m)} }

// load labels the centroids by their indexes, and lets the lexicographically
// smaller win a tie.
func (s scorer) load(centroids [][]int32) *kernel.Centres {
	s.centres.Reset()
	for _, l := range lexicographic(centroids) {
		centreCentroid(s.row, centroids[l])
		s.centres.Add(l, s.row, 0)
	}
	return s.centres
}
