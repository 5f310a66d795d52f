package algo

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"krca/algo/internal/definitions"
)

func TestMidRanksOfTheDocumentedRows(t *testing.T) {
	var c Comparer
	for _, test := range []struct {
		ranking []int32
		want    []float64
	}{
		{[]int32{2, 3, 1}, []float64{2, 3, 1}},
		{[]int32{1, 1, 3}, []float64{1.5, 1.5, 3}},
		{[]int32{1, 1, 2}, []float64{1.5, 1.5, 3}},
		{[]int32{2, Unranked, 1, Unranked}, []float64{2, 3.5, 1, 3.5}},
		{[]int32{4, Unranked, 1, Unranked}, []float64{2, 3.5, 1, 3.5}},
	} {
		if got, err := c.MidRanks(test.ranking); err != nil || !slices.Equal(got, test.want) {
			t.Errorf("%v: got %v, %v; want %v", test.ranking, got, err, test.want)
		}
	}
}

func TestDistanceEqualsItsDefinition(t *testing.T) {
	var c Comparer
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.SampledFrom([]int{2, 3, 7, 63, 64, 65, 130}).Draw(t, "m")
		s := definitions.RandomSample(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), 2, m, true, false)
		if got, err := c.Distance(s.Rows[0], s.Rows[1]); err != nil || got != definitions.Distance(s.Rows[0], s.Rows[1]) {
			t.Fatalf("%v: got %v, %v", s.Rows, got, err)
		}
	})
}

func TestCorrelation(t *testing.T) {
	var c Comparer
	// Without ties, ρ = 1 − 6·Σd²/(m³−m).
	if got, _ := c.Correlation([]int32{1, 2, 3, 4, 5}, []int32{2, 1, 4, 3, 5}); !definitions.Near(got, 1-6.0*4/120) {
		t.Errorf("got %v", got)
	}
	if got, _ := c.Correlation([]int32{1, 1, 1}, []int32{1, 2, 3}); !math.IsNaN(got) {
		t.Errorf("a row of one tie has the correlation %v", got)
	}
}

func TestCheckNamesTheFault(t *testing.T) {
	var c Comparer
	for want, ranking := range map[string][]int32{
		"item 2: rank 4 is outside 1..3":  {1, 4, 2},
		"item 1: rank -1 is outside 1..2": {-1, 1},
		"at least 2 items":                {1},
		"over the limit of 10000":         make([]int32, MaxItems+1),
	} {
		if err := c.Check(ranking); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := c.Check([]int32{Unranked, Unranked}); !errors.Is(err, ErrBlank) {
		t.Errorf("got %v for a blank row", err)
	}
}

func TestRankingsAndOrdersAreInverse(t *testing.T) {
	if got := Order([]int32{2, 3, 1}); !slices.Equal(got, []int32{2, 0, 1}) {
		t.Errorf("got the order %v", got)
	}
	if got := FromScores([]float64{5, math.NaN(), 9, 5, -1}); !slices.Equal(got, []int32{2, Unranked, 1, 2, 4}) {
		t.Errorf("got the ranking %v", got)
	}
}
