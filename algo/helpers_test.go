package algo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// This file is the independent truth of the tests: the definitions, written plainly.

type sample struct {
	rows    [][]int32
	weights []float64 // nil for ones
}

func (s sample) weight(i int) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[i]
}

type fataler interface{ Fatal(args ...any) }

func (s sample) data(t fataler) *Data {
	b, err := NewBuilder(len(s.rows[0]))
	for i := 0; err == nil && i < len(s.rows); i++ {
		err = b.Add(s.rows[i], s.weight(i))
	}
	if err != nil {
		t.Fatal(err)
	}
	return b.Data(1)
}

func (s sample) fit(t *testing.T, o Options) *Model {
	t.Helper()
	model, err := Fit(t.Context(), s.data(t), o)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func plainMidRanks(ranking []int32) []float64 {
	key := func(rank int32) int32 {
		if rank == Unranked {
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

func plainDistance(a, b []int32) (sum float64) {
	y := plainMidRanks(b)
	for j, x := range plainMidRanks(a) {
		sum += (x - y[j]) * (x - y[j])
	}
	return sum
}

func plainNearest(row []int32, centroids [][]int32) (nearest int, distance float64) {
	distance = math.Inf(1)
	for l, c := range centroids {
		if d := plainDistance(row, c); d < distance || d == distance && slices.Compare(c, centroids[nearest]) < 0 {
			nearest, distance = l, d
		}
	}
	return nearest, distance
}

func (s sample) objective(centroids [][]int32) (sum float64) {
	for i, row := range s.rows {
		_, d := plainNearest(row, centroids)
		sum += s.weight(i) * d
	}
	return sum
}

// permutations lists the strict rankings of m items in lexicographic order.
func permutations(m int) [][]int32 {
	if m == 0 {
		return [][]int32{{}}
	}
	var all [][]int32
	for _, shorter := range permutations(m - 1) {
		for at := range m {
			all = append(all, slices.Insert(slices.Clone(shorter), at, int32(m)))
		}
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

// optimum tries every set of k centroids.
func (s sample) optimum(k int) float64 {
	var costs [][]float64
	for _, candidate := range permutations(len(s.rows[0])) {
		cost := make([]float64, len(s.rows))
		for i, row := range s.rows {
			cost[i] = s.weight(i) * plainDistance(row, candidate)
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
	return best(0, k, slices.Repeat([]float64{math.Inf(1)}, len(s.rows)))
}

func randomRanking(rng *rand.Rand, m int) []int32 {
	ranking := make([]int32, m)
	for j, rank := range rng.Perm(m) {
		ranking[j] = int32(rank + 1)
	}
	return ranking
}

func nearby(rng *rand.Rand, centroid []int32, swaps int) []int32 {
	order, ranking := Order(centroid), make([]int32, len(centroid))
	for range swaps {
		at := rng.IntN(len(order) - 1)
		order[at], order[at+1] = order[at+1], order[at]
	}
	for place, j := range order {
		ranking[j] = int32(place + 1)
	}
	return ranking
}

// randomSample has ties and top-k rows if messy, and fractional weights if weighted.
func randomSample(rng *rand.Rand, n, m int, messy, weighted bool) (s sample) {
	for range n {
		row := randomRanking(rng, m)
		if kind := rng.IntN(3); messy && kind > 0 {
			cut := int32(1 + rng.IntN(m))
			for j, rank := range row {
				if kind == 1 {
					row[j] = 1 + rng.Int32N(int32(m))
				} else if rank > cut {
					row[j] = Unranked
				}
			}
		}
		if s.rows = append(s.rows, row); weighted {
			s.weights = append(s.weights, 0.01+3*rng.Float64())
		}
	}
	return s
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }
