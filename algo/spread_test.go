package algo

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"krca/algo/internal/definitions"
)

func TestExplainedBeyondTiesEqualsItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(41, 41))
	for _, messy := range []bool{false, true} {
		s := definitions.RandomSample(rng, 80, 5, messy, true)
		// With every ranking as a centroid, only the cost of ties is left.
		whole, least := s.Optimum(1), s.Objective(definitions.Permutations(5))
		model := mustFit(t, s, Options{K: 3})
		if want := (whole - model.Objective) / (whole - least); !definitions.Near(model.ExplainedBeyondTies, want) || messy != (least > 0) {
			t.Errorf("got %v, want %v; ties cost %v", model.ExplainedBeyondTies, want, least)
		}
	}
}

func TestSharesOfBallots(t *testing.T) {
	s := definitions.Sample{
		Rows:    [][]int32{{1, 2, 0, 0, 0}, {1, 0, 2, 0, 0}, {1, 1, 0, 0, 0}, {2, 0, 0, 1, 0}},
		Weights: []float64{60, 25, 10, 5},
	}
	c := mustFit(t, s, Options{K: 1}).Clusters[0]
	first, ranked := []float64{0.9, 0.05, 0, 0.05, 0}, []float64{1, 0.7, 0.25, 0.05, 0}
	if !slices.EqualFunc(c.FirstShares, first, definitions.Near) || !slices.EqualFunc(c.RankedShares, ranked, definitions.Near) || c.Supported != 3 {
		t.Errorf("got %+v", c)
	}
}

func TestAFullRankingRanksItsLastItemToo(t *testing.T) {
	c := mustFit(t, definitions.Sample{Rows: [][]int32{{1, 2, 3}, {2, 1, 3}}}, Options{K: 1}).Clusters[0]
	if !slices.Equal(c.RankedShares, []float64{1, 1, 1}) || c.Supported != 3 {
		t.Errorf("got %+v", c)
	}
}

func TestSplitsFollowEachRowFromOneKToTheNext(t *testing.T) {
	s := definitions.RandomSample(rand.New(rand.NewPCG(42, 42)), 120, 5, true, true)
	model := mustFit(t, s, Options{K: 2, MaxK: 3})
	two, three := mustFit(t, s, Options{K: 2}), mustFit(t, s, Options{K: 3})
	want := map[[3]int]float64{}
	for i, row := range s.Rows {
		from, _ := definitions.Nearest(row, two.Centroids())
		to, _ := definitions.Nearest(row, three.Centroids())
		want[[3]int{2, from, -1}] += s.Weight(i) / model.Weight
		want[[3]int{3, to, from}] += s.Weight(i) / model.Weight
	}
	for _, split := range model.Splits {
		key := [3]int{split.K, split.Cluster, split.From}
		if !definitions.Near(split.Share, want[key]) {
			t.Errorf("got %+v, want the share %v", split, want[key])
		}
		delete(want, key)
	}
	for key, share := range want {
		if share > 0 {
			t.Errorf("no split has k, cluster and origin %v", key)
		}
	}
}

func TestThoseWhoAreAsNearToTwoClustersAreWarnedOf(t *testing.T) {
	rows := [][]int32{{1, 2, 3}, {1, 3, 2}, {1, 0, 0}}
	many := mustFit(t, definitions.Sample{Rows: rows, Weights: []float64{10, 10, 80}}, Options{K: 2})
	few := mustFit(t, definitions.Sample{Rows: rows, Weights: []float64{50, 45, 5}}, Options{K: 2})
	if len(many.Warnings) != 1 || !strings.HasPrefix(many.Warnings[0], "about 80% of people are as near") || few.Warnings != nil {
		t.Errorf("got %q and %q", many.Warnings, few.Warnings)
	}
}

func TestSplitsNameOnlyWhatPeopleRank(t *testing.T) {
	s := definitions.Sample{Rows: [][]int32{{1, 0, 0, 0}, {0, 0, 2, 1}, {0, 1, 0, 0}}, Weights: []float64{500, 300, 20}}
	splits := mustFit(t, s, Options{K: 2, MaxK: 3}).Splits
	if !slices.Equal(splits[0].Favourites, []int32{0}) || !slices.Equal(splits[1].Favourites, []int32{3, 2}) {
		t.Errorf("got %+v", splits)
	}
}

func TestSharesAddUpStrictRowsAndOthers(t *testing.T) {
	s := definitions.Sample{
		Rows:    [][]int32{{1, 2, 3, 4}, {2, 1, 3, 0}, {1, 1, 3, 4}, {1, 2, 0, 0}, {4, 3, 2, 1}, {4, 3, 1, 2}},
		Weights: []float64{4, 3, 2, 1, 3, 1},
	}
	clusters := mustFit(t, s, Options{K: 2}).Clusters
	for l, want := range [][2][]float64{{{0.6, 0.4, 0, 0}, {1, 1, 0.9, 0.9}}, {{0, 0, 0.25, 0.75}, {1, 1, 1, 1}}} {
		if c := clusters[l]; !slices.EqualFunc(c.FirstShares, want[0], definitions.Near) || !slices.EqualFunc(c.RankedShares, want[1], definitions.Near) {
			t.Errorf("got %+v", c)
		}
	}
}
