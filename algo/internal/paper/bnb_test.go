package paper

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/definitions"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
)

func newTree(t *testing.T, s definitions.Sample, k int, epsilon float64) *BnB {
	return NewBnB(partition.New(parallel.NewPool(t.Context(), 1), s.Stored(), k), epsilon)
}

func TestPapersExampleNodeByNode(t *testing.T) {
	s := definitions.Sample{Rows: [][]int32{{1, 2, 3, 4}, {1, 2, 3, 4}, {1, 2, 4, 3}, {3, 4, 1, 2}, {3, 4, 2, 1}}}
	tree := newTree(t, s, 2, 0)
	var got []string
	tree.visit = func(row int32, depth int, before, after []candidate) {
		node := fmt.Sprint(s.Rows[row][:depth])
		for _, c := range before {
			node += fmt.Sprintf(" y%d:%d..%d", c.label+1, c.lower/4, c.upper/4)
		}
		got = append(got, fmt.Sprint(node, " keeps ", len(after)))
	}
	if _, err := tree.Assign(t.Context(), [][]int32{{1, 2, 3, 4}, {3, 4, 1, 2}}); err != nil {
		t.Fatal(err)
	}
	want := []string{
		"[1] y1:0..8 y2:6..18 keeps 2",    // φ1
		"[1 2] y1:0..2 y2:16..18 keeps 1", // φ3
		"[3] y1:6..18 y2:0..18 keeps 2",   // φ2
		"[3 4] y1:16..18 y2:0..2 keeps 1", // φ4
	}
	if !slices.Equal(got, want) || !slices.Equal(tree.partition.Labels, []int32{0, 0, 0, 1, 1}) {
		t.Errorf("got the nodes %q and the labels %v", got, tree.partition.Labels)
	}
}

func TestBnBAndExhaustiveSearchFindTheNearestCentroid(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 200 {
		m, k := 2+trial%6, 1+rng.IntN(8)
		s := definitions.RandomSample(rng, 80, m, trial%2 == 0, false)
		centroids := definitions.RandomSample(rng, k, m, false, false).Rows // with few items, some are equal
		tree := newTree(t, s, k, []float64{0, 1e-6}[trial%2])
		plain := partition.New(parallel.NewPool(t.Context(), 1), s.Stored(), k)
		for _, engine := range []Engine{tree, NewExhaustive(plain)} {
			if totals, err := engine.Assign(t.Context(), centroids); err != nil || totals.Objective != s.Objective(centroids) {
				t.Fatalf("%T: got %v, %v; want %v", engine, totals.Objective, err, s.Objective(centroids))
			}
		}
		for i, row := range s.Rows {
			if want, _ := definitions.Nearest(row, centroids); int(tree.partition.Labels[i]) != want || int(plain.Labels[i]) != want {
				t.Fatalf("%v among %v: BnB says %d, exhaustive search %d, want %d", row, centroids, tree.partition.Labels[i], plain.Labels[i], want)
			}
		}
	}
}

func TestEpsilonBoundsTheError(t *testing.T) {
	rng, erred := rand.New(rand.NewPCG(4, 4)), false
	for trial := range 100 {
		k, epsilon := 2+trial%5, float64(1+rng.IntN(30))
		s, centroids := definitions.RandomSample(rng, 100, 6, trial%2 == 0, false), definitions.RandomSample(rng, k, 6, false, false).Rows
		tree := newTree(t, s, k, epsilon)
		totals, _ := tree.Assign(t.Context(), centroids)
		for i, row := range s.Rows { // row by row, which implies n(k−1)ε for the sum
			if _, least := definitions.Nearest(row, centroids); definitions.Distance(row, centroids[tree.partition.Labels[i]])-least > float64(k-1)*epsilon {
				t.Fatalf("row %v is more than (k−1)ε off", row)
			}
		}
		erred = erred || totals.Objective > s.Objective(centroids)
	}
	if !erred {
		t.Error("ε never changed an assignment")
	}
}

// plainDepthBound is the paper's formula, over all rankings.
func plainDepthBound(m, delta int) int {
	all := definitions.Permutations(m)
	for depth := 1; depth < m; depth++ {
		most, least := 0, math.MaxInt
		for _, x := range all {
			start, whole, far := 0, 0, 0
			for j, v := range x {
				if whole += (int(v) - j - 1) * (int(v) - j - 1); j < depth {
					start, far = whole, far+(int(v)-(m-j))*(int(v)-(m-j))
				}
			}
			if start <= delta*delta {
				most, least = max(most, whole), min(least, far)
			}
		}
		if most <= least {
			return depth
		}
	}
	return m
}

func TestTreeIsNoDeeperThanTheBound(t *testing.T) {
	for m := 3; m <= 8; m++ {
		all := definitions.Permutations(m)
		centroids := [][]int32{all[0], all[len(all)-1]}
		for delta := range 5 {
			mu := DepthBound(m, delta)
			if want := plainDepthBound(m, delta); mu != want {
				t.Fatalf("μ(%d, %d) is %d, want %d", m, delta, mu, want)
			}
			s := definitions.Sample{Rows: slices.DeleteFunc(slices.Clone(all), func(x []int32) bool {
				_, d := definitions.Nearest(x, centroids)
				return d > float64(delta*delta)
			})}
			tree := newTree(t, s, 2, 0)
			if _, err := tree.Assign(t.Context(), centroids); err != nil || tree.Depth > mu {
				t.Errorf("m=%d δ=%d: depth %d, bound %d, %v", m, delta, tree.Depth, mu, err)
			}
		}
	}
}
