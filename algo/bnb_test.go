package algo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func (s sample) tree(t *testing.T, k int, epsilon float64) *tree {
	next := -1
	r, err := NewReconstructor(len(s.rows), len(s.rows[0]), func() []int32 { next++; return s.rows[next] })
	if err != nil {
		t.Fatal(err)
	}
	return newTree(newPartition(newCrew(t.Context(), 1), r.rows, k), epsilon)
}

func TestPapersExampleNodeByNode(t *testing.T) {
	s := sample{rows: [][]int32{{1, 2, 3, 4}, {1, 2, 3, 4}, {1, 2, 4, 3}, {3, 4, 1, 2}, {3, 4, 2, 1}}}
	tree := s.tree(t, 2, 0)
	var got []string
	tree.visit = func(row int32, depth int, before, after []candidate) {
		node := fmt.Sprint(s.rows[row][:depth])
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
	if !slices.Equal(got, want) || !slices.Equal(tree.labels, []int32{0, 0, 0, 1, 1}) {
		t.Errorf("got the nodes %q and the labels %v", got, tree.labels)
	}
}

func TestBnBAndExhaustiveSearchFindTheNearestCentroid(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 200 {
		m, k := 2+trial%6, 1+rng.IntN(8)
		s := randomSample(rng, 80, m, trial%2 == 0, false)
		centroids := randomSample(rng, k, m, false, false).rows // with few items, some are equal
		tree := s.tree(t, k, []float64{0, 1e-6}[trial%2])
		plain := newPartition(tree.crew, tree.rows, k)
		for _, engine := range []Engine{tree, plain} {
			if totals, err := engine.Assign(t.Context(), centroids); err != nil || totals.Objective != s.objective(centroids) {
				t.Fatalf("%T: got %v, %v; want %v", engine, totals.Objective, err, s.objective(centroids))
			}
		}
		for i, row := range s.rows {
			if want, _ := plainNearest(row, centroids); int(tree.labels[i]) != want || int(plain.labels[i]) != want {
				t.Fatalf("%v among %v: BnB says %d, exhaustive search %d, want %d", row, centroids, tree.labels[i], plain.labels[i], want)
			}
		}
	}
}

func TestEpsilonBoundsTheError(t *testing.T) {
	rng, erred := rand.New(rand.NewPCG(4, 4)), false
	for trial := range 100 {
		k, epsilon := 2+trial%5, float64(1+rng.IntN(30))
		s, centroids := randomSample(rng, 100, 6, trial%2 == 0, false), randomSample(rng, k, 6, false, false).rows
		tree := s.tree(t, k, epsilon)
		totals, _ := tree.Assign(t.Context(), centroids)
		for i, row := range s.rows { // row by row, which implies n(k−1)ε for the sum
			if _, least := plainNearest(row, centroids); plainDistance(row, centroids[tree.labels[i]])-least > float64(k-1)*epsilon {
				t.Fatalf("row %v is more than (k−1)ε off", row)
			}
		}
		erred = erred || totals.Objective > s.objective(centroids)
	}
	if !erred {
		t.Error("ε never changed an assignment")
	}
}

// plainDepthBound is the paper's formula, over all rankings.
func plainDepthBound(m, delta int) int {
	all := permutations(m)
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
		all := permutations(m)
		centroids := [][]int32{all[0], all[len(all)-1]}
		for delta := range 5 {
			mu, err := DepthBound(m, delta)
			if want := plainDepthBound(m, delta); err != nil || mu != want {
				t.Fatalf("μ(%d, %d) is %d, %v; want %d", m, delta, mu, err, want)
			}
			s := sample{rows: slices.DeleteFunc(slices.Clone(all), func(x []int32) bool {
				_, d := plainNearest(x, centroids)
				return d > float64(delta*delta)
			})}
			tree := s.tree(t, 2, 0)
			if _, err := tree.Assign(t.Context(), centroids); err != nil || tree.depth > mu {
				t.Errorf("m=%d δ=%d: depth %d, bound %d, %v", m, delta, tree.depth, mu, err)
			}
		}
	}
}
