package algo

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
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
		s := randomSample(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), 2, m, true, false)
		if got, err := c.Distance(s.rows[0], s.rows[1]); err != nil || got != plainDistance(s.rows[0], s.rows[1]) {
			t.Fatalf("%v: got %v, %v", s.rows, got, err)
		}
	})
}

func TestCorrelation(t *testing.T) {
	var c Comparer
	// Without ties, ρ = 1 − 6·Σd²/(m³−m).
	if got, _ := c.Correlation([]int32{1, 2, 3, 4, 5}, []int32{2, 1, 4, 3, 5}); !near(got, 1-6.0*4/120) {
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

func TestCentroidIsTheFirstBestOfAllRankings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		m := 2 + trial%5
		s := randomSample(rng, 1+rng.IntN(6), m, trial%2 == 0, trial%3 == 0)
		var want []int32
		least := math.Inf(1)
		for _, candidate := range permutations(m) {
			if v := s.objective([][]int32{candidate}); v < least-1e-9 {
				want, least = candidate, v
			}
		}
		if got := s.data(t).Consensus(); !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", s, got, want)
		}
	}
}

func TestCentroidOfManyItemsBreaksTiesByItemOrder(t *testing.T) {
	sums, want := make([]int64, 40), make([]int32, 40)
	for j := range sums {
		sums[j], want[j] = int64(1-j/20), int32((j+20)%40+1)
	}
	if got := optimalCentroid(sums); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestWeightSumIsAccurateInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		weights := rapid.SliceOfN(rapid.Float64Range(0, MaxWeight), 1, 30).Draw(t, "weights")
		var forward, front, back weightSum
		exact := new(big.Float).SetPrec(3000)
		for _, w := range weights {
			forward.add(w, 3)
			exact.Add(exact, new(big.Float).SetPrec(3000).Mul(big.NewFloat(w), big.NewFloat(3)))
		}
		for i, w := range rapid.Permutation(weights).Draw(t, "shuffled") {
			for range 3 {
				[]*weightSum{&front, &back}[i%2].add(w, 1)
			}
		}
		back.merge(front)
		want, _ := exact.Float64()
		if forward != back || math.Abs(forward.value()-want) > 4e-15*want {
			t.Fatalf("got %v and %v, want %v", forward.value(), back.value(), want)
		}
	})
}

func TestSummariesEqualTheirDefinitions(t *testing.T) {
	s := randomSample(rand.New(rand.NewPCG(2, 2)), 60, 5, true, true)
	d := s.data(t)
	counts, _ := d.PositionCounts()
	shares, _ := d.Preferences()
	var total, ties, spread float64
	sums, wins := make([]float64, 5), 0.0
	for i, row := range s.rows {
		mid, w := plainMidRanks(row), s.weight(i)
		total += w
		for j, rank := range mid {
			sums[j] += w * rank
			size := float64(len(slices.DeleteFunc(slices.Clone(mid), func(other float64) bool { return other != rank })))
			ties += w * (size*size - 1) // t³ − t, shared among the tie's items
		}
		wins += w * map[bool]float64{true: 1}[mid[1] < mid[3]]
		wins += w * map[bool]float64{true: 0.5}[mid[1] == mid[3]]
	}
	for j, sum := range sums {
		spread += (sum - 3*total) * (sum - 3*total)
		var weight, places float64
		for p, count := range counts[j] {
			weight, places = weight+count, places+count*float64(p+1)
		}
		if !near(d.MeanRanks()[j], sum/total) || !near(weight, total) || !near(places, sum) {
			t.Errorf("item %d: mean %v, counts %v", j, d.MeanRanks()[j], counts[j])
		}
	}
	if want := 12 * spread / (total*total*(125-5) - total*ties); !near(d.KendallW(), want) {
		t.Errorf("W is %v, want %v", d.KendallW(), want)
	}
	if !near(shares[1][3], wins/total) || !near(shares[3][1], 1-wins/total) || !math.IsNaN(shares[2][2]) {
		t.Errorf("got the preferences %v", shares)
	}
}
