package algo

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"krca/algo/internal/definitions"
)

func TestSilhouetteEqualsItsDefinition(t *testing.T) {
	s := definitions.RandomSample(rand.New(rand.NewPCG(18, 18)), 90, 4, true, false)
	model := mustFit(t, s, Options{K: 3, MaxK: 4})
	centroids, want := model.Centroids(), 0.0
	for _, row := range s.Rows {
		sums, sizes := make([]float64, len(centroids)), make([]float64, len(centroids))
		for _, other := range s.Rows {
			l, _ := definitions.Nearest(other, centroids)
			sums[l], sizes[l] = sums[l]+definitions.Distance(row, other), sizes[l]+1
		}
		own, _ := definitions.Nearest(row, centroids)
		a, b := sums[own]/(sizes[own]-1), math.Inf(1)
		for l := range sums {
			if l != own {
				b = min(b, sums[l]/sizes[l])
			}
		}
		want += (b - a) / max(a, b) / float64(len(s.Rows))
	}
	line := model.Sweep[len(centroids)-3]
	if single := mustFit(t, s, Options{K: 1}); !line.Recommended || !definitions.Near(line.Silhouette, want) || !definitions.Near(line.Explained, 1-model.Objective/single.Objective) {
		t.Errorf("got %+v, want the silhouette %v", line, want)
	}
}

func TestNoStructureIsCalledThat(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 19))
	for _, size := range [][2]int{{60, 5}, {400, 4}, {500, 8}, {3000, 6}, {200, 20}} {
		for _, messy := range []bool{false, true} {
			s := definitions.RandomSample(rng, size[0], size[1], messy, false)
			if model := mustFit(t, s, Options{K: 2, MaxK: 6, Effort: 0.1}); !strings.HasPrefix(model.Reason, "no clear structure") {
				t.Errorf("%v: %s", size, model.Reason)
			}
		}
	}
}

func TestSweepEndsWhereTheDataDoes(t *testing.T) {
	s := definitions.Sample{Rows: [][]int32{{1, 2, 3}, {3, 2, 1}, {2, 3, 1}}, Weights: []float64{40, 30, 20}}
	if model := mustFit(t, s, Options{}); len(model.Sweep) != 2 || model.Sweep[1].Objective != 0 {
		t.Errorf("got %+v", model.Sweep)
	}
	if model := mustFit(t, definitions.Sample{Rows: s.Rows[:1]}, Options{}); len(model.Clusters) != 1 || len(model.Sweep) != 1 {
		t.Errorf("got %+v for one row", model)
	}
}

func TestAnAutomaticKIsFittedInFullAndSoIsEachOfAGivenRange(t *testing.T) {
	s := definitions.RandomSample(rand.New(rand.NewPCG(19, 19)), 200, 5, false, false)
	auto := mustFit(t, s, Options{})
	if alone := mustFit(t, s, Options{K: len(auto.Clusters)}); auto.Objective != alone.Objective ||
		auto.Baseline != alone.Baseline || auto.LowerBound != alone.LowerBound {
		t.Errorf("got %+v\nwant %+v", auto, alone)
	}
	for _, line := range mustFit(t, s, Options{K: 2, MaxK: 4}).Sweep {
		if alone := mustFit(t, s, Options{K: line.K}); line.Objective != alone.Objective || line.LowerBound != alone.LowerBound {
			t.Errorf("k = %d: got %+v", line.K, line)
		}
	}
}
