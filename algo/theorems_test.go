package algo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/definitions"
	"krca/internal/rankings"
)

func TestOptimumLiesBetweenOnceAndTwiceThatOfKMeans(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for trial := range 40 {
		k, s := 1+trial%3, definitions.RandomSample(rng, 7, 3+trial%2, false, false)
		if relaxed, v := s.KMeansOptimum(k), mustFit(t, s, Options{K: k}).Objective; v < relaxed-1e-9 || v > 2*relaxed+1e-9 || v != s.Optimum(k) {
			t.Errorf("%v, k=%d: v_KRC %v, v_KMC %v", s.Rows, k, v, relaxed)
		}
	}
}

// tightInstance is the paper's family with v_KRC = 2k and v_KMC = k: each row is
// the one before with the next block reversed, of two items and of η in turn.
func tightInstance(k int) (s definitions.Sample) {
	eta := 3
	for (eta-1)*eta*(eta+1)/3 < 4*k {
		eta++
	}
	row := rankings.Indexes(eta*(k-1) + 2*k)
	for j := range row {
		row[j]++
	}
	for i, at := 0, 0; i < 2*k; i++ {
		size := []int{eta, 2}[i%2] * min(i, 1)
		slices.Reverse(row[at : at+size])
		s.Rows, at = append(s.Rows, slices.Clone(row)), at+size
	}
	return s
}

func TestPapersTightInstances(t *testing.T) {
	if want := [][]int32{{1, 2, 3, 4, 5, 6, 7}, {2, 1, 3, 4, 5, 6, 7}, {2, 1, 5, 4, 3, 6, 7}, {2, 1, 5, 4, 3, 7, 6}}; !slices.EqualFunc(tightInstance(2).Rows, want, slices.Equal) {
		t.Fatalf("the instance for k = 2 is %v", tightInstance(2).Rows)
	}
	for k := 1; k <= 4; k++ {
		s := tightInstance(k)
		if v, relaxed := mustFit(t, s, Options{K: k}).Objective, s.KMeansOptimum(k); v != float64(2*k) || !definitions.Near(relaxed, float64(k)) {
			t.Errorf("k=%d: v_KRC %v, v_KMC %v", k, v, relaxed)
		}
	}
}

func TestCentroidIsTheFirstBestOfAllRankings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		m := 2 + trial%5
		s := definitions.RandomSample(rng, 1+rng.IntN(6), m, trial%2 == 0, trial%3 == 0)
		var want []int32
		least := math.Inf(1)
		for _, candidate := range definitions.Permutations(m) {
			if v := s.Objective([][]int32{candidate}); v < least-1e-9 {
				want, least = candidate, v
			}
		}
		if got := dataOf(t, s).Consensus(); !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", s, got, want)
		}
	}
}
