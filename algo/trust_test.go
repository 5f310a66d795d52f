package algo

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSilhouetteEqualsItsDefinition(t *testing.T) {
	s := randomSample(rand.New(rand.NewPCG(18, 18)), 90, 4, true, false)
	model := s.fit(t, Options{K: 3, MaxK: 4})
	centroids, want := model.Centroids(), 0.0
	for _, row := range s.rows {
		sums, sizes := make([]float64, len(centroids)), make([]float64, len(centroids))
		for _, other := range s.rows {
			l, _ := plainNearest(other, centroids)
			sums[l], sizes[l] = sums[l]+plainDistance(row, other), sizes[l]+1
		}
		own, _ := plainNearest(row, centroids)
		a, b := sums[own]/(sizes[own]-1), math.Inf(1)
		for l := range sums {
			if l != own {
				b = min(b, sums[l]/sizes[l])
			}
		}
		want += (b - a) / max(a, b) / float64(len(s.rows))
	}
	line := model.Sweep[len(centroids)-3]
	if single := s.fit(t, Options{K: 1}); !line.Recommended || !near(line.Silhouette, want) || !near(line.Explained, 1-model.Objective/single.Objective) {
		t.Errorf("got %+v, want the silhouette %v", line, want)
	}
}

func TestNoStructureIsCalledThat(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 19))
	for _, size := range [][2]int{{60, 5}, {400, 4}, {500, 8}, {3000, 6}, {200, 20}} {
		for _, messy := range []bool{false, true} {
			s := randomSample(rng, size[0], size[1], messy, false)
			if model := s.fit(t, Options{K: 2, MaxK: 6, Effort: 0.1}); !strings.HasPrefix(model.Reason, "no clear structure") {
				t.Errorf("%v: %s", size, model.Reason)
			}
		}
	}
}

func TestSweepEndsWhereTheDataDoes(t *testing.T) {
	s := sample{[][]int32{{1, 2, 3}, {3, 2, 1}, {2, 3, 1}}, []float64{40, 30, 20}}
	if model := s.fit(t, Options{}); len(model.Sweep) != 2 || model.Sweep[1].Objective != 0 {
		t.Errorf("got %+v", model.Sweep)
	}
	if model := (sample{rows: s.rows[:1]}).fit(t, Options{}); len(model.Clusters) != 1 || len(model.Sweep) != 1 {
		t.Errorf("got %+v for one row", model)
	}
}

func TestBootstrapTellsSureFromUnsure(t *testing.T) {
	rng := rand.New(rand.NewPCG(20, 20))
	var s sample
	for i := range 400 { // two far groups; in the larger, items 1 and 2 are a toss-up
		s.rows = append(s.rows, [][]int32{{1, 2, 3, 4, 5, 6}, {2, 1, 3, 4, 5, 6}, {6, 5, 4, 3, 2, 1}}[i%3])
	}
	c := s.fit(t, Options{K: 2, Bootstrap: 100}).Clusters
	if c[0].Stability != 1 || !slices.Equal(c[0].RankLow, []int32{1, 1, 3, 4, 5, 6}) || !slices.Equal(c[0].RankHigh, []int32{2, 2, 3, 4, 5, 6}) ||
		!slices.Equal(c[1].RankLow, c[1].Centroid) || !slices.Equal(c[1].RankHigh, c[1].Centroid) {
		t.Errorf("got %+v", c)
	}
	for _, c := range randomSample(rng, 300, 8, false, true).fit(t, Options{K: 4, Bootstrap: 40}).Clusters {
		if c.Stability > 0.75 || c.Stability < 0.2 {
			t.Errorf("a cluster of noise has the stability %v", c.Stability)
		}
	}
}

func TestPoissonHasItsMeanAndVariance(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 21))
	for _, mean := range []int64{1, 7, 64, 65, 1e6} {
		var sum, squares float64
		for range 20_000 {
			d := float64(poisson(mean, rng) - mean)
			sum, squares = sum+d/20_000, squares+d*d/20_000
		}
		if math.Abs(sum) > 0.03*math.Sqrt(float64(mean)) || math.Abs(squares/float64(mean)-1) > 0.05 {
			t.Errorf("mean %d: off by %v, variance %v", mean, sum, squares)
		}
	}
}

func TestMatchIsTheBestOfAllPairings(t *testing.T) {
	rng := rand.New(rand.NewPCG(22, 22))
	for range 300 {
		scores, columns := make([][]float64, 1+rng.IntN(5)), 1+rng.IntN(5)
		for r := range scores {
			for range columns {
				scores[r] = append(scores[r], float64(rng.IntN(9)))
			}
		}
		var got, want float64
		partners := match(scores)
		for r, c := range partners {
			if c >= 0 && slices.Index(partners, c) == r {
				got += scores[r][c]
			}
		}
		for _, pairing := range permutations(max(len(scores), columns)) {
			var total float64
			for r, row := range scores {
				if c := int(pairing[r]) - 1; c < columns {
					total += row[c]
				}
			}
			want = max(want, total)
		}
		if got != want {
			t.Fatalf("%v: got %v for %v, want %v", scores, partners, got, want)
		}
	}
}

func TestInitSaysWhichClusterContinuesWhich(t *testing.T) {
	s := sample{[][]int32{{1, 2, 3, 4, 5}, {5, 4, 3, 2, 1}, {3, 1, 5, 2, 4}}, []float64{10, 30, 20}}
	var got []int
	for _, c := range s.fit(t, Options{K: 3, Init: [][]int32{{2, 1, 3, 4, 5}, {5, 4, 3, 1, 2}}}).Clusters {
		got = append(got, c.Continues)
	}
	if !slices.Equal(got, []int{1, -1, 0}) {
		t.Errorf("got %v", got)
	}
}
