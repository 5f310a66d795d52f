// Package definitions is the independent truth of the tests of package algo: the
// definitions written plainly, brute force, and random samples to try them on.
package definitions

import (
	"math"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/exact"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// A Sample is rankings as they are given.
type Sample struct {
	Rows    [][]int32
	Weights []float64 // nil for ones
}

// Weight is that of row i.
func (s Sample) Weight(i int) float64 {
	if s.Weights == nil {
		return 1
	}
	return s.Weights[i]
}

// Stored is the rows as the algorithms take them, in their order and not collapsed.
func (s Sample) Stored() *partition.Rows {
	next := -1
	rows, err := partition.Uncollapsed(len(s.Rows), len(s.Rows[0]), func() []int32 {
		next++
		return s.Rows[next]
	})
	if err != nil {
		panic(err)
	}
	if s.Weights == nil {
		return rows
	}
	weights, unit := exact.IntegerWeights(s.Weights, rows.M)
	return partition.NewRows(rows.Matrix, weights, unit, rows.HasTies())
}

// MidRanks counts, for each item, those above it and those tied with it.
func MidRanks(ranking []int32) []float64 {
	key := func(rank int32) int32 {
		if rank == rankings.Unranked {
			return math.MaxInt32
		}
		return rank
	}
	mid := make([]float64, len(ranking))
	for j, rank := range ranking {
		mid[j] = 0.5
		for _, other := range ranking {
			if key(other) < key(rank) {
				mid[j]++
			} else if other == rank {
				mid[j] += 0.5
			}
		}
	}
	return mid
}

// Distance is the squared distance between mid-ranks.
func Distance(a, b []int32) (sum float64) {
	y := MidRanks(b)
	for j, x := range MidRanks(a) {
		sum += (x - y[j]) * (x - y[j])
	}
	return sum
}

// Nearest compares a row with every centroid.
func Nearest(row []int32, centroids [][]int32) (nearest int, distance float64) {
	distance = math.Inf(1)
	for l, c := range centroids {
		if d := Distance(row, c); d < distance || d == distance && slices.Compare(c, centroids[nearest]) < 0 {
			nearest, distance = l, d
		}
	}
	return nearest, distance
}

// Objective is Σ weight × distance to the nearest centroid.
func (s Sample) Objective(centroids [][]int32) (sum float64) {
	for i, row := range s.Rows {
		_, d := Nearest(row, centroids)
		sum += s.Weight(i) * d
	}
	return sum
}

// Permutations lists the strict rankings of m items in lexicographic order.
func Permutations(m int) [][]int32 {
	if m == 0 {
		return [][]int32{{}}
	}
	var all [][]int32
	for _, shorter := range Permutations(m - 1) {
		for at := range m {
			all = append(all, slices.Insert(slices.Clone(shorter), at, int32(m)))
		}
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

// Optimum tries every set of k centroids.
func (s Sample) Optimum(k int) float64 {
	var costs [][]float64
	for _, candidate := range Permutations(len(s.Rows[0])) {
		cost := make([]float64, len(s.Rows))
		for i, row := range s.Rows {
			cost[i] = s.Weight(i) * Distance(row, candidate)
		}
		costs = append(costs, cost)
	}
	var best func(from, k int, nearest []float64) float64
	best = func(from, k int, nearest []float64) (least float64) {
		if k == 0 || from == len(costs) {
			for _, cost := range nearest {
				least += cost
			}
			return least
		}
		least, with := math.Inf(1), make([]float64, len(nearest))
		for j := from; j < len(costs); j++ {
			for i := range with {
				with[i] = min(nearest[i], costs[j][i])
			}
			least = min(least, best(j+1, k-1, with))
		}
		return least
	}
	return best(0, k, slices.Repeat([]float64{math.Inf(1)}, len(s.Rows)))
}

// RandomRanking is strict, and uniform.
func RandomRanking(rng *rand.Rand, m int) []int32 {
	ranking := make([]int32, m)
	for j, rank := range rng.Perm(m) {
		ranking[j] = int32(rank + 1)
	}
	return ranking
}

// Nearby is a centroid after some swaps of neighbouring ranks.
func Nearby(rng *rand.Rand, centroid []int32, swaps int) []int32 {
	order, ranking := rankings.Order(centroid), make([]int32, len(centroid))
	for range swaps {
		at := rng.IntN(len(order) - 1)
		order[at], order[at+1] = order[at+1], order[at]
	}
	for place, j := range order {
		ranking[j] = int32(place + 1)
	}
	return ranking
}

// RandomSample has ties and top-k rows if messy, and fractional weights if weighted.
func RandomSample(rng *rand.Rand, n, m int, messy, weighted bool) (s Sample) {
	for range n {
		row := RandomRanking(rng, m)
		if kind := rng.IntN(3); messy && kind > 0 {
			cut := int32(1 + rng.IntN(m))
			for j, rank := range row {
				if kind == 1 {
					row[j] = 1 + rng.Int32N(int32(m))
				} else if rank > cut {
					row[j] = rankings.Unranked
				}
			}
		}
		s.Rows = append(s.Rows, row)
		if weighted {
			s.Weights = append(s.Weights, 0.01+3*rng.Float64())
		}
	}
	return s
}

// Near allows for rounding.
func Near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }

// SmallProblem is a random sample and a k whose optimum can be enumerated. Only every 25th
// trial has five items, since those take the longest.
func SmallProblem(rng *rand.Rand, trial int) (s Sample, k int) {
	m, k := 3+trial%2, 2+trial%3
	if trial%25 == 0 {
		m, k = 5, 2+trial%2
	}
	return RandomSample(rng, 5+rng.IntN(40), m, rng.IntN(2) == 0, rng.IntN(2) == 0), k
}
